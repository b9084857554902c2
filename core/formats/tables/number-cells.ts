import { mismatch, quote } from '../faults.ts';
import { type Amount, amountOf, type DecimalMark, numberWith } from './amounts.ts';

interface Witness {
  readonly cell: string;
  readonly digits: string;
  readonly line: number;
}

const otherMark = (mark: DecimalMark): DecimalMark => (mark === 'point' ? 'comma' : 'point');
const isSound = (mark: DecimalMark, digits: string): boolean => !Number.isNaN(numberWith(mark, digits));

/** What the first cells show of how 1,200 or 1.200 is to be read. */
export interface NumberStyle {
  /** The mark of `--decimal`. */
  readonly given?: DecimalMark;
  /** Spreadsheets write semicolons where the comma is the decimal mark. */
  readonly usual: DecimalMark;
  /** Whether the other mark is known to group thousands. */
  readonly isGrouped: boolean;
  /** A cell that was taken for grouped on weaker evidence, which deserves a note. */
  readonly guessedFrom?: string;
}

export function numberStyleOf(
  cells: readonly string[],
  delimiter: string,
  given: DecimalMark | undefined,
): NumberStyle {
  const usual = delimiter === ';' ? 'comma' : 'point';
  const other = otherMark(usual);
  const amounts = cells.flatMap((cell) => amountOf(cell) ?? []);
  const only = (mark: DecimalMark): Amount[] =>
    amounts.filter(({ digits }) => isSound(mark, digits) && !isSound(otherMark(mark), digits));
  const sign = usual === 'point' ? ',' : '.';
  const twofold = amounts.filter(
    ({ digits }) => digits.includes(sign) && isSound(usual, digits) && isSound(other, digits),
  );
  if (given || twofold.length === 0 || only(other).length > 0) return { given, usual, isGrouped: false };
  // Money has no third decimal, and cents or a second group show which mark is which.
  const isShown = ({ digits }: Amount): boolean => digits.includes(sign) || /[.,]\d\d$/.test(digits);
  if (twofold.some(({ currency, magnitude }) => currency && !magnitude) || only(usual).some(isShown))
    return { usual, isGrouped: true };
  // Beside 950, the cell 1,200 is hardly a little over one.
  const isGrouped = amounts.some(({ digits }) => /^\d{3}$/.test(digits));
  return { usual, isGrouped, guessedFrom: isGrouped ? twofold[0].digits : undefined };
}

/** Reads one kind of a table's numbers, whose decimal mark is a point or a comma throughout. */
export class NumberCells {
  /** The parts of the cell that was read last, unless it was bare digits. */
  amount?: Amount;
  private readonly style: NumberStyle;
  /** For each mark, the first cell that was read with it. */
  private readonly used: Partial<Record<DecimalMark, Witness>> = {};
  /** A cell such as 1,234 that was read with the unusual mark, while no other cell has shown that mark to be right. */
  private doubt?: Witness;
  private isProven = false;

  constructor(style: NumberStyle) {
    this.style = style;
  }

  /** NaN if the cell holds no number. */
  read(cell: string, line: number): number {
    this.amount = undefined;
    if (/^\d+$/.test(cell)) return Number(cell);
    const isSettled = this.isProven && this.used.point !== undefined && !this.style.isGrouped;
    if (isSettled && /^\d+\.\d+$/.test(cell)) return Number(cell);
    this.amount = amountOf(cell);
    if (!this.amount) return Number.NaN;
    const { digits, seconds, magnitude } = this.amount;
    if (seconds !== undefined) return seconds;
    const { given } = this.style;
    const number =
      given || !/[.,]/.test(digits) ? numberWith(given ?? 'point', digits) : this.readUnmarked({ cell, digits, line });
    return magnitude ? Number(`${number}e${magnitude}`) : number;
  }

  /** Call after the last row. Returns notes. */
  finish(): string[] {
    const { usual, guessedFrom } = this.style;
    if (this.doubt && !this.isProven) {
      const { cell, digits, line } = this.doubt;
      const readings = `${numberWith('point', digits)} with --decimal point, or ${numberWith('comma', digits)} with --decimal comma`;
      throw mismatch(quote(cell), `a number that has one meaning: it is ${readings}`, line);
    }
    if (guessedFrom === undefined) return [];
    const other = otherMark(usual);
    const reading = `${quote(guessedFrom)} is read as ${numberWith(usual, guessedFrom)}`;
    return [`${reading}; --decimal ${other} would make it ${numberWith(other, guessedFrom)}.`];
  }

  private readUnmarked(witness: Witness): number {
    const { cell, digits, line } = witness;
    const { usual, isGrouped } = this.style;
    const byPoint = numberWith('point', digits);
    const byComma = numberWith('comma', digits);
    if (Number.isNaN(byPoint) && Number.isNaN(byComma)) return Number.NaN;
    let mark: DecimalMark = Number.isNaN(byPoint) ? 'comma' : 'point';
    if (Number.isNaN(byPoint) || Number.isNaN(byComma)) this.isProven = true;
    else if (isGrouped && !this.amount?.magnitude) mark = usual;
    else {
      mark = digits.includes('.') ? 'point' : 'comma';
      if (mark !== usual) this.doubt ??= witness;
    }
    this.used[mark] ??= witness;
    const other = this.used[otherMark(mark)];
    if (!other) return mark === 'point' ? byPoint : byComma;
    const found = `${quote(cell)} here and ${quote(other.cell)} on line ${other.line}`;
    throw mismatch(found, 'one decimal mark: say which with --decimal point or --decimal comma', line);
  }
}
