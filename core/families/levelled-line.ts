import { sharedInts } from '../base/arrays.ts';
import { groupPairs, type Rows } from '../base/rows.ts';
import { checkPairCount, countUp } from './family.ts';
import type { RankedLine } from './line.ts';

/** A line on which an interval holds only those of its points whose level is at most its ceiling. */
export interface LevelledLine extends RankedLine {
  /** [points] by rank */
  readonly level: Int32Array;
  /** [intervals] */
  readonly ceiling: Int32Array;
  /** Above every level and ceiling. */
  readonly levelCount: number;
}

/** The ranks and the intervals of each level. */
interface Levels {
  readonly ranks: Rows;
  readonly intervals: Rows;
}

/** Sweeps the levels upward, with the points so far in a Fenwick tree. */
function countByInterval({ pointAt, from, to, levelCount }: LevelledLine, { ranks, intervals }: Levels): Int32Array {
  const tree = new Int32Array(pointAt.length + 1);
  const countBelow = (rank: number): number => {
    let count = 0;
    for (let node = rank; node > 0; node -= node & -node) count += tree[node];
    return count;
  };
  const counts = new Int32Array(from.length);
  for (let level = 0; level < levelCount; level++) {
    for (let i = ranks.start[level]; i < ranks.start[level + 1]; i++) {
      for (let node = ranks.items[i] + 1; node < tree.length; node += node & -node) tree[node]++;
    }
    for (let i = intervals.start[level]; i < intervals.start[level + 1]; i++) {
      const interval = intervals.items[i];
      counts[interval] = countBelow(to[interval]) - countBelow(from[interval]);
    }
  }
  return counts;
}

/** Sweeps the levels downward, skipping the points that are too high, so that the time follows the output. */
function fillRows({ pointAt, from, to, levelCount }: LevelledLine, { ranks, intervals }: Levels, rows: Rows): void {
  const next = countUp(pointAt.length + 1);
  const firstLeft = (rank: number): number => {
    let at = rank;
    while (next[at] !== at) {
      next[at] = next[next[at]];
      at = next[at];
    }
    return at;
  };
  for (let level = levelCount - 1; level >= 0; level--) {
    for (let i = intervals.start[level]; i < intervals.start[level + 1]; i++) {
      const interval = intervals.items[i];
      let filled = rows.start[interval];
      for (let rank = firstLeft(from[interval]); rank < to[interval]; rank = firstLeft(rank + 1)) {
        rows.items[filled++] = pointAt[rank];
      }
    }
    for (let i = ranks.start[level]; i < ranks.start[level + 1]; i++) next[ranks.items[i]]++;
  }
}

/** The points that each interval holds. They are counted first, and refused past the limit. */
export function pointsUnderCeilings(line: LevelledLine): Rows {
  const { level, ceiling, levelCount } = line;
  const levels = {
    ranks: groupPairs(level, countUp(level.length), levelCount),
    intervals: groupPairs(ceiling, countUp(ceiling.length), levelCount),
  };
  const counts = countByInterval(line, levels);
  const pairCount = counts.reduce((sum, count) => sum + count, 0);
  checkPairCount(pairCount, 'this family needs its pairs, so split the line or use fewer long intervals');
  const rows = { start: sharedInts(counts.length + 1), items: sharedInts(pairCount) };
  for (let i = 0; i < counts.length; i++) rows.start[i + 1] = rows.start[i] + counts[i];
  fillRows(line, levels, rows);
  return rows;
}
