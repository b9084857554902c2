// A round's two steps, which feed the kernels of ./assembly/. The cover and the bound share them, and with them each
// message and each fetch of a slot's record.
import { lowerBound } from '../base/arrays.ts';
import { finish, SLICE, type Work } from '../base/work.ts';
import type { Summary } from '../engine/summary.ts';
import { ROUNDS } from '../tuning.ts';
import { BLOCK, forEachBlock, LINKS, receiveRecords, receiveSums, SLOTS, sendNews, sendSums } from './exchange.ts';
import { LANES } from './groups.ts';
import { PRICE_WORDS } from './prices.ts';
import { findUncovered } from './repair/count.ts';
import { openBidding } from './repair/vote.ts';
import type { Context, RoundsState, RoundsStep } from './state.ts';
import { Workspace } from './workspace.ts';

/** What both steps of a round are told. Flags are 0 or 1. */
export type RoundParams = {
  /** A schedule's first round forgets the offers and the reinforcement. */
  readonly first: number;
  /** Its last round makes the candidate. */
  readonly last: number;
  readonly noiseKey: number;
  /** The share of its belief that a set adds to its reinforcement. */
  readonly rate: number;
  /** The share of the way to its target that an offer moves. */
  readonly offerStep: number;
  /** The share of its last move that a price repeats. */
  readonly momentum: number;
  /** θ */
  readonly temperature: number;
  /** The prices are scaled to be feasible, not moved. */
  readonly scaling: number;
  /** Under a limit: the most that an offer and that a price may be, in scaled weight for each unit of value. */
  readonly offerRate?: number;
  readonly priceRate?: number;
  /** Under a budget: the unit in which the sets add up their weight. */
  readonly weightUnit?: number;
};

/** The lower half of a set's news, as in ./assembly/layout.ts. */
const FULL_FRACTION = 0xffff;
const MOST_WEIGHT_UNITS = 2 ** 50;

/** The sets of negative belief make the candidate. */
function chooseByBelief(state: RoundsState, news: Int32Array): void {
  state.candidate = new Uint8Array(news.length);
  state.bidFor = new Int32Array(news.length);
  for (let set = 0; set < news.length; set++) state.candidate[set] = news[set] >>> 31;
}

/** The weight of the sets of negative belief, and of all sets by their fractions, in whole units. */
function weighNews(weight: Float64Array, news: Int32Array, unit: number): Summary {
  const perWeight = 1 / unit;
  let byBeliefs = 0;
  let byPrices = 0;
  for (let set = 0; set < news.length; set++) {
    const units = Math.min(MOST_WEIGHT_UNITS, weight[set] * perWeight);
    byBeliefs += Math.floor(units) * (news[set] >>> 31);
    byPrices += Math.floor((units * (news[set] & FULL_FRACTION)) / (FULL_FRACTION + 1));
  }
  return { sum: { byBeliefs, byPrices } };
}

/** Each set sums what its elements said, and answers with its belief and its fraction. */
const sets: RoundsStep = {
  reads: [...LINKS, 'weight'],
  writes: ['reinforcement', 'candidate', 'bidFor'],
  run(context) {
    const { state, partition } = context;
    const { first, last, noiseKey, rate, temperature, scaling, weightUnit } = context.params as RoundParams;
    const settings = [noiseKey, ROUNDS.noise, rate, temperature, scaling, last];
    if (first) state.reinforcement = new Int32Array(partition.setCount);
    const space = Workspace.borrow();
    const sums = receiveSums(space, context);
    const news = space.allocate(partition.setCount);
    const reinforcement = space.allocate(BLOCK);
    forEachBlock(partition.setCount, (from, to) => {
      space.copyIn(reinforcement, state.reinforcement, from, to);
      space.kernels.updateSets(
        sums + 8 * from,
        news + 4 * from,
        reinforcement,
        to - from,
        partition.firstSet + from,
        ...settings,
      );
      space.copyOut(reinforcement, state.reinforcement, from, to);
    });
    if (last) chooseByBelief(state, space.view(news, partition.setCount));
    const summary = weightUnit ? weighNews(state.weight, space.view(news, partition.setCount), weightUnit) : {};
    sendNews(space, context, news);
    space.release();
    return summary;
  },
};

/** The rows that pass through the workspace at a time, unless one group has more. */
const BLOCK_ROWS = 1024;
/** In longer groups the kernel's own loop keeps enough loads under way, and a prefetch only costs. */
const SHORT_GROUP_ROWS = 8;

/** Room in a workspace for a block of groups with up to `rows` rows. */
function allocateBlock(
  space: Workspace,
  rows: number,
): Record<'rows' | 'starts' | 'slots' | 'offers' | 'prices' | 'spare' | 'lanes', number> {
  return {
    rows,
    starts: space.allocate(BLOCK_ROWS + 1),
    slots: space.allocate(LANES * rows),
    offers: space.allocate(LANES * rows),
    prices: space.allocate(PRICE_WORDS * BLOCK_ROWS),
    spare: space.allocate(2 * LANES * rows),
    lanes: space.allocate(LANES * BLOCK_ROWS),
  };
}

/** Where the block of groups that starts at `from` ends. No group is empty, so it has at most BLOCK_ROWS of them. */
function endOfBlock(groupStart: Int32Array, from: number): number {
  return Math.max(from + 1, lowerBound(groupStart, groupStart[from] + BLOCK_ROWS + 1, from) - 1);
}

/** The kernel keeps each of its two accounts of the uncovered value as two sums of 64 bits. */
const LOSS_WORDS = 8;

function lossesIn(words: Int32Array): Summary {
  const sums = Array.from(new BigUint64Array(words.slice().buffer), Number);
  return { sum: { byPrices: sums[0] + sums[1], byBeliefs: sums[2] + sums[3] } };
}

/** Moves all offers and prices, and adds them to the records. Under a limit it returns the uncovered value. */
function* updateGroups(space: Workspace, state: RoundsState, records: number, params: RoundParams): Work<Summary> {
  const { groupStart, pairSlot, offer, prices, laneDemand, laneValue } = state;
  const lanes = laneDemand ?? laneValue;
  const losses = space.allocate(LOSS_WORDS);
  space.view(losses, LOSS_WORDS).fill(0);
  const priceStep = params.first ? 0 : params.temperature;
  const settings = [
    losses,
    params.offerRate ?? 0,
    params.priceRate ?? 0,
    params.offerStep,
    ROUNDS.offerCap,
    priceStep,
    params.momentum,
    ROUNDS.priceFloor,
    params.scaling,
    params.last,
  ];
  let block = allocateBlock(space, BLOCK_ROWS);
  let work = 0;
  for (let from = 0, to = 0; from + 1 < groupStart.length; from = to) {
    to = endOfBlock(groupStart, from);
    const rows = groupStart[to] - groupStart[from];
    if (rows > block.rows) block = allocateBlock(space, 2 * rows);
    const [first, end] = [LANES * groupStart[from], LANES * groupStart[to]];
    space.copyIn(block.starts, groupStart, from, to + 1);
    space.copyIn(block.slots, pairSlot, first, end);
    space.copyIn(block.offers, offer, first, end);
    space.copyIn(block.prices, prices, PRICE_WORDS * from, PRICE_WORDS * to);
    if (lanes) space.copyIn(block.lanes, lanes, LANES * from, LANES * to);
    if (rows <= SHORT_GROUP_ROWS * (to - from)) space.kernels.prefetch(records, block.slots, end - first);
    space.kernels.updateGroups(
      records,
      block.starts,
      to - from,
      block.slots,
      block.offers,
      block.prices,
      block.spare,
      laneDemand ? block.lanes : 0,
      laneValue ? block.lanes : 0,
      ...settings,
    );
    space.copyOut(block.offers, offer, first, end);
    space.copyOut(block.prices, prices, PRICE_WORDS * from, PRICE_WORDS * to);
    work += end - first;
    if (work < SLICE) continue;
    yield work;
    work = 0;
  }
  yield work;
  return laneValue ? lossesIn(space.view(losses, LOSS_WORDS)) : {};
}

/** Each element looks at its sets, and moves its offers and its price. It pauses, for a caller that shares its thread. */
export function* updateElements(context: Context): Work<Summary> {
  const { state } = context;
  const params = context.params as RoundParams;
  if (params.first) state.offer = state.offer?.fill(0) ?? new Int32Array(state.pairSlot.length);
  const space = Workspace.borrow();
  const records = receiveRecords(space, context);
  const losses = yield* updateGroups(space, state, records, params);
  if (!params.last) sendSums(space, context, records);
  space.release();
  if (!params.last || state.laneDemand || state.laneValue) return losses;
  // A plain cover's repair needs no count before it, and so can begin at once.
  findUncovered(context);
  openBidding(context);
  return { sum: { uncovered: state.uncovered.length } };
}

const elements: RoundsStep = {
  reads: [...SLOTS, 'laneDemand', 'laneValue'],
  writes: ['offer', 'prices', 'uncovered', 'askedSlots', 'askedGain'],
  run: (context) => finish(updateElements(context)),
};

export const roundSteps = { 'rounds.sets': sets, 'rounds.elements': elements };
