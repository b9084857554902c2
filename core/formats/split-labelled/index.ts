// Reads a file whose ids are labels in ranges that know nothing of each other: a table of pairs or edges, or `snap`.
//
//   1. `planLabelled`, of `plan.ts`, on the file's start.
//   2. `countLines` for each range; a range's `linesBefore` is the plan's `headLines` and those of the earlier ranges.
//   3. `readLabelledRange` for each range, which numbers the ids within it.
//   4. `joinRanges` on the ranges' accounts.
import type { Instance } from '../../model/instance.ts';
import { unusedOptionNotes } from '../amend/unused-options.ts';
import { type Chunks, chunksOf } from '../input/chunks.ts';
import { ownedLines } from '../numeric/ranges.ts';
import type { ReadOptions } from '../options.ts';
import { byteRange, type Fetch, type RangeOf } from '../split.ts';
import { refuseGuesses } from '../strict.ts';
import { countUtf8Lines, type LocalRecords, type Stretch } from './range.ts';
import { type LabelledSnap, readSnapRange, type SnapAccount, snapNotes } from './snap.ts';
import { joinAccounts, type LabelledTable, readTableRange, type TableAccount } from './table.ts';

export type { LocalIds } from './range.ts';
export type Account = TableAccount | SnapAccount;

export type Reading = LabelledTable | LabelledSnap;

/** How a labelled file splits. Small, plain JSON. */
export type LabelledPlan = Reading & {
  readonly size: number;
  /** How many pairs or edges it has, if it goes on as it starts. */
  readonly likelyRows: number;
};

export const readStretch = (plan: Reading, stretch: Stretch, options: ReadOptions): Promise<LocalRecords<Account>> =>
  plan.table ? readTableRange(plan, stretch, options) : readSnapRange(plan, stretch);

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

type PlacedRange = RangeOf & { readonly linesBefore: number };

export function stretchOf(plan: LabelledPlan, range: PlacedRange, fetch: Fetch): Stretch {
  const { index, count, linesBefore } = range;
  return { text: textOf(plan, range, fetch), bytes: plan.size / count, linesBefore, isFirst: index === 0 };
}

export const readLabelledRange = (
  plan: LabelledPlan,
  range: PlacedRange,
  fetch: Fetch,
  options: ReadOptions,
): Promise<LocalRecords<Account>> => readStretch(plan, stretchOf(plan, range, fetch), options);

/** How the file was read, but for the notes on its ids, from the accounts of all ranges in order. It throws what they refuse. */
export function joinRanges(
  plan: LabelledPlan,
  accounts: readonly Account[],
  options: ReadOptions,
): Pick<Instance, 'notes' | 'tables'> {
  const { notes: own, tables } = plan.table
    ? joinAccounts(plan, accounts as TableAccount[])
    : { notes: snapNotes(plan, accounts as SnapAccount[]), tables: undefined };
  const notes = [...unusedOptionNotes({ ...plan, schemas: tables?.schemas ?? {} }, options), ...own];
  refuseGuesses(notes, options);
  return { notes, tables };
}
