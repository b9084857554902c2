// The rows below the header, in a piece of one of a table's parts. A folder is read so, and so is a range of it.
import { inFile, mismatch, quote } from '../faults.ts';
import { withInput } from '../input/input.ts';
import { CONVERT, hasByte, hasMiddle, type Piece, unsplittable, wholePiece, withStretch } from '../input/pieces.ts';
import type { Part } from '../input/stored.ts';
import type { ReadOptions } from '../options.ts';
import { CsvSplitter, UnclosedQuote } from './cells/csv.ts';
import type { Grid, Start } from './cells/grid.ts';
import { isRule, type TakeRow, type TextRow } from './cells/row.ts';
import { kindOfGrid, kindOfPart, TABLE_KINDS, type TableKind } from './open.ts';

/** How each part of a table begins. Plain JSON. */
export interface TableHead {
  readonly kind: TableKind;
  /** The header's rows; without a header, the first row of data. */
  readonly firstRows: readonly TextRow[];
  /** The id of the part that showed this. Undefined where the table is one file. */
  readonly part?: string;
}

export async function headOf(grid: Grid, start: Start): Promise<TableHead> {
  const rows = (await grid.sample(start)).filter(({ cells }) => grid.names || !isRule(cells));
  if (rows.length === 0) throw mismatch('no rows', `a table from line ${start.line} on`);
  return { kind: kindOfGrid(grid), firstRows: rows.slice(0, Math.max(1, start.header.length)), part: grid.part };
}

export function unlikeColumns(found: readonly string[], known: readonly string[], part?: string, line?: number): Error {
  const [own, others] = [found, known].map((names) => quote(names.join(',')));
  return mismatch(`the columns ${own}`, `those of ${part}: ${others}`, line);
}

export function checkColumns(found: readonly string[], known: readonly string[], part?: string, line?: number): void {
  if (found.length !== known.length || found.some((name, i) => name !== known[i]))
    throw unlikeColumns(found, known, part, line);
}

export function checkKind(found: TableKind, known: TableKind, part?: string): void {
  if (found !== known) throw mismatch(TABLE_KINDS[found], `${TABLE_KINDS[known]}, as ${part} is`);
}

type Scan = (piece: Piece, head: TableHead, start: Start, options: ReadOptions, take: TakeRow) => Promise<void>;

const scanText: Scan = (piece, { firstRows, part }, start, options, take) =>
  withStretch(piece, options, async ({ text, linesBefore, isCut }) => {
    const lastHeaderLine = start.header.length === 0 ? 0 : firstRows[firstRows.length - 1].line;
    let isAtHeader = linesBefore < Math.min(firstRows[0].line, lastHeaderLine);
    const takeBelowHeader: TakeRow = (row) => {
      if (isAtHeader && isRule(row.texts())) return;
      if (isAtHeader) checkColumns(row.texts(), firstRows[0].cells, part, row.line);
      else if (row.line > lastHeaderLine) take(row);
      isAtHeader = false;
    };
    try {
      await new CsvSplitter(start.delimiter as string, takeBelowHeader, linesBefore + 1, start.line).read(text);
    } catch (error) {
      if (!(isCut && error instanceof UnclosedQuote)) throw error;
      throw unsplittable('a quote that its line does not close', CONVERT, error.line);
    }
  });

const scanJson: Scan = async (piece, { kind, firstRows, part }, start, options, take) => {
  const { scanRecords } = await import('../json/table.ts');
  const isLines = kind === 'jsonl';
  if (!isLines && !hasMiddle(piece)) return;
  await withStretch(isLines ? piece : wholePiece(piece.part), options, ({ text, linesBefore }) =>
    scanRecords(text, { isLines, linesBefore }, { names: firstRows[0].cells, part }, start, take),
  );
};

const scanParquet: Scan = async (piece, { firstRows, part }, start, _, take) => {
  const { readFooter, scanRowGroups } = await import('../parquet/grid.ts');
  const { columns, groups, rows } = await readFooter(piece.part);
  const names = columns.map(({ name }) => name);
  checkColumns(names, firstRows[0].cells, part);
  // Ranges share the rows as they do the bytes, and a row group goes to the one that has its middle.
  const own = groups.filter((group) => hasByte(piece, (piece.part.size * (group.rowsBefore + group.rows / 2)) / rows));
  await scanRowGroups(piece.part, { columns, groups: own, mostRows: piece.mostRows }, start, take);
};

const SCANS: Readonly<Record<TableKind, Scan>> = {
  text: scanText,
  json: scanJson,
  jsonl: scanJson,
  parquet: scanParquet,
};

/** Whether the part has anything. It throws if that is not what the others have. */
async function isFilled(part: Part, head: TableHead, options: ReadOptions): Promise<boolean> {
  const kind = await withInput(part, options, kindOfPart);
  if (kind) checkKind(kind, head.kind, head.part);
  return kind !== undefined;
}

export const scanBody: Scan = (piece, head, start, options, take) => {
  const { part } = piece;
  if (head.part === undefined) return SCANS[head.kind](piece, head, start, options, take);
  return inFile(part.name, async () => {
    if (!(await isFilled(part, head, options))) return;
    await SCANS[head.kind](piece, head, start, options, (row) => {
      row.part = part.id;
      take(row);
    });
  });
};
