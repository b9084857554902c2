// Whether a file whose ids are labels can be read in ranges, and how. `index.ts` reads them.
import { isUtf8 } from 'node:buffer';
import { SncCoverError } from '../../base/errors.ts';
import { option, phrase } from '../../base/phrase.ts';
import type { Role, TableSchema } from '../../model/schema.ts';
import { type Chunks, chunksOf, Lookahead } from '../input/chunks.ts';
import { isGzip } from '../input/compression.ts';
import { byteOrderMarkLength, wideEncodingOf } from '../input/encoding.ts';
import { Input } from '../input/input.ts';
import { wholeLinesLength } from '../input/whole-lines.ts';
import type { ReadOptions } from '../options.ts';
import { identify, REGISTRY } from '../registry.ts';
import { type Fetch, HEAD_BYTES, offsetAfterLines } from '../split.ts';
import { formatOf } from '../tables/cells/grid.ts';
import { isRule } from '../tables/cells/row.ts';
import { textGrid } from '../tables/cells/text-grid.ts';
import { quoteColumn } from '../tables/faults.ts';
import { planInput, problemOf } from '../tables/read.ts';
import { ROLES } from '../tables/roles.ts';
import { type LabelledPlan, type Reading, readStretch } from './index.ts';
import { CONVERT, countUtf8Lines, unsplittable } from './range.ts';
import { planSnap, seemsSnap } from './snap.ts';
import type { LabelledTable } from './table.ts';

/** The roles that ranges can judge. Any other needs all of a set's rows in one place, or makes another problem. */
const SPLIT_ROLES: readonly Role[] = [
  'set',
  'element',
  'file',
  'source',
  'target',
  'weight',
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

/** `head` holds the first bytes of `text`, as they are stored. */
async function planTable(text: Lookahead, head: Buffer, options: ReadOptions): Promise<LabelledTable> {
  const grid = await textGrid(text);
  const { schema: table, notes = [] } = await planInput(grid, options);
  checkSplits(table);
  const format = formatOf(grid, table);
  const problem = problemOf(table, format, options);
  const layout = table.layout === 'pairs' ? 'pairs' : problem === 'dominating-set' ? 'neighbours' : 'edges';
  const [{ below, ...first }] = grid.candidatesAt(table.line, [table.delimiter as string]);
  const firstRows = [first, ...below.filter(({ cells }) => !isRule(cells))].slice(0, Math.max(1, table.header.length));
  const headLines = table.header.length === 0 ? table.line - 1 : firstRows[firstRows.length - 1].line;
  const bodyOffset = offsetAfterLines(head, headLines);
  if (bodyOffset === undefined || firstRows.some(({ cells }) => cells.some((cell) => /[\r\n]/.test(cell)))) {
    throw unsplittable('a header that does not end with its line', CONVERT, table.line);
  }
  const plan = { format, problem, layout, bodyOffset, headLines, table, firstRows, notes } as const;
  if (JSON.stringify(plan).length > MAX_PLAN_BYTES) throw unsplittable('a very wide table', CONVERT, table.line);
  return plan;
}

/** The file's bytes, fetched only as far as they are read. */
async function* piecewise(size: number, fetch: Fetch): Chunks {
  for (let from = 0; from < size; from += HEAD_BYTES) yield* chunksOf(fetch(from, Math.min(size, from + HEAD_BYTES)));
}

/** Ranges are cut at LF and read as UTF-8. */
function isPlainText(head: Buffer, { encoding = 'utf-8' }: ReadOptions): boolean {
  if (isGzip(head) || wideEncodingOf(head) || !/^utf-?8$/i.test(encoding)) return false;
  return isUtf8(head.subarray(0, wholeLinesLength(head))) && !/\r[^\n]/.test(head.toString('latin1'));
}

async function planReading(input: Input, head: Buffer, options: ReadOptions): Promise<Reading | undefined> {
  const format = await identify(input, options);
  const split = format && REGISTRY[format].split;
  if (split === 'table') return input.isRewritten ? undefined : planTable(await input.text(), head, options);
  if (format && split !== 'edge-list') return undefined;
  const { sample, allowsText } = await input.numericFile(format);
  if (input.isRewritten || !(format || seemsSnap(sample, options))) return undefined;
  return planSnap({ head, content: head.subarray(byteOrderMarkLength(head)), sample }, allowsText, options);
}

/** The pairs or edges in each byte of the body's start. One that ends inside a quoted cell counts by its lines. */
async function rowsPerByte(plan: Reading, head: Buffer, options: ReadOptions): Promise<number> {
  const body = head.subarray(plan.bodyOffset, wholeLinesLength(head));
  const stretch = { text: chunksOf(body), bytes: body.length, linesBefore: plan.headLines, isFirst: true };
  const rows = await readStretch(plan, stretch, options).then(
    ({ items }) => items.length / 2,
    (error) => (error instanceof SncCoverError ? countUtf8Lines(chunksOf(body)) : Promise.reject(error)),
  );
  return rows / Math.max(1, body.length);
}

/**
 * The plan for a file of `size` bytes; undefined if it is in another format. It throws what is wrong with the file's
 * start, or why such a table does not split. The options that change an instance once it is read are the caller's.
 */
export async function planLabelled(
  size: number,
  fetch: Fetch,
  options: ReadOptions,
): Promise<LabelledPlan | undefined> {
  const bytes = new Lookahead(piecewise(size, fetch));
  try {
    const head = await bytes.peek(HEAD_BYTES);
    const reading = isPlainText(head, options)
      ? await planReading(new Input(bytes, size, options), head, options)
      : undefined;
    return reading && { ...reading, size, likelyRows: Math.ceil(size * (await rowsPerByte(reading, head, options))) };
  } finally {
    await bytes.close();
  }
}
