// One row of a table, as ranges of bytes. A source fills the same object again for each row, so that an id which is
// known already costs no string.
import { viewOf } from '../../../model/name-table.ts';

/** A row that is kept, as inference needs it. */
export interface TextRow {
  readonly cells: readonly string[];
  /** Counted from 1; in a sheet, the row's number. */
  readonly line: number;
}

/** Texts as ranges of UTF-8. */
export interface Texts {
  readonly bytes: Uint8Array;
  readonly from: Int32Array;
  readonly to: Int32Array;
}

/** One column of a batch, where its source has a dictionary: for each row, its cell's position there, or -1. */
export interface CodedCells {
  readonly dictionary: Texts;
  readonly codes: Int32Array;
}

/** The most rows in a batch. */
export const BATCH_ROWS = 128;

export class Row {
  bytes: Buffer = Buffer.alloc(0);
  view = viewOf(this.bytes);
  /** Where each cell starts in `bytes`, and where it ends. */
  from = new Int32Array(16);
  to = new Int32Array(16);
  /** How many cells it has. */
  length = 0;
  line = 0;
  /** The name of its file, where a table has several. */
  part?: string;
  /** The rows that were cut from the same bytes together with it, and its position among them. */
  batch?: readonly Row[];
  position = 0;
  /** By column, where the source keeps columns and not rows. The cells then lie anywhere in `bytes`. */
  coded?: readonly (CodedCells | undefined)[];

  add(from: number, to: number): void {
    if (this.length === this.from.length) {
      this.from = doubled(this.from);
      this.to = doubled(this.to);
    }
    this.from[this.length] = from;
    this.to[this.length++] = to;
  }

  /** Fills the row from a source that has its cells as text. */
  setTo({ cells, line }: TextRow): this {
    const room = 3 * cells.reduce((sum, cell) => sum + cell.length, 0);
    if (room > this.bytes.length) {
      this.bytes = Buffer.allocUnsafeSlow(2 * room);
      this.view = viewOf(this.bytes);
    }
    this.length = 0;
    this.line = line;
    let end = 0;
    for (const cell of cells) {
      const from = end;
      if (cell !== '') end += this.bytes.write(cell, from);
      this.add(from, end);
    }
    return this;
  }

  /** In bytes. A cell that the row lacks is empty. */
  sizeOf(column: number): number {
    return column < this.length ? this.to[column] - this.from[column] : 0;
  }

  isEmpty(column: number): boolean {
    return this.sizeOf(column) === 0;
  }

  /** The first column from `start` on whose cell is not empty, or -1. */
  firstFilled(start = 0): number {
    for (let column = start; column < this.length; column++) if (this.to[column] > this.from[column]) return column;
    return -1;
  }

  text(column: number): string {
    return this.isEmpty(column) ? '' : this.bytes.toString('utf8', this.from[column], this.to[column]);
  }

  texts(): string[] {
    const { from, to, length } = this;
    if (length === 0 || this.coded) return Array.from({ length }, (_, column) => this.text(column));
    // Where each character is one byte, to cut the row's text is several times faster than to decode each cell.
    const whole = this.bytes.toString('utf8', from[0], to[length - 1]);
    const isAscii = whole.length === to[length - 1] - from[0];
    const cells: string[] = [];
    for (let column = 0; column < length; column++)
      cells.push(isAscii ? whole.slice(from[column] - from[0], to[column] - from[0]) : this.text(column));
    return cells;
  }

  /** Whether the cell has exactly these bytes. */
  holds(column: number, wanted: Uint8Array): boolean {
    if (this.sizeOf(column) !== wanted.length) return false;
    for (let i = 0; i < wanted.length; i++) if (this.bytes[this.from[column] + i] !== wanted[i]) return false;
    return true;
  }

  /** Such as "line 3", for a note. */
  get place(): string {
    return this.part === undefined ? `line ${this.line}` : `line ${this.line} of ${this.part}`;
  }
}

function doubled(values: Int32Array): Int32Array<ArrayBuffer> {
  const larger = new Int32Array(2 * values.length);
  larger.set(values);
  return larger;
}

export type TakeRow = (row: Row) => void;

/** A line that Markdown or a database's shell draws: `|---|:-:|`, `---+---`, or a code fence. */
export function isRule(cells: readonly string[]): boolean {
  const isDrawn = (cell: string): boolean => /^([-+=:| ]*|```\w*)$/.test(cell);
  return cells.every(isDrawn) && cells.some((cell) => /[-=`]{3}|:-/.test(cell));
}

/** A column as a spreadsheet names it: A to Z, then AA. */
export const columnLetters = (column: number): string =>
  (column >= 26 ? columnLetters(Math.floor(column / 26) - 1) : '') + String.fromCharCode(65 + (column % 26));

/** A header or a keyword, without its case. */
export const fold = (text: string): string => text.normalize('NFKC').trim().toLowerCase();

/** An option names a header whatever its case, and even if it is wrapped over two lines. */
export const foldHeader = (header: string): string => fold(header).replace(/\s+/g, ' ');
