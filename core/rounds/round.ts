// A round's two steps. The cover and the bound share them, and with them each fetch of a slot's record.

import { inRanges } from '../base/ranges.ts';
import { finish, type Work } from '../base/work.ts';
import type { Summary } from '../engine/summary.ts';
import { movePrices, scalePrices, updateFractions, updateFullness } from './bound.ts';
import { updateBeliefs, updateOffers } from './cover.ts';
import {
  type Elements,
  elementsOf,
  LINKS,
  RECORD,
  receiveRecords,
  receiveSums,
  SLOTS,
  sendSums,
  sendToSlots,
} from './exchange.ts';
import { beginMending } from './mend.ts';
import { OFFER_UNITS } from './numbers.ts';
import { asFloats, type Context, type RoundsStep } from './state.ts';

/** What both steps of a round are told. Flags are 0 or 1. */
export type RoundParams = {
  readonly cover: number;
  readonly bound: number;
  /** A schedule's first round forgets the offers and the reinforcement. */
  readonly first: number;
  readonly last: number;
  readonly noiseKey: number;
  readonly rate: number;
  /** In a set's weights. */
  readonly offerCap: number;
  readonly temperature: number;
  /** The prices are scaled to be feasible, not moved. */
  readonly scaling: number;
};

/** Each set sums what its elements said, and answers with its belief and its fraction. */
const sets: RoundsStep = {
  reads: LINKS,
  writes: ['reinforcement', 'candidate', 'doubt', 'bidFor'],
  run(context) {
    const { state, partition } = context;
    const { cover, bound, first, last, noiseKey, rate, temperature, scaling } = context.params as RoundParams;
    const words = receiveSums(context);
    if (cover) {
      if (first) state.reinforcement = new Int32Array(partition.setCount);
      updateBeliefs(words, state.reinforcement, { firstSet: partition.firstSet, noiseKey, rate });
    }
    if (cover && last) {
      state.candidate = new Uint8Array(partition.setCount);
      state.bidFor = new Int32Array(partition.setCount);
      state.doubt = new Float64Array(partition.setCount);
      for (let set = 0; set < partition.setCount; set++) {
        const belief = words.ints[2 * set];
        state.candidate[set] = belief < 0 ? 1 : 0;
        state.doubt[set] = belief < 0 ? -1 / belief : 2 + belief;
      }
    }
    if (bound && scaling) updateFullness(words, last === 1);
    else if (bound) updateFractions(words, temperature);
    sendToSlots(context, words);
    return {};
  },
};

/** The records of this many pairs stay in the nearest caches while both methods use them. */
const BLOCK_PAIRS = 512;

/** Where the block of elements that starts at `from` ends. */
function endOfBlock({ start }: Elements, from: number): number {
  const limit = start[from] + BLOCK_PAIRS;
  let to = from + 1;
  while (to + 1 < start.length && start[to] < limit) to++;
  return to;
}

/** Reads a block's records in a loop whose loads do not wait for one another, which brings them into the cache. */
function prefetch({ ints, start, pairSlot }: Elements, from: number, to: number): number {
  let seen = 0;
  for (let pair = start[from] - start[0], end = start[to] - start[0]; pair < end; pair++) {
    seen |= ints[RECORD * pairSlot[pair]] | ints[RECORD * pairSlot[pair] + RECORD - 1];
  }
  return seen;
}

function updateRange(
  own: Elements,
  offer: Int32Array,
  prices: Float32Array,
  start: number,
  end: number,
  params: RoundParams,
): void {
  const { cover, bound, first, last, offerCap, temperature, scaling } = params;
  for (let from = start, to = start; from < end; from = to) {
    to = Math.min(end, endOfBlock(own, from));
    prefetch(own, from, to);
    if (cover && !last) updateOffers(own, offer, from, to, offerCap * OFFER_UNITS);
    if (bound && scaling) scalePrices(own, prices, from, to);
    else if (bound) movePrices(own, prices, from, to, first ? 0 : temperature);
  }
}

/** Each element looks at its sets, and moves its offers and its price. It pauses, for a caller that shares its thread. */
export function* updateElements(context: Context): Work<Summary> {
  const { state, partition } = context;
  const params = context.params as RoundParams;
  const own = elementsOf(context, receiveRecords(context));
  const prices = asFloats(state.prices);
  if (params.cover && params.first) state.offer = state.offer?.fill(0) ?? new Int32Array(state.pairSlot.length);
  const work = state.pairSlot.length * (params.cover + params.bound);
  yield* inRanges(partition.elementCount, work, (from, to) => updateRange(own, state.offer, prices, from, to, params));
  if (!params.last) sendSums(context, own);
  return { sum: { uncovered: params.last && params.cover ? beginMending(context, own) : 0 } };
}

const elements: RoundsStep = {
  reads: SLOTS,
  writes: ['offer', 'prices', 'uncovered', 'askedSlots'],
  run: (context) => finish(updateElements(context)),
};

export const roundSteps = { 'rounds.sets': sets, 'rounds.elements': elements };
