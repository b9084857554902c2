import { type RankedLine, rankLine } from '../core/families/line.ts';
import type { Instance } from '../core/model/instance.ts';
import { incidenceOf } from '../core/verify/incidence.ts';

type SumsOf = (wholeNumbers: Float64Array) => Float64Array;

/** For each point, the sum of its intervals' values. */
function overIntervals({ pointAt, from, to }: RankedLine): SumsOf {
  return (values) => {
    const change = new Float64Array(pointAt.length + 1);
    for (let i = 0; i < values.length; i++) {
      if (values[i] === 0) continue;
      change[from[i]] += values[i];
      change[to[i]] -= values[i];
    }
    const sums = new Float64Array(pointAt.length);
    for (let rank = 0, sum = 0; rank < pointAt.length; rank++) {
      sum += change[rank];
      sums[pointAt[rank]] = sum;
    }
    return sums;
  };
}

/** For each interval, the sum of its points' values. */
function overPoints({ pointAt, from, to }: RankedLine): SumsOf {
  return (values) => {
    const before = new Float64Array(pointAt.length + 1);
    for (let rank = 0; rank < pointAt.length; rank++) before[rank + 1] = before[rank] + values[pointAt[rank]];
    return new Float64Array(from.length).map((_, interval) => before[to[interval]] - before[from[interval]]);
  };
}

/**
 * Sums over each element's sets and each set's elements, without visiting the pairs. The verifier's serve any shape,
 * but sort a line anew, which would cost as much as the solve: here a line uses the ranks that the solve left.
 */
export function shapeSums(instance: Instance): { overSets: SumsOf; overElements: SumsOf } {
  const { shape } = instance;
  if (!shape || shape.kind === 'tree-cover') return incidenceOf(instance);
  const ranks = rankLine(shape);
  if (shape.kind === 'interval-cover') return { overSets: overIntervals(ranks), overElements: overPoints(ranks) };
  return { overSets: overPoints(ranks), overElements: overIntervals(ranks) };
}
