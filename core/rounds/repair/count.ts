// Takes stock of the candidate: the sets tell their slots whether they are in it, and the elements count their holders.
import { IntList } from '../../base/arrays.ts';
import { ExactSum } from '../../base/exact-sum.ts';
import { Tallier } from '../../certificate/tally.ts';
import type { Summary } from '../../engine/summary.ts';
import { newCounts } from '../../steps/messages.ts';
import { forEachOwner, LINKS, receiveWords, sendNews } from '../exchange.ts';
import { endOfPairs, firstPair, LANES } from '../groups.ts';
import type { Context, RoundsStep } from '../state.ts';
import { Workspace } from '../workspace.ts';

/** The tag of the mail in which elements tell each chosen set the value that it alone covers. */
export const LOSSES = 1;

/** In `rankKey`, for a set that has no place in the order. */
export const UNRANKED = -1;

export const ANNOUNCEMENT = {
  reads: [...LINKS, 'weight'],
  writes: ['candidate', 'bidFor', 'rankKey'],
} as const;

/** Each set tells its slots whether it is in the candidate, as a belief's sign does. Returns the candidate's weight. */
export function announce(context: Context): Summary {
  const { state, partition, params } = context;
  const { candidate, weight } = state;
  state.bidFor = new Int32Array(partition.setCount);
  if (params.isLimited) state.rankKey = new Float64Array(partition.setCount).fill(UNRANKED);
  const space = Workspace.borrow();
  const address = space.allocate(partition.setCount);
  const news = space.view(address, partition.setCount);
  const tallier = new Tallier();
  for (let set = 0; set < candidate.length; set++) {
    news[set] = -candidate[set];
    tallier.addWeight(weight[set], candidate[set] === 1);
  }
  sendNews(space, context, address);
  space.release();
  const totals = tallier.totals();
  const min = { areWhole: Number(totals.areWhole), resolution: totals.resolution };
  return { sum: { coverSize: totals.coverSize }, min, exact: { weight: totals.weight } };
}

/** Where a repair starts from. */
export const SEED = { candidate: 0, nothing: 1, start: 2 } as const;

const open: RoundsStep = {
  reads: [...ANNOUNCEMENT.reads, 'start'],
  writes: ANNOUNCEMENT.writes,
  run(context) {
    const { state, partition, params } = context;
    if (params.seed === SEED.nothing) state.candidate = new Uint8Array(partition.setCount);
    if (params.seed === SEED.start) state.candidate = Uint8Array.from(state.start as Uint8Array);
    return announce(context);
  },
};

/** Lists the lanes whose elements lack a set. Returns each lane's holders, and adds to `losses` what a slot alone covers. */
export function findUncovered(context: Context, losses?: Int32Array): Int32Array {
  const { state, partition } = context;
  const { groupStart, pairSlot, laneDemand, laneValue } = state;
  const news = receiveWords(context);
  const isChosen = new Uint8Array(news.length);
  for (let slot = 0; slot < news.length; slot++) isChosen[slot] = news[slot] >>> 31;
  const holders = new Int32Array(partition.elementCount);
  const uncovered = new IntList();
  const isEmpty = !isChosen.includes(1);
  for (let lane = 0; lane < holders.length; lane++) {
    const end = isEmpty ? 0 : endOfPairs(groupStart, lane);
    let count = 0;
    let holder = 0;
    for (let pair = firstPair(groupStart, lane); pair < end; pair += LANES) {
      const slot = pairSlot[pair];
      count += isChosen[slot];
      holder |= slot & -isChosen[slot];
    }
    holders[lane] = count;
    if (count < (laneDemand ? laneDemand[lane] : 1)) uncovered.push(lane);
    if (losses && laneValue && count === 1) losses[holder] += laneValue[lane];
  }
  state.uncovered = uncovered.view().slice();
  if (laneDemand) state.laneLacks = holders.map((count, lane) => laneDemand[lane] - count);
  return holders;
}

function sendLosses(context: Context, losses: Int32Array): void {
  context.outbox.tag = LOSSES;
  forEachOwner(context, (message, from, to) => {
    for (let slot = from; slot < to; slot++) {
      if (losses[slot] === 0) continue;
      message.push(context.state.slotSet[slot]);
      message.push(losses[slot]);
    }
  });
}

/** Under a limit it also adds up the loss, and where the planner `mayTrim` it prepares for that. */
const count: RoundsStep = {
  reads: ['groupStart', 'pairSlot', 'slotSet', 'elementLane', 'frequencies', 'laneDemand', 'laneValue', 'value'],
  writes: ['uncovered', 'laneLacks', 'holders'],
  run(context) {
    const { state, params } = context;
    const losses = params.mayTrim ? new Int32Array(state.slotSet.length) : undefined;
    const byLane = findUncovered(context, losses);
    const sum = { uncovered: state.uncovered.length };
    const { value, elementLane } = state;
    if (!value) return { sum, exact: { loss: [] } };
    const holders = newCounts(context);
    for (let element = 0; element < holders.length; element++) holders[element] = byLane[elementLane[element]];
    const loss = new ExactSum();
    for (let element = 0; element < holders.length; element++) if (holders[element] === 0) loss.add(value[element]);
    if (losses) sendLosses(context, losses);
    state.holders = holders;
    return { sum, exact: { loss: loss.parts() } };
  },
};

export const countSteps = { 'repair.open': open, 'repair.count': count };
