import { positionsOf } from '../base/arrays.ts';
import type { Best } from './best.ts';

/**
 * The sets that a search may change: the `count` that the relaxation would charge least for changing in the best
 * choice.
 */
export function coreOf({ problem, answer }: Best, reducedCost: Float64Array, count: number): Int32Array {
  const { setCount, setStart } = problem.system;
  const charge = new Float64Array(setCount);
  for (let set = 0; set < setCount; set++) {
    const cost = answer.chosen[set] === 1 ? -reducedCost[set] : reducedCost[set];
    charge[set] = setStart[set] < setStart[set + 1] ? cost || 0 : Number.POSITIVE_INFINITY;
  }
  const most = Math.min(Number.MAX_VALUE, charge.toSorted()[Math.min(setCount, Math.ceil(count)) - 1]);
  return positionsOf(new Uint8Array(setCount).map((_, set) => +(charge[set] <= most)));
}

/** A unit of which all the weights are multiples, or `finest` if there is none that is coarser. */
export function commonUnit(weight: Float64Array, finest: number): number {
  const least = weight.reduce((low, value) => (value > 0 && value < low ? value : low), Number.MAX_VALUE);
  const dividesAll = (unit: number): boolean => weight.every((value) => Number.isInteger(value / unit));
  return Math.max([least, 1].find(dividesAll) ?? 0, finest, Number.MIN_VALUE);
}
