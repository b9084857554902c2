// Reads a file whose ids are labels in ranges that know nothing of each other: a table of pairs or edges, or `snap`.
//
//   1. `planLabelled` on the file's start.
//   2. `countLines` for each range; a range's `linesBefore` is the plan's `headLines` and those of the earlier ranges.
//   3. `readLabelledRange` for each range, which numbers the ids within it.
//   4. `notesOfRanges` on the ranges' accounts.
import { isUtf8 } from 'node:buffer';
import { SncCoverError } from '../../base/errors.ts';
import { detectDocument, detectFormat, takeSample } from '../detect.ts';
import { type Chunks, chunksOf, Lookahead } from '../input/chunks.ts';
import { isGzip } from '../input/compression.ts';
import { byteOrderMarkLength, wideEncodingOf } from '../input/encoding.ts';
import { decodeText } from '../input/open.ts';
import { wholeLinesLength } from '../input/whole-lines.ts';
import { ownedLines } from '../numeric/ranges.ts';
import { startsWithTuples } from '../numeric/tuples.ts';
import type { ReadOptions } from '../options.ts';
import { byteRange, type Fetch, HEAD_BYTES, type RangeOf } from '../split.ts';
import { type TableAccount, tableNotes } from './account.ts';
import { countUtf8Lines, type LocalRecords, type Stretch } from './range.ts';
import { type LabelledSnap, planSnap, readSnapRange, type SnapAccount, seemsSnap, snapNotes } from './snap.ts';
import { type LabelledTable, planTable, readTableRange } from './table.ts';

export type { LocalIds } from './range.ts';
export type Account = TableAccount | SnapAccount;

type Reading = LabelledTable | LabelledSnap;

/** How a labelled file splits. Small, plain JSON. */
export type LabelledPlan = Reading & {
  readonly size: number;
  /** How many pairs or edges it has, if it goes on as it starts. */
  readonly likelyRows: number;
};

/** The file's bytes, fetched only as far as they are read. */
async function* piecewise(size: number, fetch: Fetch): Chunks {
  for (let from = 0; from < size; from += HEAD_BYTES) yield* chunksOf(fetch(from, Math.min(size, from + HEAD_BYTES)));
}

/** Ranges are cut at LF and read as UTF-8. */
function isPlainText(head: Buffer, { encoding = 'utf-8' }: ReadOptions): boolean {
  if (isGzip(head) || wideEncodingOf(head) || !/^utf-?8$/i.test(encoding)) return false;
  return isUtf8(head.subarray(0, wholeLinesLength(head))) && !/\r[^\n]/.test(head.toString('latin1'));
}

async function planReading(bytes: Lookahead, head: Buffer, options: ReadOptions): Promise<Reading | undefined> {
  const text = await decodeText(bytes);
  if (!options.format && (await detectDocument(text))) return undefined;
  const sample = await takeSample(text);
  if (startsWithTuples(sample)) return undefined;
  const format = options.format ?? detectFormat(sample, options);
  const start = { head, content: head.subarray(byteOrderMarkLength(head)), sample };
  if (format === 'csv' || format === 'tsv') return planTable(text, start, options);
  if (format === 'numbers') return seemsSnap(sample, options) ? planSnap(start, false, options) : undefined;
  const isPlainEdge = sample.words.length === 2 && sample.words.every((word) => /^\d+$/.test(word));
  return format === 'snap' ? planSnap(start, options.format !== undefined || !isPlainEdge, options) : undefined;
}

const readStretch = (plan: Reading, stretch: Stretch, options: ReadOptions): Promise<LocalRecords<Account>> =>
  plan.table ? readTableRange(plan, stretch, options) : readSnapRange(plan, stretch);

/** The pairs or edges in each byte of the body's start. One that ends inside a quoted cell counts by its lines. */
async function rowsPerByte(plan: Reading, head: Buffer, options: ReadOptions): Promise<number> {
  const body = head.subarray(plan.bodyOffset, wholeLinesLength(head));
  const stretch = { text: chunksOf(body), bytes: body.length, linesBefore: plan.headLines, isFirst: true };
  const rows = await readStretch(plan, stretch, options).then(
    ({ items }) => items.length / 2,
    (error) => (error instanceof SncCoverError ? countUtf8Lines(chunksOf(body)) : Promise.reject(error)),
  );
  return rows / Math.max(1, body.length);
}

/**
 * The plan for a file of `size` bytes; undefined if it is in another format. It throws what is wrong with the file's
 * start, or why such a table does not split. The options that change an instance once it is read are the caller's.
 */
export async function planLabelled(
  size: number,
  fetch: Fetch,
  options: ReadOptions,
): Promise<LabelledPlan | undefined> {
  const bytes = new Lookahead(piecewise(size, fetch));
  const head = await bytes.peek(HEAD_BYTES);
  const reading = isPlainText(head, options) ? await planReading(bytes, head, options) : undefined;
  return reading && { ...reading, size, likelyRows: Math.ceil(size * (await rowsPerByte(reading, head, options))) };
}

function textOf({ bodyOffset, size }: LabelledPlan, range: RangeOf, fetch: Fetch): Chunks {
  if (bodyOffset > 0) return ownedLines(byteRange(bodyOffset, size, range), fetch);
  // A range looks at the byte before it, so a file with no header is given a line end there.
  async function* shifted(from: number, to: number): Chunks {
    if (from === 0) yield Buffer.from('\n');
    if (to > 1) yield* chunksOf(fetch(Math.max(0, from - 1), to - 1));
  }
  return ownedLines(byteRange(1, size + 1, range), shifted);
}

export const countLines = (plan: LabelledPlan, range: RangeOf, fetch: Fetch): Promise<number> =>
  countUtf8Lines(textOf(plan, range, fetch));

export function readLabelledRange(
  plan: LabelledPlan,
  range: RangeOf & { readonly linesBefore: number },
  fetch: Fetch,
  options: ReadOptions,
): Promise<LocalRecords<Account>> {
  const { index, count, linesBefore } = range;
  const stretch = { text: textOf(plan, range, fetch), bytes: plan.size / count, linesBefore, isFirst: index === 0 };
  return readStretch(plan, stretch, options);
}

/** The file's notes, but for those on its ids, from the accounts of all ranges in order. It throws what they refuse. */
export function notesOfRanges(plan: LabelledPlan, accounts: readonly Account[], options: ReadOptions): string[] {
  return plan.table
    ? tableNotes(plan, accounts as TableAccount[], options)
    : snapNotes(plan, accounts as SnapAccount[]);
}
