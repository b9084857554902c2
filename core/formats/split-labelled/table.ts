// A table of pairs or of edges, range by range. Every range follows one schema, with the reader of a whole table.
import { type Note, NoteList } from '../../base/notes.ts';
import type { TablesRead } from '../../model/reading.ts';
import { columnWith, type SchemaRow, type TableSchema } from '../../model/schema.ts';
import { DIRECTION_NOTE } from '../build.ts';
import type { ReadOptions } from '../options.ts';
import { CsvSplitter, UnclosedQuote } from '../tables/cells/csv.ts';
import type { TextRow } from '../tables/cells/row.ts';
import { inferOddRow } from '../tables/infer/index.ts';
import { EdgeRows } from '../tables/reader/edges.ts';
import { NO_ROWS, NO_WEIGHTS } from '../tables/reader/instance.ts';
import { PairRows } from '../tables/reader/pairs.ts';
import { NoRowAbove, Table } from '../tables/reader/table.ts';
import { CONVERT, type Labelled, type LocalIds, type LocalRecords, type Stretch, unsplittable } from './range.ts';

export interface LabelledTable extends Labelled {
  readonly table: TableSchema;
  /** The header's rows; without a header, the first row of data. */
  readonly firstRows: readonly TextRow[];
  /** What inference noted. */
  readonly notes: readonly Note[];
}

/** What one range met. */
export interface TableAccount {
  readonly notes: readonly Note[];
  readonly rows: readonly SchemaRow[];
  readonly rowsLeftOut: number;
  readonly hasSets: boolean;
  readonly hasWeights: boolean;
  /** The note on its last row, if that lacks cells. It counts only at the end of the file. */
  readonly shortRow?: Note;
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

export async function readTableRange(
  plan: LabelledTable,
  stretch: Stretch,
  options: ReadOptions,
): Promise<LocalRecords<TableAccount>> {
  const { table: schema, firstRows } = plan;
  const table = new Table({ schema, inferRow: inferOddRow }, options);
  const reader = schema.layout === 'pairs' ? new PairRows(table) : new EdgeRows(table);
  table.begin(firstRows, reader);
  try {
    await new CsvSplitter(schema.delimiter as string, table.taking(reader), stretch.linesBefore + 1).read(stretch.text);
  } catch (error) {
    if (error instanceof UnclosedQuote) throw unsplittable('a quote that its line does not close', CONVERT, error.line);
    if (!(error instanceof NoRowAbove) || stretch.isFirst) throw error;
    throw unsplittable('a row that depends on the one above it', `give every row its ids; or ${CONVERT}`, error.line);
  }
  const { sets, elements, rowsLeftOut, notes } = table;
  const found = {
    hasSets: sets.size > 0,
    hasWeights: sets.known('weight') !== undefined,
    shortRow: table.shortRowNote(),
  };
  return {
    items: table.items.view(),
    set: { names: sets.ids.names(), count: sets.size, weights: columnWith(schema, 'weight') && weightsOf(table) },
    element: { names: elements.ids.names(), count: elements.size },
    account: { notes: notes.all(), rows: table.wholeSchema().rows, rowsLeftOut, ...found },
  };
}

/** What a reader of the whole table would have said, from the accounts of its ranges in order. */
export function joinAccounts(
  plan: LabelledTable,
  accounts: readonly TableAccount[],
): { notes: Note[]; tables: TablesRead } {
  const notes = new NoteList().add(...plan.notes, ...accounts.flatMap((account) => account.notes));
  const last = accounts.findLast(({ hasSets }) => hasSets);
  if (last?.shortRow) notes.add(last.shortRow);
  if (plan.problem === 'dominating-set') notes.add(DIRECTION_NOTE);
  if (!last) notes.add(NO_ROWS);
  else if (columnWith(plan.table, 'weight') && !accounts.some(({ hasWeights }) => hasWeights)) notes.add(NO_WEIGHTS);
  const rows = [...new Map(accounts.flatMap((account) => account.rows).map((row) => [row.label, row])).values()];
  const rowsLeftOut = accounts.reduce((sum, account) => sum + account.rowsLeftOut, 0);
  return { notes: notes.all(), tables: { schemas: { input: { ...plan.table, rows } }, rowsLeftOut } };
}
