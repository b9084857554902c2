// Cuts delimited text into rows of cells.
import { pipeline } from 'node:stream/promises';
import { CsvError, type Options, Parser } from 'csv-parse';
import { mismatch } from '../faults.ts';
import { copies, type Lookahead } from '../input/chunks.ts';
import { Byte } from '../input/tokenize.ts';
import { MAX_LINE_BYTES, tooLarge } from '../limits.ts';
import type { Cells, Opening, TakeRow } from './grid.ts';

export const QUOTE = 0x22;

export const dialect = (delimiter: string): Options => ({
  delimiter,
  record_delimiter: ['\r\n', '\n', '\r'],
  trim: true,
  relax_quotes: true,
  relax_column_count: true,
  skip_empty_lines: true,
  max_record_size: MAX_LINE_BYTES,
});

export const tidy = (cells: string[], delimiter: string): Cells => (delimiter === ' ' ? cells.filter(Boolean) : cells);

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

/** `text` ends with a line feed. */
function forEachLine(text: string, takeLine: (text: string) => void): void {
  const lines = text.includes('\r') ? text.replace(/\r\n?/g, '\n') : text;
  for (let start = 0, end = 0; start < lines.length; start = end + 1) {
    end = lines.indexOf('\n', start);
    takeLine(lines.slice(start, end));
  }
}

/**
 * Hands over the lines that come before the first quote, and yields what is left for the parser. Splitting a line
 * is faster than parsing it, and most large tables have no quote at all.
 */
async function* afterPlainLines(
  chunks: AsyncIterable<Buffer>,
  takeLine: (text: string) => void,
): AsyncIterable<Buffer> {
  let unfinished: Buffer | undefined = Buffer.alloc(0);
  for await (const chunk of chunks) {
    const bytes: Buffer = unfinished?.length ? Buffer.concat([unfinished, chunk]) : chunk;
    const end: number = unfinished && !bytes.includes(QUOTE) ? bytes.lastIndexOf(Byte.LF) + 1 : 0;
    unfinished = end > 0 || (unfinished && bytes.length === 0) ? bytes.subarray(end) : undefined;
    if (unfinished) forEachLine(bytes.toString('utf8', 0, end), takeLine);
    else yield bytes;
  }
  if (unfinished?.length) yield unfinished;
}

/** Hands `take` each row that is not empty, from the opening's own on. */
export async function forEachRow(
  text: Lookahead,
  { line: first, delimiter }: Pick<Opening, 'line' | 'delimiter'>,
  take: TakeRow,
): Promise<void> {
  let line = first - 1;
  let linesBeforeParser = line;
  const takeCells = (cells: string[]): void => {
    if (cells.some(Boolean)) take(tidy(cells, delimiter), line);
  };
  const takeLine = (content: string): void => {
    linesBeforeParser = ++line;
    const cells = content.split(delimiter);
    for (let i = 0; i < cells.length; i++) cells[i] = cells[i].trim();
    takeCells(cells);
  };
  const parser = new RowParser(delimiter, (cells, linesRead) => {
    line = linesBeforeParser + linesRead;
    takeCells(cells);
  });
  try {
    await pipeline(afterPlainLines(fromLine(text, first), takeLine), parser.resume());
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    if (error.code === 'CSV_MAX_RECORD_SIZE') throw tooLarge(`found a row over ${MAX_LINE_BYTES} bytes`, line + 1);
    if (error.code === 'CSV_QUOTE_NOT_CLOSED') throw mismatch('the end of the file', 'a closing quote', line + 1);
    throw mismatch('text after a closing quote', 'the next cell', line + 1);
  }
}
