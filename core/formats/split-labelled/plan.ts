// Whether an input whose ids are labels can be read in ranges, and how. `program.ts` reads them.
import { option, phrase } from '../../base/phrase.ts';
import type { Role, TableSchema } from '../../model/schema.ts';
import { type Input, withInput } from '../input/input.ts';
import { noParts, partsIn } from '../input/markers.ts';
import { CONVERT, type Piece, unsplittable } from '../input/pieces.ts';
import { isFolder, type Stored } from '../input/stored.ts';
import type { ReadOptions } from '../options.ts';
import { identify, REGISTRY } from '../registry.ts';
import { isTableOfRecords } from '../sniff.ts';
import { headOf } from '../tables/body.ts';
import { formatOf, type Grid } from '../tables/cells/grid.ts';
import { quoteColumn } from '../tables/faults.ts';
import { openGrid } from '../tables/open.ts';
import { holdsParts, notesOnParts, partsGrid } from '../tables/parts.ts';
import { planInput, problemOf } from '../tables/read.ts';
import type { Plan } from '../tables/reader/table.ts';
import { ROLES } from '../tables/roles.ts';
import type { LocalRecords } from './range.ts';
import { type LabelledSnap, planSnap, readSnapRange, type SnapAccount, seemsSnap } from './snap.ts';
import { checkOneColumnEach, type LabelledTable, readTableRange, type SplitTable, type TableAccount } from './table.ts';

/** How a labelled input splits. Small, plain JSON. */
export type LabelledPlan = LabelledTable | LabelledSnap;

/** The roles that ranges can judge. Any other needs all of a set's rows in one place, or makes another problem. */
const SPLIT_ROLES: readonly Role[] = [
  'set',
  'element',
  'file',
  'source',
  'target',
  'weight',
  'required',
  'forbidden',
  'filter',
  'value',
  'demand',
  'unused',
  'empty',
];

/** A plan travels with every Lambda's input. */
const MAX_PLAN_BYTES = 2 ** 15;

function checkSplits({ layout, columns, line }: TableSchema): void {
  if (layout !== 'pairs' && layout !== 'edges')
    throw unsplittable('a table with no row for each pair or edge', CONVERT);
  const column = columns.find(({ role }) => !SPLIT_ROLES.includes(role));
  if (!column) return;
  const name = quoteColumn(column);
  const remedy = phrase`${option('ignoreColumns', name)} leaves it out, and ${CONVERT}`;
  throw unsplittable(`the column ${name} (${ROLES[column.role].meaning})`, remedy, line);
}

export async function splitTable(
  stored: Stored,
  grid: Grid,
  { schema, notes = [], inferRow }: Plan,
): Promise<SplitTable> {
  checkOneColumnEach(schema);
  const head = await headOf(grid, schema);
  return {
    table: schema,
    head,
    isInferred: inferRow !== undefined,
    notes,
    notesOnParts: notesOnParts(partsIn(stored)),
  };
}

async function planTable(stored: Stored, grid: Grid, options: ReadOptions): Promise<LabelledTable> {
  const reading = await planInput(grid, options);
  const { schema } = reading;
  checkSplits(schema);
  const format = formatOf(grid, schema);
  const problem = problemOf(schema, format, options);
  const layout = schema.layout === 'pairs' ? 'pairs' : problem === 'dominating-set' ? 'neighbours' : 'edges';
  const plan = { format, problem, layout, ...(await splitTable(stored, grid, reading)) } as const;
  if (JSON.stringify(plan).length > MAX_PLAN_BYTES) throw unsplittable('a very wide table', CONVERT, schema.line);
  return plan;
}

async function planFile(stored: Stored, input: Input, options: ReadOptions): Promise<LabelledPlan | undefined> {
  const format = await identify(input, options);
  const split = format && REGISTRY[format].split;
  if (format === 'json' && isTableOfRecords(await input.start(), options))
    return planTable(stored, await openGrid(input, 'json', options), options);
  if (split === 'table') {
    const kind = format === 'parquet' || format === 'jsonl' ? format : 'text';
    return input.isRewritten ? undefined : planTable(stored, await openGrid(input, kind, options), options);
  }
  if (format && split !== 'edge-list') return undefined;
  const file = await input.numericFile(format);
  return input.isRewritten || !(format || seemsSnap(file.sample, options)) ? undefined : planSnap(file);
}

/**
 * Undefined if the input is in another format. It throws what is wrong with the input's start, or why such a table does
 * not split. The options that change an instance once it is read are the caller's.
 */
export async function planLabelled(stored: Stored, options: ReadOptions): Promise<LabelledPlan | undefined> {
  if (!isFolder(stored)) return withInput(stored, options, (input) => planFile(stored, input, options));
  if (!(await holdsParts(stored, options))) throw noParts();
  return planTable(stored, await partsGrid(stored, options), options);
}

export type RangeAccount = TableAccount | SnapAccount;

export const readPieces = (
  plan: LabelledPlan,
  pieces: readonly Piece[],
  options: ReadOptions,
): Promise<LocalRecords<RangeAccount>> =>
  plan.table ? readTableRange(plan, pieces, options) : readSnapRange(plan, pieces, options);
