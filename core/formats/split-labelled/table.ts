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
import { NO_ROWS, NO_WEIGHTS } from '../tables/reader/instance.ts';
import { PairRows } from '../tables/reader/pairs.ts';
import { NoRowAbove, type RowReader, type RowsAccount, Table } from '../tables/reader/table.ts';
import {
  CONVERT,
  forEachUtf8Block,
  type Labelled,
  type LocalIds,
  type LocalRecords,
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

function weightsOf({ sets }: Table): LocalIds['weights'] {
  const known = sets.known('weight');
  const firstLines = sets.firstLines.view();
  const values = Float64Array.from(firstLines, (_, set) => known?.of(set) ?? Number.NaN);
  return {
    values,
    lines: firstLines.map((line, set) => (Number.isNaN(values[set]) ? line : (known?.lineOf(set) ?? 0))),
  };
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
    set: { names: sets.ids.names(), count: sets.size, weights: columnWith(schema, 'weight') && weightsOf(table) },
    element: { names: elements.ids.names(), count: elements.size },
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
