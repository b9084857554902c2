// Delimited text as a grid: the ways in which its first lines can be cut into cells.
import { CsvError } from 'csv-parse';
import { parse as parseAtOnce } from 'csv-parse/sync';
import type { Lookahead } from '../input/chunks.ts';
import { dialect, forEachRow, QUOTE, tidy } from './csv-rows.ts';
import { type Grid, lazy, MAX_TITLE_LINES, type Opening, PREVIEW_ROWS, type Row } from './grid.ts';

/** In the order tried. Runs of spaces count as one. */
const DELIMITERS = [',', '\t', ';', '|', ' '];
const FIRST_HEAD_BYTES = 2 ** 14;
const MAX_HEAD_BYTES = 2 ** 26;
/** Long rows are previewed up to this many bytes, but never fewer than a few. */
const PREVIEW_BYTES = 2 ** 14;
const FEWEST_PREVIEW_ROWS = 6;
const MAX_TITLE_BYTES = 200;

interface HeadLine {
  readonly line: number;
  readonly start: number;
  readonly end: number;
}

/** The whole lines of `head` that are not blank, as many as could be asked for. */
function linesOf(head: Buffer, isWhole: boolean): HeadLine[] {
  const lines: HeadLine[] = [];
  let line = 0;
  for (const { 0: content, index: start } of head.toString('latin1').matchAll(/[^\r\n]*(?:\r\n|\r|\n|$)/g)) {
    const end = start + content.length;
    line++;
    if (end === head.length && !isWhole && lines.length > 0) break;
    if (/[^ \t\r\n,;|]/.test(content) && lines.push({ line, start, end }) > MAX_TITLE_LINES + PREVIEW_ROWS) break;
  }
  return lines;
}

async function headOf(text: Lookahead): Promise<[Buffer, HeadLine[]]> {
  for (let length = FIRST_HEAD_BYTES; ; length *= 4) {
    const head = await text.peek(length);
    const lines = linesOf(head, head.length < length);
    const isEnough = lines.length > MAX_TITLE_LINES + FEWEST_PREVIEW_ROWS;
    if (isEnough || head.length < length || length >= MAX_HEAD_BYTES) return [head, lines];
  }
}

/** The first rows of `bytes`, up to any that is malformed. */
function rowsOf(bytes: Buffer, delimiter: string, firstLine: number, most: number): Row[] {
  const rows: Row[] = [];
  const take = (cells: string[], { lines }: { lines: number }): string[] | null => {
    if (!cells.some(Boolean)) return null;
    rows.push({ cells: tidy(cells, delimiter), line: firstLine - 1 + lines });
    return cells;
  };
  try {
    parseAtOnce(bytes, { ...dialect(delimiter), to: most, on_record: take });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
  }
  return rows;
}

/** Cells are cut when they are first asked for. */
function openingsAt(head: Buffer, lines: readonly HeadLine[], index: number): Opening[] {
  const { line, start, end } = lines[index];
  const fits = (next: HeadLine, i: number): boolean => i <= FEWEST_PREVIEW_ROWS || next.end - start <= PREVIEW_BYTES;
  const bytes = head.subarray(start, lines.slice(index).filter(fits).at(-1)?.end);
  const above = lines.slice(0, index).map((title) => ({
    line: title.line,
    text: head.toString('utf8', title.start, Math.min(title.end, title.start + MAX_TITLE_BYTES)).trim(),
  }));
  // A header's cell may hold a line break, so that its first line shows no delimiter.
  const shown =
    head[start] === QUOTE ? bytes.subarray(0, (lines[index + 1]?.end ?? end) - start) : head.subarray(start, end);
  return DELIMITERS.filter((mark) => shown.includes(mark)).map((delimiter) => {
    const cells = lazy(() => rowsOf(bytes, delimiter, line, 1)[0]?.cells ?? []);
    const preview = lazy(() => rowsOf(bytes, delimiter, line, 1 + PREVIEW_ROWS).slice(1));
    return {
      line,
      delimiter,
      above,
      preview,
      get cells() {
        return cells();
      },
    };
  });
}

/** Text with a comma, a tab, a semicolon, a bar or spaces between its cells. */
export async function csvGrid(text: Lookahead): Promise<Grid> {
  const [head, lines] = await headOf(text);
  return {
    format: ({ delimiter }) => (delimiter === '\t' ? 'tsv' : 'csv'),
    openings: lines.slice(0, MAX_TITLE_LINES).flatMap((_, index) => openingsAt(head, lines, index)),
    forEachRow: (opening, take) => forEachRow(text, opening, take).then(() => []),
  };
}
