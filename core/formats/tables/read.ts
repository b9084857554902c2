// Reads a table in two steps: `findLayout` decides from its head what each column is, then the rows are read.
import type { Instance } from '../../model/instance.ts';
import { GRAPH_PROBLEMS } from '../build.ts';
import { chooseProblem } from '../faults.ts';
import type { Lookahead } from '../input/chunks.ts';
import type { Sample } from '../numeric/sample.ts';
import type { ReadOptions } from '../options.ts';
import { TripRows } from '../sites/trip-rows.ts';
import { csvGrid } from './csv.ts';
import { asksForGraph } from './edge-columns.ts';
import { EdgeRows } from './edge-rows.ts';
import { type Found, findLayout } from './find-layout.ts';
import { refuseDirection } from './graph.ts';
import type { Grid, TakeRow } from './grid.ts';
import { matrixGraph } from './matrix-graph.ts';
import { MatrixRows } from './matrix-rows.ts';
import { PairRows } from './pair-rows.ts';
import { Table } from './table.ts';
import { coverInstance, withAccount } from './table-instance.ts';

async function readRows(grid: Grid, { opening, layout }: Found, table: Table): Promise<Instance> {
  const { options } = table;
  const format = grid.format(opening);
  const readWith = (rows: { take: TakeRow }): Promise<void> => table.readRows(grid, opening, rows.take.bind(rows));
  const isGraph =
    layout.kind !== 'pairs' && (asksForGraph(options) || (layout.kind === 'edges' && options.within === undefined));
  const problem = chooseProblem(format, isGraph ? GRAPH_PROBLEMS : ['set-cover'], options.problem);
  if (layout.kind === 'edges' && isGraph) {
    const rows = new EdgeRows(table, layout);
    await readWith(rows);
    return rows.instance(format, problem);
  }
  if (layout.kind !== 'edges' && !isGraph) refuseDirection(table);
  if (layout.kind === 'points') return (await import('../sites/read.ts')).readSites(grid, opening, table);
  const rows =
    layout.kind === 'pairs'
      ? new PairRows(table, layout)
      : layout.kind === 'matrix'
        ? new MatrixRows(table, layout)
        : new TripRows(table, options.within ?? 0);
  await readWith(rows);
  rows.finish();
  return isGraph ? matrixGraph(table, format, problem) : coverInstance(table, format);
}

/** The instance in a table whose layout is found. */
export async function readFound(grid: Grid, found: Found, options: ReadOptions): Promise<Instance> {
  const table = new Table(found.layout, options);
  return withAccount(await readRows(grid, found, table), table);
}

/** Reads pairs, a matrix, an edge list or coordinates from delimited text. */
export async function readTable(text: Lookahead, sample: Sample, options: ReadOptions): Promise<Instance> {
  const grid = await csvGrid(text);
  return readFound(grid, findLayout(grid, options, { text: sample.words.join(' '), line: sample.line }), options);
}
