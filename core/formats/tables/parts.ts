// The files of a folder as the parts of one table, as Spark, Athena and DuckDB export it.
import { basename } from 'node:path';
import { SncCoverError } from '../../base/errors.ts';
import { guess, type Note } from '../../base/notes.ts';
import type { Instance } from '../../model/instance.ts';
import { inFile, mismatch, quote } from '../faults.ts';
import { decodeText, withBytes } from '../input/open.ts';
import type { ReadOptions } from '../options.ts';
import { type Grid, SAMPLE_ROWS, type Start } from './cells/grid.ts';
import type { TakeRow, TextRow } from './cells/row.ts';
import { textGrid } from './cells/text-grid.ts';
import { namesIds } from './infer/index.ts';
import { readTable } from './read.ts';

/** A file in a folder. Its id is its path from there. */
export interface Part {
  readonly id: string;
  readonly path: string;
}

/** What those tools leave beside the data. */
const MARKER =
  /^_(SUCCESS|metadata|common_metadata|committed_.*|started_.*)$|\.(crc|metadata)$|(^|[-.])manifest(\.csv|\.json)?$/;
const isMarker = ({ id }: Part): boolean => MARKER.test(basename(id)) || /(^|\/)_(temporary|delta_log)\//.test(id);

const withPart = <Result>(
  { path }: Part,
  options: ReadOptions,
  use: (grid: Grid) => Promise<Result>,
): Promise<Result> =>
  inFile(path, () =>
    withBytes(path, options.maxBytes, async (bytes) => use(await textGrid(await decodeText(bytes, options.encoding)))),
  );

/** Undefined if every part is empty. Each part starts with the same header, which the grid has once. */
async function partsGrid(parts: readonly Part[], options: ReadOptions): Promise<Grid | undefined> {
  let first: Grid | undefined;
  for (const part of parts) {
    const grid = await withPart(part, options, async (opened) => opened);
    if (grid.firstLines.length > (first?.firstLines.length ?? 0)) first = grid;
    if (grid.firstLines.length > 2) break;
  }
  return (
    first && {
      firstLines: first.firstLines,
      candidatesAt: first.candidatesAt,
      sample: (start) => sampleParts(parts, start, options),
      scan: (start, take) => scanParts(parts, start, take, options),
    }
  );
}

/** Holds each part's header against that of the first. */
function headerCheck(): (part: Part, cells: readonly string[], line: number) => boolean {
  let first: { readonly part: Part; readonly text: string } | undefined;
  return (part, cells, line) => {
    const text = cells.join(',');
    first ??= { part, text };
    if (text === first.text) return part === first.part;
    throw mismatch(`the columns ${quote(text)}`, `those of ${first.part.id}: ${quote(first.text)}`, line);
  };
}

async function sampleParts(parts: readonly Part[], start: Start, options: ReadOptions): Promise<TextRow[]> {
  let rows: TextRow[] = [];
  const isFirst = headerCheck();
  for (const part of parts) {
    if (rows.length >= SAMPLE_ROWS) break;
    await withPart(part, options, async (grid) => {
      const own = await grid.sample(start);
      const keepsAll = start.header.length === 0 || own.length === 0 || isFirst(part, own[0].cells, own[0].line);
      rows = rows.concat(keepsAll ? own : own.slice(start.header.length));
    });
  }
  return rows.slice(0, SAMPLE_ROWS);
}

async function scanParts(parts: readonly Part[], start: Start, take: TakeRow, options: ReadOptions): Promise<Note[]> {
  const isFirst = headerCheck();
  for (const part of parts) {
    let rowCount = 0;
    let rowsToSkip = 0;
    await withPart(part, options, (grid) =>
      grid.scan(start, (row) => {
        if (rowCount === 0 && start.header.length > 0 && !isFirst(part, row.texts(), row.line))
          rowsToSkip = start.header.length;
        row.part = part.id;
        if (rowCount++ >= rowsToSkip) take(row);
      }),
    );
  }
  const keyed = parts.find(({ id }) => /=.*\//.test(id));
  return keyed ? [guess('partitions', `The names of folders, as in ${quote(keyed.id)}, are not read as columns.`)] : [];
}

/** Whether every file starts with one line, so that they may be parts. A folder of sets seldom gets past the second. */
async function startAlike(parts: readonly Part[], options: ReadOptions): Promise<boolean> {
  const lines = new Set<string>();
  for (const part of parts) {
    const [first] = await withPart(part, options, async ({ firstLines }) => firstLines);
    if (first && lines.add(first.text).size > 1) return false;
  }
  return true;
}

/** Reads the files as one table if their one header names both sets and elements. */
async function readIfNamed(parts: readonly Part[], options: ReadOptions): Promise<Instance | undefined> {
  const unlessOurs = (error: unknown): undefined => {
    if (!(error instanceof SncCoverError)) throw error;
    return undefined;
  };
  const grid = (await startAlike(parts, options).catch(unlessOurs)) ? await partsGrid(parts, options) : undefined;
  if (!grid || !(await namesIds(grid, options))) return undefined;
  return readTable(grid, options);
}

/** The folder's files as one table; undefined if they are a set each. */
export async function readParts(files: readonly Part[], options: ReadOptions): Promise<Instance | undefined> {
  const { folder, format, schemas } = options;
  if (folder === 'sets') return undefined;
  const parts = files.filter((file) => !isMarker(file));
  const hasMarker = files.some(({ id }) => basename(id).startsWith('_') && MARKER.test(basename(id)));
  if (!(folder === 'parts' || hasMarker || schemas?.input || format === 'csv' || format === 'tsv'))
    return readIfNamed(parts, options);
  const grid = await partsGrid(parts, options);
  if (!grid) throw mismatch('a folder with no data', 'the parts of a table');
  return readTable(grid, options);
}
