import { sharedInts } from './arrays.ts';
import { transposeByBlocks } from './transpose.ts';

/** Lists of integers, end to end: row r is `items[start[r]..start[r + 1])`. */
export interface Rows {
  /** One longer than the number of rows. */
  readonly start: Int32Array;
  readonly items: Int32Array;
}

const INSERTION_SORT_MAX = 24;

function sortRange(items: Int32Array, from: number, to: number): void {
  if (to - from > INSERTION_SORT_MAX) {
    let sorted = from + 1;
    while (sorted < to && items[sorted - 1] <= items[sorted]) sorted++;
    if (sorted < to) items.subarray(from, to).sort();
    return;
  }
  for (let i = from + 1; i < to; i++) {
    const item = items[i];
    let at = i;
    for (; at > from && items[at - 1] > item; at--) items[at] = items[at - 1];
    items[at] = item;
  }
}

/** Sorts each row and drops its repeats, in place. */
export function normalizeRows({ start, items }: Rows): Rows {
  let kept = 0;
  let from = start[0];
  start[0] = 0;
  for (let row = 1; row < start.length; row++) {
    const to = start[row];
    sortRange(items, from, to);
    let previous = -1;
    for (let i = from; i < to; i++) {
      const item = items[i];
      if (item !== previous) items[kept++] = item;
      previous = item;
    }
    start[row] = kept;
    from = to;
  }
  return { start, items: items.subarray(0, kept) };
}

/** Turns counts, held at `start[row + 1]`, into each row's first position, held there too. Filling then completes it. */
function countsToCursors(start: Int32Array): void {
  let total = 0;
  for (let row = 1; row < start.length; row++) {
    const count = start[row];
    start[row] = total;
    total += count;
  }
}

/** Whether a plain transposition stays in the cache: it writes to few columns, or to little memory. */
export const fitsCache = ({ start }: Rows, columnCount: number): boolean =>
  columnCount < 1 << 12 || start[start.length - 1] - start[0] < 1 << 19;

/** For each of `columnCount` items, the rows that hold it, ascending. */
export function transpose({ start, items }: Rows, columnCount: number): Rows {
  if (!fitsCache({ start, items }, columnCount)) return transposeByBlocks({ start, items }, columnCount);
  const rowCount = start.length - 1;
  const end = start[rowCount];
  const columnStart = sharedInts(columnCount + 1);
  const rows = sharedInts(end - start[0]);
  for (let i = start[0]; i < end; i++) columnStart[items[i] + 1]++;
  countsToCursors(columnStart);
  for (let row = 0; row < rowCount; row++) {
    for (let i = start[row], to = start[row + 1]; i < to; i++) rows[columnStart[items[i] + 1]++] = row;
  }
  return { start: columnStart, items: rows };
}

/** Groups the pairs (`rowOf[i]`, `itemOf[i]`) into rows, keeping their order. */
export function groupPairs(rowOf: Int32Array, itemOf: Int32Array, rowCount: number): Rows {
  const start = sharedInts(rowCount + 1);
  const items = sharedInts(rowOf.length);
  for (let i = 0; i < rowOf.length; i++) start[rowOf[i] + 1]++;
  countsToCursors(start);
  for (let i = 0; i < rowOf.length; i++) items[start[rowOf[i] + 1]++] = itemOf[i];
  return { start, items };
}
