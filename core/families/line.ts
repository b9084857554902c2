import { lowerBound, sharedInts } from '../base/arrays.ts';
import type { Rows } from '../base/rows.ts';
import type { Refuse } from './family.ts';

/** Points and closed intervals. */
export interface Line {
  readonly at: Float64Array;
  readonly start: Float64Array;
  readonly end: Float64Array;
}

/** A line with its coordinates replaced by the points' ranks from the left. */
export interface RankedLine {
  /** [points] the point at each rank */
  readonly pointAt: Int32Array;
  /** [intervals] interval i holds the ranks `from[i]..to[i])` */
  readonly from: Int32Array;
  readonly to: Int32Array;
}

export function checkIntervals({ start, end }: Line, refuse: Refuse): void {
  for (let i = 0; i < start.length; i++) {
    if (start[i] > end[i]) refuse(i, `found start ${start[i]} and end ${end[i]}, expected start ≤ end`);
  }
}

/** Sorted values with a table of equal-width buckets, which spares a binary search most of its cache misses. */
class Ruler {
  private readonly sorted: Float64Array;
  private readonly bucketStart: Int32Array;
  private readonly scale: number;

  constructor(values: Float64Array) {
    const sorted = values.slice().sort();
    const scale = sorted.length / (sorted[sorted.length - 1] - sorted[0]);
    this.sorted = sorted;
    this.scale = Number.isFinite(scale) ? scale : 0;
    this.bucketStart = new Int32Array(sorted.length + 2);
    for (let i = 0; i < sorted.length; i++) this.bucketStart[this.bucketOf(sorted[i]) + 1]++;
    for (let i = 0; i <= sorted.length; i++) this.bucketStart[i + 1] += this.bucketStart[i];
  }

  countBelow(value: number): number {
    const bucket = this.bucketOf(value);
    return lowerBound(this.sorted, value, this.bucketStart[bucket], this.bucketStart[bucket + 1]);
  }

  countUpTo(value: number): number {
    const bucket = this.bucketOf(value);
    let low = this.bucketStart[bucket];
    let high = this.bucketStart[bucket + 1];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.sorted[middle] <= value) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  private bucketOf(value: number): number {
    if (this.scale === 0) return 0;
    return Math.min(Math.max((value - this.sorted[0]) * this.scale, 0), this.sorted.length) | 0;
  }
}

/** Reading and solving both need a line's ranks, and a line never changes. */
const ranked = new WeakMap<Line, RankedLine>();

export function rankLine(line: Line): RankedLine {
  const known = ranked.get(line);
  if (known) return known;
  const { at, start, end } = line;
  const ruler = new Ruler(at);
  const pointAt = new Int32Array(at.length);
  const ties = new Int32Array(at.length);
  for (let point = 0; point < at.length; point++) {
    const rank = ruler.countBelow(at[point]);
    pointAt[rank + ties[rank]++] = point;
  }
  const from = new Int32Array(start.length);
  const to = new Int32Array(start.length);
  for (let i = 0; i < start.length; i++) {
    from[i] = ruler.countBelow(start[i]);
    to[i] = ruler.countUpTo(end[i]);
  }
  const ranks = { pointAt, from, to };
  ranked.set(line, ranks);
  return ranks;
}

/** How many times a point lies in an interval. */
export function countIncidences({ from, to }: RankedLine): number {
  let count = 0;
  for (let i = 0; i < from.length; i++) count += to[i] - from[i];
  return count;
}

/** The points of each interval. */
export function pointsByInterval(ranks: RankedLine): Rows {
  const { pointAt, from, to } = ranks;
  const start = sharedInts(from.length + 1);
  const items = sharedInts(countIncidences(ranks));
  let filled = 0;
  for (let i = 0; i < from.length; i++) {
    for (let rank = from[i]; rank < to[i]; rank++) items[filled++] = pointAt[rank];
    start[i + 1] = filled;
  }
  return { start, items };
}
