// The steps that end a schedule: its cover and its prices are added up exactly, and kept where they are better.
import { ExactSum } from '../base/exact-sum.ts';
import { priceAt } from './prices.ts';
import { asFloats, type RoundsStep } from './state.ts';

/** A smaller y could be rounded up as its scale is undone. */
const LEAST_DUAL = 2 ** -1000;

function dualAt(prices: Float32Array, lane: number, scale: number): number {
  const y = priceAt(prices, lane) / scale;
  return y < LEAST_DUAL ? 0 : y;
}

/** The prices are feasible, so their sum is their bound. */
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

const keep: RoundsStep = {
  reads: ['candidate', 'prices', 'elementLane'],
  writes: ['chosen', 'dual'],
  run({ state, params }) {
    if (params.cover) state.chosen.set(state.candidate);
    const prices = asFloats(state.prices);
    for (let element = 0; params.bound && element < state.dual.length; element++) {
      state.dual[element] = dualAt(prices, state.elementLane[element], params.scale);
    }
    return {};
  },
};

export const keepSteps = { 'rounds.weigh': weigh, 'rounds.keep': keep };
