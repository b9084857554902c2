// How a column's numbers are written: which mark is the decimal one, and their currency or unit.
import { option, phrase } from '../../../base/phrase.ts';
import { DECIMAL_MARKS, type DecimalMark, type NumberStyle, type Reason, type Role } from '../../../model/schema.ts';
import { mismatch, quote } from '../../faults.ts';
import { type Amount, amountOf, numberWith } from '../cells/amounts.ts';
import { isSoundWith, MARK_SIGNS, ONE_MARK, oneMeaning, otherMark } from '../cells/numbers.ts';
import type { TextRow } from '../cells/row.ts';
import { usesValues } from '../reader/table.ts';
import type { Draft } from './draft.ts';

interface Witness extends Amount {
  readonly cell: string;
  readonly line: number;
}

function refuseMixture(one: Witness, other: Witness): never {
  const [earlier, later] = one.line <= other.line ? [one, other] : [other, one];
  throw mismatch(`${quote(later.cell)} here and ${quote(earlier.cell)} on line ${earlier.line}`, ONE_MARK, later.line);
}

/** Whether cells such as 1,200, which have two meanings, are known or likely to group their thousands. */
function areGrouped(
  draft: Draft,
  usual: DecimalMark,
  twofold: readonly Witness[],
  amounts: readonly Witness[],
): boolean {
  const other = otherMark(usual);
  // Money has no third decimal, and cents or a second group show which mark is which.
  const showsMarks = ({ digits }: Amount): boolean =>
    !isSoundWith(other, digits) && (digits.includes(MARK_SIGNS[other]) || /[.,]\d\d$/.test(digits));
  if (twofold.some(({ currency, magnitude }) => currency && !magnitude) || amounts.some(showsMarks)) return true;
  // Beside 950, the cell 1,200 is hardly a little over one.
  if (!amounts.some(({ digits }) => /^\d{3}$/.test(digits))) return false;
  const [{ digits, line }] = twofold;
  const reading = `${quote(digits)} is read as ${numberWith(usual, digits)}`;
  const ways = phrase`${option('decimal', usual)} confirms that, and ${option('decimal', other)} makes it ${numberWith(other, digits)}`;
  draft.guess('thousands', phrase`${reading}; ${ways}.`, line);
  return true;
}

/** Spreadsheets write semicolons where the comma is the decimal mark. */
const usualMark = ({ sample }: Draft): DecimalMark => (sample.start.delimiter === ';' ? 'comma' : 'point');

/** Values that the question has no use for are not looked at, and so raise no doubt. */
export function styleOfIdleValues(draft: Draft, role: Role, reason: Reason): NumberStyle | undefined {
  const isIdle = role === 'value' && reason !== 'flag' && !usesValues(draft.options);
  return isIdle ? { decimal: draft.options.decimal ?? usualMark(draft) } : undefined;
}

function marksOf(draft: Draft, amounts: readonly Witness[]): Pick<NumberStyle, 'decimal' | 'isGrouped'> {
  if (draft.options.decimal) return { decimal: draft.options.decimal, isGrouped: true };
  const usual = usualMark(draft);
  const marked = amounts.filter(({ digits }) => /[.,]/.test(digits));
  const [point, comma] = DECIMAL_MARKS.map((mark) =>
    marked.find(({ digits }) => isSoundWith(mark, digits) && !isSoundWith(otherMark(mark), digits)),
  );
  if (point && comma) refuseMixture(point, comma);
  const proof = point ?? comma;
  const decimal = (point && 'point') ?? (comma && 'comma') ?? usual;
  const twofold = marked.filter(
    ({ digits }) =>
      digits.includes(MARK_SIGNS[otherMark(decimal)]) && DECIMAL_MARKS.every((mark) => isSoundWith(mark, digits)),
  );
  if (twofold.length === 0) return { decimal };
  if (decimal === usual && areGrouped(draft, usual, twofold, amounts)) return { decimal, isGrouped: true };
  if (proof) refuseMixture(proof, twofold[0]);
  throw mismatch(quote(twofold[0].cell), oneMeaning(twofold[0].digits), twofold[0].line);
}

/** The style of the cells that these rows have in these columns. */
export function numberStyleOf(
  draft: Draft,
  rows: readonly TextRow[],
  columns: readonly { index: number }[],
): NumberStyle {
  const amounts = new Map<string, Witness>();
  for (const { cells, line } of rows) {
    for (const { index } of columns) {
      const cell = cells[index] ?? '';
      const amount = amounts.has(cell) ? undefined : amountOf(cell);
      if (amount) amounts.set(cell, { ...amount, cell, line });
    }
  }
  const all = [...amounts.values()];
  const currency = all.find((amount) => amount.currency)?.currency;
  const cellUnit = all.find(({ unit, digits }) => unit || /[1-9]/.test(digits))?.unit;
  return { ...marksOf(draft, all), ...(currency && { currency }), ...(cellUnit && { cellUnit }) };
}
