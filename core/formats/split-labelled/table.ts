// A table, range by range. Every range follows one schema, with the reader of a whole table.
import type { Note } from '../../base/notes.ts';
import { columnsWith, columnWith, type TableSchema } from '../../model/schema.ts';
import { DIRECTION_NOTE } from '../build.ts';
import { CONVERT, type Piece, unsplittable } from '../input/pieces.ts';
import type { ReadOptions } from '../options.ts';
import { scanBody, type TableHead } from '../tables/body.ts';
import { inferOddRow } from '../tables/infer/index.ts';
import { EdgeRows } from '../tables/reader/edges.ts';
import type { Entities } from '../tables/reader/entities.ts';
import { NO_ROWS, NO_WEIGHTS } from '../tables/reader/instance.ts';
import { PairRows } from '../tables/reader/pairs.ts';
import { elementColumns, NoRowAbove, type RowReader, type RowsAccount, Table } from '../tables/reader/table.ts';
import type { Account } from './account.ts';
import type { Labelled, LocalIds, LocalRecords, Side, SplitFact } from './range.ts';

/** How ranges read a table. */
export interface SplitTable {
  readonly table: TableSchema;
  readonly head: TableHead;
  /** Whether the schema is a guess, and not the user's. */
  readonly isInferred: boolean;
  /** What inference noted, and what the names of the parts show. */
  readonly notes: readonly Note[];
  readonly notesOnParts: readonly Note[];
}

export type LabelledTable = Labelled & SplitTable;

/** What one range met. */
export interface TableAccount extends RowsAccount {
  readonly hasWeights: boolean;
}

/** The facts that a table's columns give of each set, or of each element. */
export function factsOf({ table }: { readonly table?: TableSchema }, side: Side, options: ReadOptions): SplitFact[] {
  if (!table) return [];
  const used = side === 'set' ? table.columns : table.layout === 'edges' ? [] : elementColumns(table, options);
  const names: SplitFact[] = side === 'set' ? ['weight', 'required', 'forbidden'] : ['demand', 'value'];
  return names.filter((name) => used.some(({ role }) => role === name));
}

/** Ranges can hold an id's rows against each other only where one column gives each fact. */
export function checkOneColumnEach(table: TableSchema): void {
  const role = (['required', 'forbidden'] as const).find((name) => columnsWith(table, name).length > 1);
  if (role) throw unsplittable(`several columns of ${role} sets`, 'join them into one', table.line);
}

export function idsOf(entities: Entities, names: readonly SplitFact[]): LocalIds {
  const { size: count, firstLines } = entities;
  const facts = names.map((name) => {
    const known = entities.known(name);
    const values = new Float64Array(count).map((_, id) => known?.of(id) ?? Number.NaN);
    const lines = new Int32Array(count).map(
      (_, id) => (Number.isNaN(values[id]) ? firstLines.data[id] : known?.lineOf(id)) ?? 0,
    );
    return { name, values, lines };
  });
  return { names: entities.ids.names(), count, facts };
}

export const tableFor = ({ table: schema, isInferred }: SplitTable, options: ReadOptions): Table =>
  new Table({ schema, inferRow: isInferred ? inferOddRow : undefined }, options);

export async function fillFromPieces(
  table: Table,
  reader: RowReader,
  { head }: SplitTable,
  pieces: readonly Piece[],
): Promise<void> {
  table.begin(head.firstRows, reader);
  const take = table.taking(reader);
  try {
    for (const piece of pieces) await scanBody(piece, head, table.schema, table.options, take);
  } catch (error) {
    if (!(error instanceof NoRowAbove || (error as Error).cause instanceof NoRowAbove)) throw error;
    const { line } = error as NoRowAbove;
    throw unsplittable('a row that depends on the one above it', `give every row its ids; or ${CONVERT}`, line);
  }
}

export const readerFor = (table: Table): RowReader =>
  table.schema.layout === 'pairs' ? new PairRows(table) : new EdgeRows(table);

export async function readTableRange(
  plan: LabelledTable,
  pieces: readonly Piece[],
  options: ReadOptions,
): Promise<LocalRecords<TableAccount>> {
  const table = tableFor(plan, options);
  await fillFromPieces(table, readerFor(table), plan, pieces);
  const { sets, elements } = table;
  return {
    items: table.items.view(),
    set: idsOf(sets, factsOf(plan, 'set', options)),
    element: idsOf(elements, factsOf(plan, 'element', options)),
    account: { ...table.account(), hasWeights: sets.known('weight') !== undefined },
  };
}

/**
 * The table as a reader of all its rows would have left it, but for the ids, from the accounts of its ranges in order.
 */
export function joinedTable(plan: SplitTable, accounts: readonly RowsAccount[]): Table {
  const table = new Table({ schema: plan.table, notes: plan.notes }, {});
  for (const account of accounts) table.takeAccount(account);
  table.finish();
  table.notes.add(...plan.notesOnParts);
  return table;
}

export function joinAccounts(plan: LabelledTable, accounts: readonly TableAccount[], options: ReadOptions): Account {
  const table = joinedTable(plan, accounts);
  const { notes } = table;
  const lacksWeights = columnWith(plan.table, 'weight') && !accounts.some(({ hasWeights }) => hasWeights);
  if (plan.problem === 'dominating-set') notes.add(DIRECTION_NOTE);
  if (!accounts.some(({ hasRows }) => hasRows)) notes.add(NO_ROWS);
  else if (lacksWeights && options.weights === undefined) notes.add(NO_WEIGHTS);
  return { notes: notes.all(), tables: { schemas: { input: table.wholeSchema() }, rowsLeftOut: table.rowsLeftOut } };
}
