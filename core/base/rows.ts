import { localInts, sharedInts } from './arrays.ts';
import { forEach, type Work } from './work.ts';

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

/** Turns counts into first positions, from `total` on. Filling then leaves each at its end, which is the next start. */
export function countsToCursors(counts: Int32Array, total = 0): void {
  for (let i = 0, next = total; i < counts.length; i++) {
    const count = counts[i];
    counts[i] = next;
    next += count;
  }
}

/** Rows that need not lie end to end: row r is `items[start[r]..end[r])`. */
export type LooseRows = Rows & { readonly end?: Int32Array };

/** Copies the given rows. Each item becomes `label[item] - 1`, or is left out where that label is 0. */
export function* selectRows(
  source: LooseRows,
  rows: ArrayLike<number>,
  label: Int32Array,
  ints = localInts,
): Work<Rows> {
  const { start: first, end = first.subarray(1), items: from } = source;
  let most = 0;
  for (let i = 0; i < rows.length; i++) most += end[rows[i]] - first[rows[i]];
  const start = ints(rows.length + 1);
  const items = ints(most);
  yield* forEach(rows.length, (index) => {
    const row = rows[index];
    let at = start[index];
    for (let i = first[row], to = end[row]; i < to; i++) if (label[from[i]] > 0) items[at++] = label[from[i]] - 1;
    start[index + 1] = at;
    return end[row] - first[row];
  });
  return { start, items: items.subarray(0, start[rows.length]) };
}

/** The given rows of `source` in that order, whole. */
export function pickRows({ start: first, items: from }: Rows, rows: Int32Array): Rows {
  const start = sharedInts(rows.length + 1);
  for (let i = 0; i < rows.length; i++) start[i + 1] = start[i] + first[rows[i] + 1] - first[rows[i]];
  const items = sharedInts(start[rows.length]);
  for (let i = 0; i < rows.length; i++) {
    for (let at = start[i], source = first[rows[i]]; at < start[i + 1]; at++) items[at] = from[source++];
  }
  return { start, items };
}

/** Groups the pairs (`rowOf[i]`, `itemOf[i]`) into rows, keeping their order. */
export function groupPairs(rowOf: Int32Array, itemOf: Int32Array, rowCount: number): Rows {
  const start = sharedInts(rowCount + 1);
  const items = sharedInts(rowOf.length);
  for (let i = 0; i < rowOf.length; i++) start[rowOf[i] + 1]++;
  countsToCursors(start.subarray(1));
  for (let i = 0; i < rowOf.length; i++) items[start[rowOf[i] + 1]++] = itemOf[i];
  return { start, items };
}
