import { pipeline } from 'node:stream/promises';
import { CsvError, type Options, Parser } from 'csv-parse';
import { parse as parseAtOnce } from 'csv-parse/sync';
import { mismatch } from '../faults.ts';
import { copies, type Lookahead } from '../input/chunks.ts';
import { Byte } from '../input/tokenize.ts';
import { MAX_LINE_BYTES, tooLarge } from '../limits.ts';
import {
  type Cells,
  type Grid,
  lazy,
  MAX_TITLE_LINES,
  type Opening,
  PREVIEW_ROWS,
  type Row,
  type TakeRow,
} from './grid.ts';

/** In the order tried. Runs of spaces count as one. */
const DELIMITERS = [',', '\t', ';', '|', ' '];
const FIRST_HEAD_BYTES = 2 ** 14;
const MAX_HEAD_BYTES = 2 ** 26;
/** Long rows are previewed up to this many bytes, but never fewer than a few. */
const PREVIEW_BYTES = 2 ** 14;
const FEWEST_PREVIEW_ROWS = 6;
const MAX_TITLE_BYTES = 200;
const QUOTE = 0x22;

const dialect = (delimiter: string): Options => ({
  delimiter,
  record_delimiter: ['\r\n', '\n', '\r'],
  trim: true,
  relax_quotes: true,
  relax_column_count: true,
  skip_empty_lines: true,
  max_record_size: MAX_LINE_BYTES,
});

const tidy = (cells: string[], delimiter: string): Cells => (delimiter === ' ' ? cells.filter(Boolean) : cells);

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

/** Drops the lines above the table, which need not be sound CSV. */
async function* fromLine(text: Lookahead, line: number): AsyncIterable<Buffer> {
  let toSkip = line - 1;
  let afterCr = false;
  for await (const chunk of copies(text)) {
    let at = 0;
    for (; at < chunk.length && (toSkip > 0 || afterCr); at++) {
      const endsCrLf = afterCr && chunk[at] === Byte.LF;
      afterCr = toSkip > 0 && chunk[at] === Byte.CR;
      if (toSkip === 0 && !endsCrLf) break;
      if (afterCr || (chunk[at] === Byte.LF && !endsCrLf)) toSkip--;
    }
    yield chunk.subarray(at);
  }
}

type TakeRecord = (cells: string[], linesRead: number) => void;

/** Hands over each record as it is parsed. The `on_record` option does too, but copies all counters for each. */
class RowParser extends Parser {
  private readonly takeRecord: TakeRecord;

  constructor(delimiter: string, takeRecord: TakeRecord) {
    super(dialect(delimiter));
    this.takeRecord = takeRecord;
  }

  override push(cells: string[] | null): boolean {
    if (cells === null) return super.push(null);
    this.takeRecord(cells, this.info.lines);
    return true;
  }
}

/** Hands `take` each row that is not empty, from the opening's own on. */
async function forEachRow(text: Lookahead, { line: first, delimiter }: Opening, take: TakeRow): Promise<void> {
  let line = first - 1;
  const parser = new RowParser(delimiter, (cells, linesRead) => {
    line = first - 1 + linesRead;
    if (cells.some(Boolean)) take(tidy(cells, delimiter), line);
  });
  try {
    await pipeline(fromLine(text, first), parser.resume());
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    if (error.code === 'CSV_MAX_RECORD_SIZE') throw tooLarge(`found a row over ${MAX_LINE_BYTES} bytes`, line + 1);
    if (error.code === 'CSV_QUOTE_NOT_CLOSED') throw mismatch('the end of the file', 'a closing quote', line + 1);
    throw mismatch('text after a closing quote', 'the next cell', line + 1);
  }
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
