// Whether a cell says yes, and whether a row counts.
import { option, phrase } from '../../../base/phrase.ts';
import { columnsWith, type NumberStyle, type TableSchema } from '../../../model/schema.ts';
import { quote } from '../../faults.ts';
import { Byte } from '../../input/tokenize.ts';
import type { ReadOptions } from '../../options.ts';
import { isNumber } from '../cells/amounts.ts';
import { isDigitMark, isMissing, markOf } from '../cells/marks.ts';
import { NumberCells } from '../cells/numbers.ts';
import { fold, type Row } from '../cells/row.ts';
import { badCell } from '../faults.ts';

/** Reads cells of yes and no. With a style they may be numbers too, which say yes from `atLeast` on, or else above 0. */
export class MarkCells {
  readonly numbers?: NumberCells;
  /** The last cell as a number, with 1 for yes and 0 for no. */
  amount = 0;
  private readonly atLeast?: number;

  constructor(style: NumberStyle | undefined, atLeast: number | undefined) {
    this.numbers = style && new NumberCells(style);
    this.atLeast = style && atLeast;
  }

  /** Undefined if the cell says neither yes nor no. */
  read(row: Row, column: number): boolean | undefined {
    const size = row.sizeOf(column);
    const digit = size === 1 ? row.bytes[row.from[column]] - Byte.Zero : -1;
    if (digit === 0 || digit === 1) return this.compared(digit);
    const number = size > 0 ? (this.numbers?.read(row, column) ?? Number.NaN) : Number.NaN;
    if (!Number.isNaN(number)) return this.compared(number);
    const cell = row.text(column);
    const mark = markOf(cell) ?? (this.numbers && isMissing(cell) ? false : undefined);
    this.amount = Number(mark);
    return isDigitMark(cell) ? this.compared(this.amount) : mark;
  }

  private compared(amount: number): boolean {
    this.amount = amount;
    return this.atLeast === undefined ? amount > 0 : amount >= this.atLeast;
  }
}

/** A row counts if it passes every column that has the role `filter`. */
export class RowFilter {
  private readonly tests: readonly ((row: Row) => boolean)[];

  constructor(schema: TableSchema, { atLeast }: ReadOptions) {
    this.tests = columnsWith(schema, 'filter').map((column) => {
      const wanted = column.equals?.map(fold);
      if (wanted) return (row) => wanted.includes(fold(row.text(column.index)));
      const marks = new MarkCells(column.numbers, atLeast);
      return (row) => {
        const mark = column.index < row.length ? marks.read(row, column.index) : undefined;
        if (mark !== undefined) return mark;
        const cell = row.text(column.index);
        const remedy = isNumber(cell)
          ? phrase`${option('atLeast', 'N')} counts the rows with N or more`
          : phrase`${option('filterColumn', quote(`${column.name}=${cell}`))} counts the rows that say so`;
        const expected = marks.numbers?.objection ?? phrase`yes or no, or 1 or 0: ${remedy}`;
        throw badCell(schema, column, { cell, line: row.line }, expected);
      };
    });
  }

  passes(row: Row): boolean {
    for (let i = 0; i < this.tests.length; i++) if (!this.tests[i](row)) return false;
    return true;
  }
}
