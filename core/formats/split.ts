// Reads a file in ranges that know nothing of each other: for shards in the cloud, and for threads.
//
//   1. `planSplit`, of `split-plan.ts`, on the file's first bytes.
//   2. Only if `plan.needsCount`: `countRecords` for each range; a range's `firstRecord` is the sum of those before it.
//   3. `readRange` for each range. An error's line counts from the range's first: add `linesBefore`.
//   4. `checkTotals`, before anything of the plan's sizes is allocated.
//   5. `forEachPair` gives a range's memberships. Its `firstRow` is the sum of the earlier ranges' `rowCount`.
import type { Note } from '../base/notes.ts';
import type { Problem } from '../model/instance.ts';
import type { Names } from '../model/names.ts';
import type { BinaryHeader } from './binary/layout.ts';
import { fetchedSlices, readBinaryRange } from './binary/ranges.ts';
import type { Memberships } from './build.ts';
import type { Fetch } from './input/stored.ts';
import { checkBody } from './numeric/line-formats.ts';
import { type ByteRange, countLineRecords, parseLines } from './numeric/ranges.ts';
import type { Header, Records, Totals } from './numeric/records.ts';

export { placeWeights } from './numeric/line-formats.ts';
export type { Fetch, Records, Totals };

/** How much of a file's start `planSplit` should be given. */
export const HEAD_BYTES = 2 ** 18;

/** How a file splits. Small, plain JSON. */
export type SplitPlan = {
  readonly format: string;
  readonly problem: Problem;
  readonly layout: Memberships['layout'];
  readonly setCount: number;
  readonly elementCount: number;
  readonly size: number;
  /** Whether {@link readRange} must be told its `firstRecord`. */
  readonly needsCount: boolean;
  /** Whether the format was guessed from bare numbers. If it then fails, `readInstance` may still read the file. */
  readonly isGuess: boolean;
  /** What the reading assumes or leaves out, as in an instance. */
  readonly notes?: readonly Note[];
} & (
  | { readonly text: Header; readonly bodyOffset: number; readonly binary?: undefined }
  | { readonly text?: undefined; readonly binary: BinaryHeader }
);

/** Range `index`, counted from 0, of `count`. */
export interface RangeOf {
  readonly index: number;
  readonly count: number;
}

/** Where the line after the first `count` starts; undefined if `head` has fewer. */
export function offsetAfterLines(head: Buffer, count: number): number | undefined {
  let offset = 0;
  for (let line = 0; line < count; line++) {
    offset = head.indexOf('\n', offset) + 1;
    if (offset === 0) return undefined;
  }
  return offset;
}

/** At most how many pairs the file holds, where its header tells. */
export function statedPairs({ text, binary, layout, setCount }: SplitPlan): number | undefined {
  if (!text) return binary.pairCount;
  if (layout === 'sets' || layout === 'elements') return undefined;
  if (layout === 'pairs') return text.recordCount * (text.symmetric ? 2 : 1);
  return 2 * (text.edgeCount ?? text.recordCount) + (layout === 'neighbours' ? setCount : 0);
}

export const shareOf = (total: number, { index, count }: RangeOf): [number, number] => [
  Math.floor((total * index) / count),
  Math.floor((total * (index + 1)) / count),
];

export function byteRange(bodyOffset: number, size: number, range: RangeOf): ByteRange {
  const [from, to] = shareOf(size - bodyOffset, range);
  return { from: bodyOffset + from, to: bodyOffset + to, size };
}

export async function countRecords(plan: SplitPlan, range: RangeOf, fetch: Fetch): Promise<number> {
  return plan.text ? countLineRecords(plan.text, byteRange(plan.bodyOffset, plan.size, range), fetch) : 0;
}

export function readRange(plan: SplitPlan, range: RangeOf, fetch: Fetch, firstRecord = 0): Promise<Records> {
  if (plan.text) return parseLines(plan.text, byteRange(plan.bodyOffset, plan.size, range), firstRecord, fetch);
  const slices = fetchedSlices(plan.binary, fetch);
  return readBinaryRange(slices, shareOf(plan.elementCount, range), shareOf(plan.setCount, range));
}

export function sumTotals(ranges: readonly Totals[]): Totals {
  const sum = (field: keyof Totals): number => ranges.reduce((total, range) => total + range[field], 0);
  return {
    lineCount: sum('lineCount'),
    recordCount: sum('recordCount'),
    rowCount: sum('rowCount'),
    itemCount: sum('itemCount'),
    checksum: sum('checksum') | 0,
  };
}

/** How many lines of the file come before the range that follows `earlier`. */
export const linesBefore = (plan: SplitPlan, earlier: readonly Totals[]): number =>
  (plan.text?.line ?? 0) + sumTotals(earlier).lineCount;

/** Throws unless all ranges together hold what the header says. */
export function checkTotals(plan: SplitPlan, ranges: readonly Totals[]): void {
  if (plan.text) checkBody(plan.text, sumTotals(ranges));
}

/** Visits a range's memberships, repeats included. In the layout `neighbours`, it has a share of the pairs (v, v). */
export function forEachPair(
  plan: Pick<SplitPlan, 'layout' | 'setCount'>,
  range: RangeOf,
  { start, items }: Pick<Records, 'start' | 'items'>,
  firstRow: number,
  visit: (set: number, element: number) => void,
): void {
  const { layout } = plan;
  for (let row = 0; start && row < start.length - 1; row++) {
    for (let i = start[row]; i < start[row + 1]; i++) {
      if (layout === 'sets') visit(firstRow + row, items[i]);
      else visit(items[i], firstRow + row);
    }
  }
  if (layout === 'edges') for (let i = 0; i < items.length; i++) visit(items[i], firstRow + (i >> 1));
  if (layout === 'pairs') for (let i = 0; i < items.length; i += 2) visit(items[i + 1], items[i]);
  if (layout !== 'neighbours') return;
  for (let i = 0; i < items.length; i++) visit(items[i], items[i ^ 1]);
  const [from, to] = shareOf(plan.setCount, range);
  for (let vertex = from; vertex < to; vertex++) visit(vertex, vertex);
}

/** The ids of sets or elements `from` up to `to`. Only a binary file has any but numbers from 1. */
export async function readNames(
  plan: SplitPlan,
  of: 'set' | 'element',
  [from, to]: readonly [number, number],
  fetch: Fetch,
): Promise<Names> {
  return plan.binary ? fetchedSlices(plan.binary, fetch).names(of, from, to) : { kind: 'counted', first: from + 1 };
}
