import { systemFromSets } from '../model/set-system.ts';
import { type Refuse, type Structure, structureOf } from './family.ts';
import { pointsUnderCeilings } from './levelled-line.ts';
import { checkIntervals, type Line, rankLine } from './line.ts';

export interface BagLine extends Line {
  /** [points] */
  readonly bagOf: Int32Array;
  readonly bagCount: number;
}

/** An interval covers every bag that it touches. Two intervals serve each of a bag's g points: τ = 2g, one layer. */
export function bagIntervalCover(weight: Float64Array, line: BagLine, refuseInterval: Refuse): Structure {
  checkIntervals(line, refuseInterval);
  const { at, bagOf, bagCount } = line;
  const { pointAt, from, to } = rankLine(line);
  const bagAt = pointAt.map((point) => bagOf[point]);
  // A point stands for its bag in the intervals that start after the bag's previous point, so no pair comes twice.
  const level = new Int32Array(at.length);
  const afterLast = new Int32Array(bagCount);
  const distinctPoints = new Int32Array(bagCount);
  for (let rank = 0; rank < at.length; rank++) {
    const bag = bagAt[rank];
    if (afterLast[bag] === 0 || at[pointAt[afterLast[bag] - 1]] !== at[pointAt[rank]]) distinctPoints[bag]++;
    level[rank] = afterLast[bag];
    afterLast[bag] = rank + 1;
  }
  const rows = pointsUnderCeilings({ pointAt: bagAt, from, to, level, ceiling: from, levelCount: at.length + 1 });
  const largestBag = distinctPoints.reduce((most, count) => Math.max(most, count), 1);
  return structureOf(systemFromSets(weight, rows, bagCount), { tau: 2 * largestBag });
}
