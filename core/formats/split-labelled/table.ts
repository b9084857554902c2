// A table of pairs or of edges, range by range. Every range follows one schema, with the reader of a whole table.
import type { Note } from '../../base/notes.ts';
import type { TablesRead } from '../../model/reading.ts';
import { columnWith, type TableSchema } from '../../model/schema.ts';
import { DIRECTION_NOTE } from '../build.ts';
import type { ReadOptions } from '../options.ts';
import { CsvSplitter, UnclosedQuote } from '../tables/cells/csv.ts';
import type { TextRow } from '../tables/cells/row.ts';
import { inferOddRow } from '../tables/infer/index.ts';
import { EdgeRows } from '../tables/reader/edges.ts';
import type { Entities } from '../tables/reader/entities.ts';
import { NO_ROWS, NO_WEIGHTS } from '../tables/reader/instance.ts';
import { PairRows } from '../tables/reader/pairs.ts';
import { elementColumns, NoRowAbove, type RowReader, type RowsAccount, Table } from '../tables/reader/table.ts';
import {
  CONVERT,
  forEachUtf8Block,
  type Labelled,
  type LocalIds,
  type LocalRecords,
  type SplitFact,
  type Stretch,
  unsplittable,
} from './range.ts';

export interface LabelledTable extends Labelled {
  readonly table: TableSchema;
  /** The header's rows; without a header, the first row of data. */
  readonly firstRows: readonly TextRow[];
  /** What inference noted. */
  readonly notes: readonly Note[];
}

/** What one range met. */
export interface TableAccount extends RowsAccount {
  readonly hasWeights: boolean;
}

/** The facts that a file's columns give of each set, or of each element. */
export function factsOf(
  { table }: { readonly table?: TableSchema },
  side: 'set' | 'element',
  options: ReadOptions,
): SplitFact[] {
  if (!table) return [];
  if (side === 'set') return columnWith(table, 'weight') ? ['weight'] : [];
  const used = table.layout === 'pairs' ? elementColumns(table, options) : [];
  return (['demand', 'value'] as const).filter((name) => used.some(({ role }) => role === name));
}

function idsOf(entities: Entities, names: readonly SplitFact[]): LocalIds {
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

export async function fillFromRange(
  table: Table,
  reader: RowReader,
  plan: LabelledTable,
  stretch: Stretch,
): Promise<void> {
  const { table: schema, firstRows } = plan;
  table.begin(firstRows, reader);
  try {
    const splitter = new CsvSplitter(schema.delimiter as string, table.taking(reader), stretch.linesBefore + 1);
    await forEachUtf8Block(stretch.text, (block) => splitter.push(block));
    splitter.end();
  } catch (error) {
    if (error instanceof UnclosedQuote) throw unsplittable('a quote that its line does not close', CONVERT, error.line);
    if (!(error instanceof NoRowAbove) || stretch.isFirst) throw error;
    throw unsplittable('a row that depends on the one above it', `give every row its ids; or ${CONVERT}`, error.line);
  }
}

export async function readTableRange(
  plan: LabelledTable,
  stretch: Stretch,
  options: ReadOptions,
): Promise<LocalRecords<TableAccount>> {
  const { table: schema } = plan;
  const table = new Table({ schema, inferRow: options.schemas?.input ? undefined : inferOddRow }, options);
  await fillFromRange(table, schema.layout === 'pairs' ? new PairRows(table) : new EdgeRows(table), plan, stretch);
  const { sets, elements } = table;
  return {
    items: table.items.view(),
    set: idsOf(sets, factsOf(plan, 'set', options)),
    element: idsOf(elements, factsOf(plan, 'element', options)),
    account: { ...table.account(), hasWeights: sets.known('weight') !== undefined },
  };
}

/** What a reader of the whole table would have said, from the accounts of its ranges in order. */
export function joinAccounts(
  plan: LabelledTable,
  accounts: readonly TableAccount[],
): { notes: Note[]; tables: TablesRead } {
  const table = new Table({ schema: plan.table, notes: plan.notes }, {});
  const { notes } = table;
  for (const account of accounts) table.takeAccount(account);
  table.finish();
  if (plan.problem === 'dominating-set') notes.add(DIRECTION_NOTE);
  if (!accounts.some(({ hasRows }) => hasRows)) notes.add(NO_ROWS);
  else if (columnWith(plan.table, 'weight') && !accounts.some(({ hasWeights }) => hasWeights)) notes.add(NO_WEIGHTS);
  return { notes: notes.all(), tables: { schemas: { input: table.wholeSchema() }, rowsLeftOut: table.rowsLeftOut } };
}
