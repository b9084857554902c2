// The steps that end a schedule: its cover and its prices are added up exactly, and kept where they are better.
import { ExactSum } from '../base/exact-sum.ts';
import { floatKey, ITEMS, offerItems } from '../steps/threshold.ts';
import { priceAt } from './prices.ts';
import { asFloats, type RoundsState, type RoundsStep } from './state.ts';

/** A smaller y could be rounded up as its scale is undone. */
const LEAST_DUAL = 2 ** -1000;

function dualAt(prices: Float32Array, lane: number, scale: number): number {
  const y = priceAt(prices, lane) / scale;
  return y < LEAST_DUAL ? 0 : y;
}

function writeDual({ prices, elementLane }: RoundsState, scale: number, dual: Float64Array): void {
  const floats = asFloats(prices);
  for (let element = 0; element < dual.length; element++) dual[element] = dualAt(floats, elementLane[element], scale);
}

/** For a plain cover, whose prices are feasible, so that their sum is their bound. */
const weigh: RoundsStep = {
  reads: ['weight', 'candidate', 'prices'],
  writes: [],
  run({ state, partition, params }) {
    const weight = new ExactSum();
    let coverSize = 0;
    for (let set = 0; set < state.candidate.length; set++) {
      weight.add(state.candidate[set] * state.weight[set]);
      coverSize += state.candidate[set];
    }
    const bound = new ExactSum();
    const prices = asFloats(state.prices);
    for (let lane = 0; lane < partition.elementCount; lane++) bound.add(dualAt(prices, lane, params.scale));
    return { sum: { coverSize }, exact: { weight: weight.parts(), bound: bound.parts() } };
  },
};

/**
 * Ranks the elements by their price for each unit of value. Given the prices, the best rate is the one at which the
 * cheapest elements reach the limit: with their values under a share, or under a budget with their prices, in `priceUnit`.
 */
const rankPrices: RoundsStep = {
  reads: ['prices', 'laneValue'],
  writes: ITEMS,
  run({ state, partition: { elementCount }, params: { priceUnit } }) {
    const prices = asFloats(state.prices);
    const laneValue = state.laneValue as Int32Array;
    const [keys, amounts] = [new Float64Array(elementCount), new Float64Array(elementCount)];
    for (let lane = 0; lane < elementCount; lane++) {
      const price = priceAt(prices, lane);
      keys[lane] = floatKey(price / laneValue[lane]);
      amounts[lane] = priceUnit ? Math.floor(price / priceUnit) : laneValue[lane];
    }
    return offerItems(state, keys, amounts);
  },
};

/** The prices, divided by `scale`, become the candidate's y. */
const propose: RoundsStep = {
  reads: ['prices', 'elementLane'],
  writes: ['candidateDual', ...ITEMS],
  run({ state, params }) {
    state.candidateDual = new Float64Array(state.elementLane.length);
    writeDual(state, params.scale, state.candidateDual);
    offerItems(state, new Float64Array(0), new Float64Array(0));
    return {};
  },
};

/** Keeps the candidate as the `cover`, and as the y either the prices, given their `scale`, or the candidate's `dual`. */
const keep: RoundsStep = {
  reads: ['candidate', 'candidateDual', 'prices', 'elementLane'],
  writes: ['chosen', 'dual'],
  run({ state, params }) {
    if (params.cover) state.chosen.set(state.candidate);
    if (params.dual) state.dual.set(state.candidateDual as Float64Array);
    if (params.scale) writeDual(state, params.scale, state.dual);
    return {};
  },
};

export const keepSteps = {
  'rounds.weigh': weigh,
  'rounds.rankPrices': rankPrices,
  'rounds.propose': propose,
  'rounds.keep': keep,
};
