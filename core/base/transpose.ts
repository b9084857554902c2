// Writing each pair straight to its column would miss the cache every time. So pairs first go to blocks of columns,
// few enough that their write positions stay cached, and each block is then sorted on its own.
import { localInts, sharedInts } from './arrays.ts';
import { inRanges } from './ranges.ts';
import { countsToCursors, type Rows } from './rows.ts';
import { finish, type Work } from './work.ts';

const BLOCK_PAIRS = 1 << 15;
const MAX_BLOCKS = 1024;

/** A transposition under way, in shared memory so that threads can take a part each. */
export interface Transposition {
  readonly source: Rows;
  readonly target: Rows;
  /** A column's block is `column >> shift`. */
  readonly shift: number;
  /** [pairs] the column within its block, beside each entry of `target.items` */
  readonly offsets: Uint16Array;
}

export function beginTransposition(source: Rows, columnCount: number, ints = sharedInts): Transposition {
  const pairs = source.start[source.start.length - 1] - source.start[0];
  const blocks = Math.max(1, Math.min(MAX_BLOCKS, Math.floor(pairs / BLOCK_PAIRS)));
  const shift = Math.min(16, 32 - Math.clz32(Math.floor(columnCount / blocks)));
  const target = { start: ints(columnCount + 1), items: ints(pairs) };
  return { source, target, shift, offsets: new Uint16Array(ints((pairs + 1) >> 1).buffer) };
}

/** How many pairs of the rows `from..to` fall into each block. */
export function countBlocks(
  { source: { start, items }, target, shift }: Transposition,
  from: number,
  to: number,
): Int32Array {
  const counts = new Int32Array(((target.start.length - 1) >> shift) + 1);
  for (let i = start[from], end = start[to]; i < end; i++) counts[items[i] >> shift]++;
  return counts;
}

/** From each range of rows' counts: where each block starts, and where each range writes in it. */
export function placeBlocks(counts: readonly Int32Array[]): { blockStart: Int32Array; cursors: Int32Array[] } {
  const blocks = counts[0].length;
  const blockStart = new Int32Array(blocks + 1);
  const cursors = counts.map(() => new Int32Array(blocks));
  let total = 0;
  for (let block = 0; block < blocks; block++) {
    for (let range = 0; range < counts.length; range++) {
      cursors[range][block] = total;
      total += counts[range][block];
    }
    blockStart[block + 1] = total;
  }
  return { blockStart, cursors };
}

export function fillBlocks(
  { source: { start, items }, target, shift, offsets }: Transposition,
  from: number,
  to: number,
  cursor: Int32Array,
): void {
  const rows = target.items;
  const mask = (1 << shift) - 1;
  for (let row = from; row < to; row++) {
    for (let i = start[row], end = start[row + 1]; i < end; i++) {
      const at = cursor[items[i] >> shift]++;
      rows[at] = row;
      offsets[at] = items[i] & mask;
    }
  }
}

function sortBlock({ target, shift, offsets }: Transposition, block: number, from: number, rows: Int32Array): void {
  const { items } = target;
  // Each column's count, then its cursor, and at last its end, which is the next column's start.
  const ends = target.start.subarray((block << shift) + 1, ((block + 1) << shift) + 1);
  for (let i = 0; i < rows.length; i++) ends[offsets[from + i]]++;
  countsToCursors(ends, from);
  for (let i = 0; i < rows.length; i++) items[ends[offsets[from + i]]++] = rows[i];
}

/** Sorts the blocks `from..to` by column, keeping each column's rows in order. */
export function sortBlocks(job: Transposition, from: number, to: number, blockStart: Int32Array): void {
  let copy = new Int32Array(0);
  for (let block = from; block < to; block++) {
    const rows = job.target.items.subarray(blockStart[block], blockStart[block + 1]);
    if (rows.length > copy.length) copy = new Int32Array(Math.max(rows.length, 2 * copy.length));
    copy.set(rows);
    sortBlock(job, block, blockStart[block], copy.subarray(0, rows.length));
  }
}

/** Whether a plain transposition stays in the cache: it writes to few columns, or to little memory. */
export const fitsCache = ({ start }: Rows, columnCount: number): boolean =>
  columnCount < 1 << 12 || start[start.length - 1] - start[0] < 1 << 19;

function* transposeDirectly({ start, items }: Rows, columnCount: number, ints: typeof localInts): Work<Rows> {
  const end = start[start.length - 1];
  const target = { start: ints(columnCount + 1), items: ints(end - start[0]) };
  const cursor = target.start.subarray(1);
  const rows = target.items;
  for (let i = start[0]; i < end; i++) cursor[items[i]]++;
  countsToCursors(cursor);
  yield* inRanges(start.length - 1, rows.length, (from, to) => {
    for (let row = from; row < to; row++) {
      for (let i = start[row], last = start[row + 1]; i < last; i++) rows[cursor[items[i]]++] = row;
    }
  });
  return target;
}

/** For each of `columnCount` items, the rows that hold it, ascending. */
export function* transposing(source: Rows, columnCount: number, ints = localInts): Work<Rows> {
  if (fitsCache(source, columnCount)) return yield* transposeDirectly(source, columnCount, ints);
  const job = beginTransposition(source, columnCount, ints);
  const rowCount = source.start.length - 1;
  const pairs = job.target.items.length;
  const { blockStart, cursors } = placeBlocks([countBlocks(job, 0, rowCount)]);
  yield* inRanges(rowCount, pairs, (from, to) => fillBlocks(job, from, to, cursors[0]));
  yield* inRanges(blockStart.length - 1, pairs, (from, to) => sortBlocks(job, from, to, blockStart));
  return job.target;
}

/** The same without a pause, into shared memory. */
export const transpose = (source: Rows, columnCount: number): Rows =>
  finish(transposing(source, columnCount, sharedInts));
