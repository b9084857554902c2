// The files of a folder as the parts of one table, as Spark, Athena and DuckDB export it.
import { unlessOurs } from '../../base/errors.ts';
import { guess, type Note } from '../../base/notes.ts';
import { inFile, mismatch, quote } from '../faults.ts';
import { withInput } from '../input/input.ts';
import { hasMarker, partsIn } from '../input/markers.ts';
import { wholePiece } from '../input/pieces.ts';
import type { Part, StoredFolder } from '../input/stored.ts';
import type { ReadOptions } from '../options.ts';
import { checkColumns, checkKind, headOf, scanBody, unlikeColumns } from './body.ts';
import { type Grid, gridOfHead, SAMPLE_ROWS, type Start } from './cells/grid.ts';
import { Row, type TextRow } from './cells/row.ts';
import { namesIds } from './infer/index.ts';
import { kindOf, kindOfGrid, kindOfPart, openGrid } from './open.ts';

const FORMATS_OF_PARTS: readonly (string | undefined)[] = ['csv', 'tsv', 'jsonl', 'parquet'];
/** The sample comes from this many parts at most, however few rows they have. */
const SAMPLED_PARTS = 200;

/** Undefined if the part is empty. */
const withPart = <Result>(
  part: Part,
  options: ReadOptions,
  use: (grid: Grid) => Promise<Result>,
): Promise<Result | undefined> =>
  inFile(part.name, () =>
    withInput(part, options, async (input) => {
      const kind = await kindOfPart(input);
      return kind && use({ ...(await openGrid(input, kind, options)), part: part.id });
    }),
  );

/** Shows `visit` the first parts that are not empty, until it says that it has enough rows. */
async function sampleParts(
  parts: readonly Part[],
  first: Grid,
  options: ReadOptions,
  visit: (grid: Grid) => Promise<number>,
): Promise<void> {
  let rows = 0;
  for (const [seen, part] of parts.entries()) {
    if (rows >= SAMPLE_ROWS || (seen >= SAMPLED_PARTS && rows > 1)) return;
    await withPart(part, options, async (grid) => {
      checkKind(kindOfGrid(grid), kindOfGrid(first), first.part);
      rows = await visit(grid);
    });
  }
}

/** Each part starts with the same header, which the sample has once. */
async function sampleText(parts: readonly Part[], first: Grid, start: Start, options: ReadOptions): Promise<TextRow[]> {
  let rows: TextRow[] = [];
  let headed: string | undefined;
  await sampleParts(parts, first, options, async (grid) => {
    const own = await grid.sample(start);
    const repeatsHeader = start.header.length > 0 && rows.length > 0 && own.length > 0;
    if (repeatsHeader) checkColumns(own[0].cells, rows[0].cells, headed, own[0].line);
    if (rows.length === 0) headed = grid.part;
    rows = rows.concat(repeatsHeader ? own.slice(start.header.length) : own);
    return rows.length;
  });
  return rows.slice(0, SAMPLE_ROWS);
}

/** JSON leaves out a key that is null throughout a part, so there the part with the most keys names the columns. */
async function sampleRecords(parts: readonly Part[], first: Grid, options: ReadOptions): Promise<Omit<Grid, 'scan'>> {
  let { names = [], part } = first;
  const records: { names: readonly string[]; row: TextRow }[] = [];
  await sampleParts(parts, first, options, async (grid) => {
    const own = grid.names ?? [];
    if (first.format === 'parquet') checkColumns(own, names, part);
    else if (own.some((name) => !names.includes(name))) {
      if (names.some((name) => !own.includes(name))) throw unlikeColumns(own, names, part);
      [names, part] = [own, grid.part];
    }
    for (const row of (await grid.sample({ line: 1, header: [] })).slice(1)) records.push({ names: own, row });
    return records.length;
  });
  const rows = records.slice(0, SAMPLE_ROWS).map(({ names: own, row }) => ({
    cells: own === names ? row.cells : names.map((name) => row.cells[own.indexOf(name)] ?? ''),
    line: row.line,
  }));
  return { ...gridOfHead([{ cells: names, line: 1 }, ...rows]), format: first.format, names, part };
}

/** The first part with a few lines, or else the one with the most. */
async function firstFilled(parts: readonly Part[], options: ReadOptions): Promise<Grid | undefined> {
  let first: Grid | undefined;
  for (const part of parts) {
    const grid = await withPart(part, options, async (opened) => opened);
    if (grid && grid.firstLines.length > (first?.firstLines.length ?? 0)) first = grid;
    if (first?.names || (first?.firstLines.length ?? 0) > 2) break;
  }
  return first;
}

export function notesOnParts(parts: readonly Part[]): Note[] {
  const keyed = parts.find(({ id }) => /=.*\//.test(id));
  return keyed ? [guess('partitions', `The names of folders, as in ${quote(keyed.id)}, are not read as columns.`)] : [];
}

export async function partsGrid(folder: StoredFolder, options: ReadOptions): Promise<Grid> {
  const parts = partsIn(folder);
  const first = await firstFilled(parts, options);
  if (!first) throw mismatch('a folder with no data', 'the parts of a table');
  const sampled = first.names
    ? await sampleRecords(parts, first, options)
    : { ...first, sample: (start: Start) => sampleText(parts, first, start, options) };
  const grid: Grid = {
    ...sampled,
    async scan(start, take) {
      const head = await headOf(grid, start);
      for (const row of head.firstRows.slice(0, start.header.length)) take(new Row().setTo(row));
      for (const part of parts) await scanBody(wholePiece(part), head, start, options, take);
      return notesOnParts(parts);
    },
  };
  return grid;
}

/** Whether every file starts with one line, so that they may be parts. A folder of sets seldom gets past the second. */
async function startAlike(parts: readonly Part[], options: ReadOptions): Promise<boolean> {
  const lines = new Set<string>();
  for (const part of parts.slice(0, SAMPLED_PARTS)) {
    const first = await withPart(part, options, async ({ firstLines }) => firstLines[0]);
    if (first && lines.add(first.text).size > 1) return false;
  }
  return lines.size > 0;
}

/** Whether the files are the parts of one table, and not a set each. */
export async function holdsParts(folder: StoredFolder, options: ReadOptions): Promise<boolean> {
  const { format, schemas, header, delimiter } = options;
  if (options.folder) return options.folder === 'parts';
  const isTold = schemas?.input || FORMATS_OF_PARTS.includes(format) || header === false || delimiter !== undefined;
  if (isTold || hasMarker(folder)) return true;
  const parts = partsIn(folder);
  const filled = parts.find(({ size }) => size > 0);
  const kind = filled && (await withInput(filled, options, kindOf).catch(unlessOurs));
  if (kind === 'parquet' || kind === 'jsonl') return true;
  if (!(await startAlike(parts, options).catch(unlessOurs))) return false;
  return namesIds(await partsGrid(folder, options), options);
}
