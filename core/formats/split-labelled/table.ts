// A table of pairs or of edges, range by range. The rows go through the same readers as those of a whole table.
import { IntList } from '../../base/arrays.ts';
import { InputError } from '../../base/errors.ts';
import { GRAPH_PROBLEMS } from '../build.ts';
import { chooseProblem } from '../faults.ts';
import { Lookahead } from '../input/chunks.ts';
import type { Sample } from '../numeric/sample.ts';
import type { ReadOptions } from '../options.ts';
import { offsetAfterLines } from '../split.ts';
import { csvGrid } from '../tables/csv.ts';
import { forEachRow } from '../tables/csv-rows.ts';
import { EdgeRows } from '../tables/edge-rows.ts';
import { findLayout } from '../tables/find-layout.ts';
import type { Cells, Grid, Opening } from '../tables/grid.ts';
import { columnName, type Layout, type LayoutOf, ROLES, type Role } from '../tables/layout.ts';
import { PairRows } from '../tables/pair-rows.ts';
import { isTotalLabel } from '../tables/row-kinds.ts';
import { AccountingTable, type TableAccount } from './account.ts';
import { CONVERT, type Labelled, type LocalIds, type LocalRecords, type Stretch, unsplittable } from './range.ts';

export interface LabelledTable extends Labelled {
  readonly table: LayoutOf<'pairs'> | LayoutOf<'edges'>;
  /** The first row as it is written, since files that were joined repeat it. */
  readonly firstRow: Cells;
}

/** The roles that ranges can judge. Any other needs all of a set's rows in one place, or makes another problem. */
const ID_ROLES: readonly Role[] = ['set', 'element', 'file', 'source', 'target'];
const IDLE_ROLES: readonly Role[] = ['spareValue', 'unused', 'label', 'ignored', 'capacity', 'budget', 'blank'];
const SPLIT_ROLES: readonly Role[] = [...ID_ROLES, 'weight', 'filter', ...IDLE_ROLES];

/** A plan travels with every Lambda's input. */
const MAX_LAYOUT_BYTES = 2 ** 13;

function checkSplits(layout: Layout): asserts layout is LabelledTable['table'] {
  const { kind, roles, header } = layout;
  if (kind !== 'pairs' && kind !== 'edges') throw unsplittable('a table with no row for each pair or edge', CONVERT);
  if (JSON.stringify(layout).length > MAX_LAYOUT_BYTES) throw unsplittable('a very wide table', CONVERT, header.line);
  const column = roles.findIndex((role) => !SPLIT_ROLES.includes(role) && !(role === 'flag' && kind === 'edges'));
  if (column < 0) return;
  const name = columnName(header, column);
  const remedy = `--ignore-columns ${name} leaves it out, and ${CONVERT}`;
  throw unsplittable(`the column ${name} (${ROLES[roles[column]]})`, remedy, header.line);
}

/** `head` holds the first bytes of `text`, as they are stored. */
export async function planTable(
  text: Lookahead,
  { head, sample }: { readonly head: Buffer; readonly sample: Sample },
  options: ReadOptions,
): Promise<LabelledTable> {
  const grid = await csvGrid(text);
  const { opening, layout: table } = findLayout(grid, options, { text: sample.words.join(' '), line: sample.line });
  checkSplits(table);
  const format = grid.format(opening);
  const problem = chooseProblem(format, table.kind === 'edges' ? GRAPH_PROBLEMS : ['set-cover'], options.problem);
  const layout = table.kind === 'pairs' ? 'pairs' : problem === 'dominating-set' ? 'neighbours' : 'edges';
  const { headerRows } = table;
  const headLines = headerRows > 1 ? opening.preview()[headerRows - 2].line : opening.line - 1 + headerRows;
  const bodyOffset = offsetAfterLines(head, headLines);
  if (bodyOffset === undefined || opening.cells.some((cell) => /[\r\n]/.test(cell))) {
    throw unsplittable('a header that does not end with its line', CONVERT, opening.line);
  }
  return { format, problem, layout, bodyOffset, headLines, table, firstRow: opening.cells };
}

/** A range's rows, below a copy of the header. */
function gridOf({ table, firstRow }: LabelledTable, { text, linesBefore }: Stretch): [Grid, Opening] {
  const { line, delimiter } = table.header;
  const opening = { cells: firstRow, line, delimiter, above: [], preview: () => [] };
  const placed = (error: unknown): unknown => {
    if (!(error instanceof InputError) || error.line === undefined) return error;
    const at = linesBefore + error.line;
    if (!error.reason.endsWith('a closing quote')) return new InputError(error.reason, { line: at });
    return unsplittable('a quote that its line does not close', CONVERT, at);
  };
  const grid: Grid = {
    format: () => 'csv',
    openings: [opening],
    async forEachRow(_, take) {
      for (let row = 0; row < table.headerRows; row++) take(firstRow, line);
      let isTaking = false;
      // The rows' own errors have their lines already; the parser counts from the range's start.
      await forEachRow(new Lookahead(text), { line: 1, delimiter }, (cells, lineInRange) => {
        isTaking = true;
        take(cells, linesBefore + lineInRange);
        isTaking = false;
      }).catch((error) => {
        throw isTaking ? error : placed(error);
      });
      return [];
    },
  };
  return [grid, opening];
}

/** A blank id repeats the one above it, and the row above tells a total from a set of that name. */
function needsRowAbove(layout: LabelledTable['table'], cells: Cells): boolean {
  const cellOf = (role: Role): string => cells[layout.roles.indexOf(role)] ?? '';
  const id = cellOf(layout.kind === 'edges' ? 'source' : 'set');
  if (id === '' || isTotalLabel(id)) return true;
  return layout.kind === 'pairs' && layout.repeatsElements === true && cellOf('element') === '';
}

function weightsOf({ sets }: AccountingTable, firstLines: Int32Array): LocalIds['weights'] {
  const known = sets.known('weight');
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
  const { table: layout } = plan;
  const table = new AccountingTable(layout, options);
  const rows = layout.kind === 'pairs' ? new PairRows(table, layout) : new EdgeRows(table, layout);
  const { sets, elements } = table;
  const firstLines = layout.roles.includes('weight') ? new IntList() : undefined;
  let hasRowAbove = stretch.isFirst;
  await table.readRows(...gridOf(plan, stretch), (cells, line) => {
    if (!hasRowAbove && needsRowAbove(layout, cells)) {
      throw unsplittable('a row that depends on the one above it', `give every row its ids; or ${CONVERT}`, line);
    }
    hasRowAbove = true;
    rows.take(cells, line);
    table.witness(cells, line);
    while (firstLines && firstLines.length < sets.ids.size) firstLines.push(line);
  });
  return {
    items: table.items.view(),
    set: { names: sets.ids.names(), count: sets.ids.size, weights: firstLines && weightsOf(table, firstLines.view()) },
    element: { names: elements.ids.names(), count: elements.ids.size },
    account: table.account(),
  };
}
