// Reads a table in two steps: its schema is inferred or given, and then the rows are read strictly by that.
import { badOption } from '../../base/errors.ts';
import { option, phrase } from '../../base/phrase.ts';
import type { Instance, Problem } from '../../model/instance.ts';
import { isMatrix, type TableSchema } from '../../model/schema.ts';
import { GRAPH_PROBLEMS, isGraphProblem } from '../build.ts';
import { chooseProblem } from '../faults.ts';
import type { ReadOptions } from '../options.ts';
import { formatOf, type Grid } from './cells/grid.ts';
import { describeTable, withTable } from './describe.ts';
import { inferInput } from './infer/index.ts';
import { planFor } from './plan.ts';
import { matrixGraph } from './reader/adjacency.ts';
import { EdgeRows } from './reader/edges.ts';
import { constraintsOf, coverInstance, NO_ROWS } from './reader/instance.ts';
import { MatrixRows } from './reader/matrix.ts';
import { PairRows } from './reader/pairs.ts';
import { withSetColumns } from './reader/rules.ts';
import { type Plan, type RowReader, Table } from './reader/table.ts';
import { TripRows } from './reader/trips.ts';

export const planInput = (grid: Grid, options: ReadOptions): Promise<Plan> =>
  planFor('input', grid, options, () => inferInput(grid, options));

export function problemOf({ layout }: TableSchema, format: string, { problem, directed }: ReadOptions): Problem {
  const isGraph = layout === 'edges' || (isMatrix(layout) && isGraphProblem(problem));
  const chosen = chooseProblem(format, isGraph ? GRAPH_PROBLEMS : ['set-cover'], problem);
  if (!directed || isGraph || layout === 'trips') return chosen;
  throw badOption(phrase`${option('directed')} is for the edges of a graph, and this table has none`);
}

/** Hands a table's rows to the reader of its layout. */
export type Fill = (table: Table, reader: RowReader) => Promise<void>;

async function readRows(format: string, table: Table, fill: Fill): Promise<Instance> {
  const { layout } = table.schema;
  const problem = problemOf(table.schema, format, table.options);
  if (layout === 'points') return (await import('../sites/read.ts')).readSites(table, format, fill);
  if (layout === 'edges') {
    const edges = new EdgeRows(table);
    await fill(table, edges);
    edges.finish(problem);
    return edges.instance(format, problem);
  }
  const rows =
    layout === 'pairs' ? new PairRows(table) : layout === 'trips' ? new TripRows(table) : new MatrixRows(table);
  await fill(table, rows);
  rows.finish();
  return problem === 'set-cover' ? coverInstance(table, format) : matrixGraph(table, format, problem);
}

export async function readByPlan(grid: Grid, plan: Plan, options: ReadOptions): Promise<Instance> {
  const table = new Table(plan, options);
  const instance = await readRows(formatOf(grid, plan.schema), table, (filled, reader) => filled.read(grid, reader));
  const { schema, sets, elements } = table;
  const [down, across] = schema.layout === 'element-matrix' ? [elements, sets] : [sets, elements];
  if (down.size === 0) table.notes.add(NO_ROWS);
  const constrained = withSetColumns({ ...instance, ...constraintsOf(table) }, table);
  return withTable(describeTable(constrained, schema, options, across), 'input', table);
}

/** Reads pairs, a matrix, an edge list or coordinates. */
export const readTable = async (grid: Grid, options: ReadOptions): Promise<Instance> =>
  readByPlan(grid, await planInput(grid, options), options);
