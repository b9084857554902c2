// Cuts delimited text into rows, as RFC 4180 does, with the leniency that real files need: any line end, white space
// around cells, and a quote inside a cell that does not start with one.
import { InputError } from '../../../base/errors.ts';
import { viewOf } from '../../../model/name-table.ts';
import { mismatch } from '../../faults.ts';
import type { Chunks } from '../../input/chunks.ts';
import { Byte } from '../../input/tokenize.ts';
import { MAX_LINE_BYTES, tooLarge } from '../../limits.ts';
import { BATCH_ROWS, Row, type TakeRow } from './row.ts';

/** The text ends inside a quoted cell. In a range of a file, that may only mean that the cell holds a line break. */
export class UnclosedQuote extends InputError {
  constructor(line: number) {
    super('found the end of the file, expected a closing quote', { line });
  }
}

/** What a step returns where the row goes on past the bytes that have come. */
const NEEDS_MORE = -1;

const WORD_BYTES = 4;

/** Sets the top bit of the first byte of a word that is less than `limit`, and perhaps of later ones; else 0. */
const bytesBelow = (word: number, limit: number): number => (word - Math.imul(limit, 0x01010101)) & ~word & 0x80808080;

const mayBeSpace = (byte: number): boolean => byte <= Byte.Space || byte > 0x7f;

export class CsvSplitter {
  private readonly rows = Array.from({ length: BATCH_ROWS }, () => new Row());
  /** The one that is being filled. Those before it wait to be handed over. */
  private row = this.rows[0];
  private waiting = 0;
  private readonly take: TakeRow;
  private readonly delimiter: Buffer;
  /** Its first byte, in each byte of a word. */
  private readonly fourDelimiters: number;
  private readonly joinsDelimiters: boolean;
  /** The start of a row that is not whole yet, then new text, then a line feed that ends every scan. */
  private bytes = Buffer.allocUnsafeSlow(1024);
  private view = viewOf(this.bytes);
  private length = 0;
  /** A long row is scanned again only once it has doubled, which keeps the time linear. */
  private retryLength = 0;
  private line: number;
  private linesToSkip: number;
  private isLast = false;
  /** Of the row at hand: the line breaks inside its cells, and the cells that have doubled quotes. */
  private innerLines = 0;
  private readonly escaped: number[] = [];

  /** The text starts at `firstLine`. The lines above `tableLine` are passed over, and need not be sound CSV. */
  constructor(delimiter: string, take: TakeRow, firstLine = 1, tableLine = firstLine) {
    this.delimiter = Buffer.from(delimiter);
    this.joinsDelimiters = delimiter === ' ';
    this.fourDelimiters = Math.imul(this.delimiter[0], 0x01010101);
    this.take = take;
    this.line = firstLine;
    this.linesToSkip = tableLine - firstLine;
  }

  /** Hands over each row that is whole by now, unless all its cells are empty. */
  push(chunk: Uint8Array): void {
    const length = this.length + chunk.length;
    if (length + WORD_BYTES > this.bytes.length) {
      this.bytes = Buffer.concat([this.bytes.subarray(0, this.length)], 2 * length);
      this.view = viewOf(this.bytes);
    }
    this.bytes.set(chunk, this.length);
    this.length = length;
    if (length >= this.retryLength) this.split();
    if (this.length > MAX_LINE_BYTES) throw tooLarge(`found a row over ${MAX_LINE_BYTES} bytes`, this.line);
  }

  end(): void {
    this.isLast = true;
    this.split();
  }

  async read(text: Chunks): Promise<void> {
    for await (const chunk of text) this.push(chunk);
    this.end();
  }

  private split(): void {
    const { bytes, length } = this;
    bytes[length] = Byte.LF;
    let end: number;
    try {
      end = this.cutWholeRows();
    } finally {
      // Even before a fault in the text, since the rows above it may have an earlier one.
      this.handOver();
    }
    this.escaped.length = 0;
    this.length = length - end;
    bytes.copyWithin(0, end, length);
    this.retryLength = Math.min(2 * this.length, MAX_LINE_BYTES);
  }

  /** Returns where the last of them ends. */
  private cutWholeRows(): number {
    let at = 0;
    while (at < this.length) {
      this.row.length = 0;
      this.innerLines = 0;
      const next = this.afterLineEnd(this.linesToSkip > 0 ? this.lineEnd(at) : this.cutRow(at));
      if (next === NEEDS_MORE) break;
      if (this.linesToSkip > 0) this.linesToSkip--;
      else if (this.row.firstFilled() >= 0) this.keepRow();
      this.line += 1 + this.innerLines;
      at = next;
    }
    return at;
  }

  private keepRow(): void {
    const { row, escaped } = this;
    while (escaped.length > 0) this.undoubleQuotes(escaped.pop() as number);
    row.bytes = this.bytes;
    row.view = this.view;
    row.line = this.line;
    row.position = this.waiting++;
    if (this.waiting === BATCH_ROWS) this.handOver();
    else this.row = this.rows[this.waiting];
  }

  private handOver(): void {
    const batch = this.rows.slice(0, this.waiting);
    this.waiting = 0;
    this.row = this.rows[0];
    for (const row of batch) {
      row.batch = batch;
      this.take(row);
    }
  }

  private lineEnd(from: number): number {
    let at = from;
    while (this.bytes[at] !== Byte.LF && this.bytes[at] !== Byte.CR) at++;
    return at;
  }

  /** A CR at the end of the bytes may be half of a CRLF. */
  private afterLineEnd(at: number): number {
    const { bytes, length } = this;
    if (at === NEEDS_MORE) return at;
    const isCr = bytes[at] === Byte.CR;
    if (at + Number(isCr) >= length) return this.isLast ? length : NEEDS_MORE;
    return isCr && bytes[at + 1] === Byte.LF ? at + 2 : at + 1;
  }

  /** Fills the row, and returns where its line ends. */
  private cutRow(start: number): number {
    const { bytes, row } = this;
    for (let from = start; ; ) {
      let to = this.cellEnd(from);
      if (to > from && (bytes[from] === Byte.Quote || mayBeSpace(bytes[from]) || mayBeSpace(bytes[to - 1]))) {
        to = this.addOddCell(from, to);
        if (to === NEEDS_MORE) return to;
      } else if (to > from || !this.joinsDelimiters) row.add(from, to);
      if (bytes[to] === Byte.LF || bytes[to] === Byte.CR) return to;
      from = to + this.delimiter.length;
    }
  }

  /** The next delimiter or line end. This loop sees nearly every byte, and so takes four at a time. */
  private cellEnd(from: number): number {
    const { bytes, view, delimiter, fourDelimiters } = this;
    for (let at = from; ; ) {
      const word = view.getInt32(at, true);
      const stops = bytesBelow(word ^ fourDelimiters, 1) | bytesBelow(word, Byte.CR + 1);
      if (stops === 0) {
        at += WORD_BYTES;
        continue;
      }
      at += (31 - Math.clz32(stops & -stops)) >> 3;
      const byte = bytes[at];
      if (byte === Byte.LF || byte === Byte.CR) return at;
      if (byte === delimiter[0] && (byte < 0x80 || delimiter.equals(bytes.subarray(at, at + delimiter.length))))
        return at;
      at++;
    }
  }

  /** Adds a cell that has quotes or white space around it, and returns where it ends. */
  private addOddCell(start: number, end: number): number {
    const from = this.afterSpace(start, end);
    if (from < end && this.bytes[from] === Byte.Quote) return this.addQuotedCell(from);
    if (from < end || !this.joinsDelimiters) this.row.add(from, this.beforeSpace(from, end));
    return end;
  }

  private addQuotedCell(opening: number): number {
    const { bytes, length, row } = this;
    let closing = opening + 1;
    let hasDoubledQuotes = false;
    for (; closing < length; closing++) {
      const byte = bytes[closing];
      if (byte === Byte.Quote) {
        if (bytes[closing + 1] !== Byte.Quote) break;
        hasDoubledQuotes = true;
        closing++;
      } else if (byte === Byte.LF || (byte === Byte.CR && bytes[closing + 1] !== Byte.LF)) this.innerLines++;
    }
    if (closing >= length && this.isLast) throw new UnclosedQuote(this.line);
    const end = closing < length ? this.cellEnd(closing + 1) : length;
    if (end === length && !this.isLast) return NEEDS_MORE;
    const rest = this.afterSpace(closing + 1, end);
    if (rest === end) {
      if (hasDoubledQuotes) this.escaped.push(row.length);
      row.add(opening + 1, closing);
    } else if (rest === closing + 1) row.add(opening, this.beforeSpace(opening, end));
    else throw mismatch('text after a closing quote', 'the next cell', this.line);
    return end;
  }

  /** White space is what JavaScript's `trim` removes. Past ASCII, it takes two or three bytes. */
  private spaceLengthAt(at: number): number {
    const byte = this.bytes[at];
    if (byte < 0x80) return Number(byte === Byte.Space || (byte >= Byte.Tab && byte <= Byte.CR));
    const length = byte === 0xc2 ? 2 : 3;
    const mayStartSpace = byte === 0xc2 || (byte >= 0xe1 && byte <= 0xe3) || byte === 0xef;
    return mayStartSpace && this.bytes.toString('utf8', at, at + length).trim() === '' ? length : 0;
  }

  private afterSpace(from: number, to: number): number {
    let at = from;
    while (at < to && this.spaceLengthAt(at) > 0) at += this.spaceLengthAt(at);
    return Math.min(at, to);
  }

  private beforeSpace(from: number, to: number): number {
    for (let end = to; ; ) {
      let last = end - 1;
      while (last > from && (this.bytes[last] & 0xc0) === 0x80) last--;
      if (last < from || this.spaceLengthAt(last) === 0) return end;
      end = last;
    }
  }

  private undoubleQuotes(column: number): void {
    const { bytes, row } = this;
    let end = row.from[column];
    for (let at = end; at < row.to[column]; at++) {
      bytes[end++] = bytes[at];
      if (bytes[at] === Byte.Quote) at++;
    }
    row.to[column] = end;
  }
}
