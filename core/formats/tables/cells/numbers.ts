// Reads numbers in the style that a schema gives them.
import { option, type Phrase, phrase } from '../../../base/phrase.ts';
import type { DecimalMark, NumberStyle } from '../../../model/schema.ts';
import { Byte } from '../../input/tokenize.ts';
import { type Amount, amountOf, numberWith } from './amounts.ts';
import type { Row } from './row.ts';

/** Up to this many digits are a whole number that a float holds, so one division rounds as parsing would. */
const MAX_EXACT_DIGITS = 15;
const POWERS_OF_TEN = Array.from({ length: MAX_EXACT_DIGITS + 1 }, (_, power) => Number(`1e${power}`));

export const MARK_SIGNS: Readonly<Record<DecimalMark, string>> = { point: '.', comma: ',' };
export const otherMark = (mark: DecimalMark): DecimalMark => (mark === 'point' ? 'comma' : 'point');
export const isSoundWith = (mark: DecimalMark, digits: string): boolean => !Number.isNaN(numberWith(mark, digits));

export const ONE_MARK = phrase`one decimal mark: say which with ${option('decimal', 'point')} or ${option('decimal', 'comma')}`;

/** What is expected in place of digits such as 1,200. */
export function oneMeaning(digits: string): Phrase {
  const meaningWith = (mark: DecimalMark): Phrase =>
    phrase`${numberWith(mark, digits)} with ${option('decimal', mark)}`;
  return phrase`a number that has one meaning: it is ${meaningWith('point')}, or ${meaningWith('comma')}`;
}

export class NumberCells {
  /** The parts of the cell that was read last, unless it was bare digits. */
  amount?: Amount;
  /** What was expected of the last cell, if it is a number in another style. */
  objection?: Phrase;
  readonly style: NumberStyle;
  private readonly mark: number;

  constructor(style: NumberStyle = { decimal: 'point' }) {
    this.style = style;
    this.mark = MARK_SIGNS[style.decimal].charCodeAt(0);
  }

  /** NaN if the cell holds no number in this style. */
  read(row: Row, column: number): number {
    this.amount = undefined;
    this.objection = undefined;
    const size = row.sizeOf(column);
    const plain = size > 0 && size <= MAX_EXACT_DIGITS ? this.readPlain(row, column) : Number.NaN;
    return Number.isNaN(plain) ? this.readText(row.text(column)) : plain;
  }

  readText(cell: string): number {
    const { decimal, isGrouped } = this.style;
    this.amount = amountOf(cell);
    if (!this.amount) return Number.NaN;
    const { digits, seconds, magnitude } = this.amount;
    if (seconds !== undefined) return seconds;
    const number = numberWith(decimal, digits);
    const other = otherMark(decimal);
    if (digits.includes(MARK_SIGNS[other]) && isSoundWith(other, digits) && (Number.isNaN(number) || !isGrouped)) {
      this.objection = Number.isNaN(number) ? ONE_MARK : oneMeaning(digits);
      return Number.NaN;
    }
    return magnitude ? Number(`${number}e${magnitude}`) : number;
  }

  /** Digits with at most one decimal mark between them; NaN for anything else. */
  private readPlain({ bytes, from, to }: Row, column: number): number {
    const end = to[column];
    let whole = 0;
    let decimals = 0;
    for (let at = from[column]; at < end; at++) {
      const digit = bytes[at] - Byte.Zero;
      if (digit >>> 0 < 10) whole = 10 * whole + digit;
      else if (bytes[at] === this.mark && decimals === 0 && at + 1 < end) decimals = end - at - 1;
      else return Number.NaN;
    }
    return whole / POWERS_OF_TEN[decimals];
  }
}

/** The sum, the least and the greatest number at each position of a matrix's rows, or of its columns. */
export class Totals {
  readonly sum: Float64Array;
  readonly count: Float64Array;
  readonly least: Float64Array;
  readonly greatest: Float64Array;

  constructor(length: number) {
    this.sum = new Float64Array(length);
    this.count = new Float64Array(length);
    this.least = new Float64Array(length).fill(Number.POSITIVE_INFINITY);
    this.greatest = new Float64Array(length).fill(Number.NEGATIVE_INFINITY);
  }

  add(position: number, number: number): void {
    if (Number.isNaN(number)) return;
    this.sum[position] += number;
    this.count[position]++;
    if (number < this.least[position]) this.least[position] = number;
    if (number > this.greatest[position]) this.greatest[position] = number;
  }
}
