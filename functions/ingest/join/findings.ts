// What the first shard makes of a join: the same notes and errors as `core/formats/amend/listings.ts` has in one
// process.
import type { Note } from '../../../core/base/notes.ts';
import { namesVerticesByEdges } from '../../../core/formats/amend/isolated.ts';
import { lackingNote, misspeltId, spareNote } from '../../../core/formats/amend/listing-notes.ts';
import { CONVERT, unsplittable } from '../../../core/formats/input/pieces.ts';
import type { Stored } from '../../../core/formats/input/stored.ts';
import type { Account } from '../../../core/formats/split-labelled/account.ts';
import { joinNoticed, listIds, type NoticedIds } from '../../../core/formats/split-labelled/remarks.ts';
import { joinedTable, type SplitTable } from '../../../core/formats/split-labelled/table.ts';
import { nounOf } from '../../../core/formats/tables/describe.ts';
import type { Listed } from '../../../core/formats/tables/infer/listing.ts';
import { constraintNotes } from '../../../core/formats/tables/reader/instance.ts';
import type { RowsAccount } from '../../../core/formats/tables/reader/table.ts';
import { fileNameOf } from '../../../core/formats/tables/second-table.ts';
import { joinParts } from '../../../core/model/left-out.ts';
import { columnWith } from '../../../core/model/schema.ts';
import { type Dropped, notesOnStart } from '../../../core/model/start.ts';
import type { Run } from '../../run/state.ts';
import type { Unpaired } from './pairing.ts';
import type { Join } from './planner.ts';

/** What the ranges and the registrars have reported. The start has no plan. */
export interface Findings {
  readonly plan?: SplitTable;
  readonly accounts: readonly RowsAccount[];
  readonly unpaired: readonly Unpaired[];
}

/**
 * What an owner reports: its ids that have no row, and those of them that are left at 1; or the start's forbidden sets.
 */
export type Lacking = Partial<Record<'all' | 'atOne' | 'barred', NoticedIds>>;

const joinLacking = (owners: readonly Lacking[], kind: keyof Lacking): NoticedIds =>
  joinNoticed(owners.flatMap((lacking) => lacking[kind] ?? []));

const asDropped = ({ count, first }: NoticedIds): Dropped => ({ count, ids: first.map(({ id }) => id) });

function wordTable(run: Run, of: Listed, source: Stored, findings: Findings, owners: readonly Lacking[]): Account {
  const { accounts, unpaired } = findings;
  const plan = findings.plan as SplitTable;
  const spare = joinNoticed(unpaired.map((own) => own.spare));
  const [all, atOne] = [joinLacking(owners, 'all'), joinLacking(owners, 'atOne')];
  if (spare.count > 0 && all.count > 0) throw misspeltId(of, spare.first[0], all.first[0].id);
  if (spare.count > 0 && of === 'weight' && run.labelled && namesVerticesByEdges(run.labelled))
    throw unsplittable(`vertices that have no edge, ${listIds(spare)}`, CONVERT);
  if (unpaired.some(({ hasRequiredSpare }) => hasRequiredSpare))
    throw unsplittable('a required set that holds nothing', CONVERT);

  const table = joinedTable(plan, accounts);
  for (const role of ['required', 'forbidden'] as const) {
    const marked = joinNoticed(unpaired.flatMap((own) => own.marked[role] ?? []));
    if (marked.count > 0 && plan.isInferred) table.notes.add(...constraintNotes(plan.table, role, listIds(marked)));
  }
  const notes: Note[] = table.notes.all().map((note) => ({ ...note, file: fileNameOf(source, `${of}s`) }));
  const named = atOne.count > 0 ? atOne : all;
  const givesNumbers = columnWith(plan.table, of) !== undefined || !accounts.some(({ hasRows }) => hasRows);
  if (named.count > 0 && givesNumbers) notes.push(lackingNote(of, listIds(named), named.count, atOne.count > 0));
  if (spare.count > 0) notes.push(spareNote(of, listIds(spare)));
  const leftOut = unpaired.map(({ spareValues }) => spareValues).reduce((sum, part) => joinParts(sum, part));
  return {
    notes,
    tables: { schemas: { [`${of}s`]: table.wholeSchema() }, rowsLeftOut: table.rowsLeftOut },
    nouns: of === 'demand' ? {} : { [of]: nounOf(plan.table, of) },
    leftOut: leftOut.elements > 0 ? leftOut : undefined,
  };
}

export function wordJoin(
  run: Run,
  join: Join,
  source: Stored,
  findings: Findings,
  owners: readonly Lacking[],
): Account {
  if (join !== 'start') return wordTable(run, join, source, findings, owners);
  const gone = joinNoticed(findings.unpaired.map(({ spare }) => spare));
  return { notes: notesOnStart(asDropped(gone), asDropped(joinLacking(owners, 'barred'))) };
}
