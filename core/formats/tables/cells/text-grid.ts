// Delimited text as a grid.
import { SncCoverError } from '../../../base/errors.ts';
import type { Lookahead } from '../../input/chunks.ts';
import { Byte } from '../../input/tokenize.ts';
import { MAX_HEAD_BYTES } from '../../limits.ts';
import { CsvSplitter } from './csv.ts';
import { type Grid, MAX_TITLE_ROWS, PREVIEW_ROWS, SAMPLE_BYTES, SAMPLE_ROWS } from './grid.ts';
import type { TextRow } from './row.ts';

const FIRST_HEAD_BYTES = 2 ** 14;
/** However long the rows are, this many lines are looked at. */
const FEWEST_LINES = MAX_TITLE_ROWS + 6;
const MAX_TITLE_BYTES = 200;
const PIECE_BYTES = 2 ** 12;

interface HeadLine {
  readonly line: number;
  readonly start: number;
  readonly end: number;
}

/** The start of a text, and its first lines that are not blank. */
interface Head {
  readonly bytes: Buffer;
  readonly isWhole: boolean;
  readonly lines: readonly HeadLine[];
}

function firstLinesOf(bytes: Buffer): HeadLine[] {
  const lines: HeadLine[] = [];
  let line = 0;
  for (const { 0: content, index: start } of bytes.toString('latin1').matchAll(/[^\r\n]*(?:\r\n|\r|\n|$)/g)) {
    line++;
    if (/[^ \t\r\n,;|]/.test(content)) lines.push({ line, start, end: start + content.length });
    if (lines.length > FEWEST_LINES) break;
  }
  return lines;
}

async function headOf(text: Lookahead, leastBytes: number): Promise<Head> {
  for (let length = leastBytes; ; length *= 4) {
    const bytes = await text.peek(length);
    const head = { bytes, isWhole: bytes.length < length, lines: firstLinesOf(bytes) };
    if (head.isWhole || head.lines.length > FEWEST_LINES || length >= MAX_HEAD_BYTES) return head;
  }
}

/** At most `most` rows from a line on, up to any that is malformed: the scan reports that. */
function rowsOf({ bytes, isWhole }: Head, line: number, delimiter: string, most: number): TextRow[] {
  const rows: TextRow[] = [];
  const splitter = new CsvSplitter(
    delimiter,
    (row) => {
      if (rows.length < most) rows.push({ cells: row.texts(), line: row.line });
    },
    1,
    line,
  );
  try {
    for (let at = 0; at < bytes.length && rows.length < most; at += PIECE_BYTES) {
      splitter.push(bytes.subarray(at, at + PIECE_BYTES));
    }
    if (isWhole && rows.length < most) splitter.end();
  } catch (error) {
    if (!(error instanceof SncCoverError)) throw error;
  }
  return rows;
}

/** The row at a line, and the next few. Each delimiter's rows are cut once, since a matrix's may be very long. */
function previewsOf(head: Head): (line: number, delimiter: string) => TextRow[] {
  const cuts = new Map<string, TextRow[]>();
  return (line, delimiter) => {
    let rows = cuts.get(delimiter) ?? [];
    let first = rows.findIndex((row) => row.line === line);
    // A title with a stray quote swallows the lines below it.
    if (first < 0 || first >= MAX_TITLE_ROWS) {
      rows = rowsOf(head, line, delimiter, MAX_TITLE_ROWS + PREVIEW_ROWS);
      first = 0;
      cuts.set(delimiter, rows);
    }
    return rows.slice(first, first + 1 + PREVIEW_ROWS);
  };
}

/** Those of the delimiters that a line shows. */
function delimitersAt({ bytes, lines }: Head, line: number, delimiters: readonly string[]): string[] {
  const index = lines.findIndex((each) => each.line === line);
  const { start, end } = lines[index];
  // A quoted header may hold a line break, so that its first line shows no delimiter.
  const shown = bytes.subarray(start, bytes[start] === Byte.Quote ? (lines[index + 1]?.end ?? end) : end);
  return delimiters.filter((delimiter) => shown.includes(delimiter));
}

export async function textGrid(text: Lookahead): Promise<Grid> {
  const head = await headOf(text, FIRST_HEAD_BYTES);
  const previewAt = previewsOf(head);
  return {
    firstLines: head.lines.slice(0, MAX_TITLE_ROWS).map(({ line, start, end }) => ({
      line,
      text: head.bytes.toString('utf8', start, Math.min(end, start + MAX_TITLE_BYTES)).trim(),
    })),
    candidatesAt: (line, delimiters) =>
      delimitersAt(head, line, delimiters).flatMap((delimiter) => {
        const [first, ...below] = previewAt(line, delimiter);
        return first ? [{ ...first, delimiter, below }] : [];
      }),
    sample: async ({ line, delimiter = ',' }) => rowsOf(await headOf(text, SAMPLE_BYTES), line, delimiter, SAMPLE_ROWS),
    async scan({ line, delimiter = ',' }, take) {
      await new CsvSplitter(delimiter, take, 1, line).read(text);
      return [];
    },
  };
}
