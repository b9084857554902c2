// Where the iteration on a problem's linear relaxation starts, and the sizes that its numbers are expected to have.
import { gather, kthLeast, positionsOf } from '../base/arrays.ts';
import { forEach, type Work } from '../base/work.ts';
import { asProgramCover } from '../model/covering-program.ts';
import { asRate, type CoverProblem, countHolders, factorsOf } from '../model/problem.ts';
import type { Solution } from '../model/set-system.ts';
import { STALLING } from '../tuning.ts';
import { leastOverSets, loadSets } from './loads.ts';
import type { Estimate } from './pdhg.ts';

/** [n] the weight for each unit of value at which an element's cheapest sets would meet its demand. */
function* cheapestRates(problem: CoverProblem): Work<Float64Array> {
  const { weight, setStart, elementStart, elementSets, demand, value } = problem;
  const worth = value ? yield* loadSets(problem, value) : weight.map((_, set) => setStart[set + 1] - setStart[set]);
  const rate = worth.map((own, set) => weight[set] / own);
  const rates = yield* leastOverSets(problem, rate);
  if (!demand) return rates;
  yield* forEach(demand.length, (element) => {
    const sets = elementSets.subarray(elementStart[element], elementStart[element + 1]);
    if (demand[element] > 1) rates[element] = kthLeast(gather(rate, sets), sets.length, demand[element]);
    return 4 * sets.length;
  });
  return rates;
}

/**
 * The rate of the greedy's next set: the least that a set which has a weight asks for each unit of the value that
 * `chosen` leaves out. It is 0 if there is no such set.
 */
export function* nextRate(problem: CoverProblem, value: Float64Array, chosen: Uint8Array): Work<number> {
  const { weight } = problem;
  const holders = countHolders(problem, positionsOf(chosen));
  const leftOut = value.map((own, element) => (holders[element] === 0 ? own : 0));
  const gain = yield* loadSets(problem, leftOut);
  const least = gain.reduce((rate, own, set) => Math.min(rate, weight[set] / own || rate), Number.POSITIVE_INFINITY);
  return Number.isFinite(least) ? least : 0;
}

/** An estimate for the problem's covering program, from a solution of the problem. */
export function* firstEstimate(problem: CoverProblem, { chosen, dual, multiplier = 0 }: Solution): Work<Estimate> {
  const { limit, value } = problem;
  const rates = yield* cheapestRates(problem);
  const primal = new Float64Array(asProgramCover(problem, chosen));
  if (!limit || !value) return { primal, dual: dual.slice(), scale: rates, balance: 1 };
  // A λ of 0 says nothing of the size that it will have, so the greedy's next rate stands in, or else the dearest.
  const dearest = rates.reduce((most, rate) => Math.max(most, rate), 0);
  const usual =
    multiplier || asRate(limit, STALLING.firstRate * (yield* nextRate(problem, value, chosen)) || dearest || 1);
  const factors = factorsOf(limit, usual);
  const scale = new Float64Array(value.length + 1).fill(usual);
  for (let element = 0; element < value.length; element++) {
    scale[element] = value[element] * Math.min(factors.loss, factors.weight * rates[element]);
  }
  const withMultiplier = scale.slice();
  if (multiplier > 0) withMultiplier.set(dual);
  return { primal, dual: withMultiplier, scale, balance: 1 };
}
