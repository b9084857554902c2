// Numbers as spreadsheets show them: grouped in thousands, with a currency or a unit, or as a time of the clock.
import type { DecimalMark } from '../../../model/schema.ts';
import { DECIMAL } from '../../weight-list.ts';
import { unitNamed } from './units.ts';

/** In India the groups above a thousand have two digits. */
const GROUPED: Readonly<Record<DecimalMark, RegExp>> = {
  point: /^-?[1-9]\d{0,2}(([,'’\s]\d{3})+|(,\d\d)+,\d{3})(\.\d*)?$/,
  comma: /^-?[1-9]\d{0,2}([.'’\s]\d{3})+(,\d*)?$/,
};
const CURRENCY =
  /^([a-z]{0,2}\p{Sc}|usd|eur|gbp|chf|cad|aud|nzd|jpy|cny|inr|sek|nok|dkk|pln|czk|brl|zar|kr\.?|zł|kč|rs\.?)$/iu;
const AMOUNT =
  /^([\p{L}\p{Sc}]{1,4}\.?)?\s*([-+]?[\d.,](?:[\d.,'’\s]*\d)?(?:e[-+]?\d+)?)(?:[.,]-)?\s*([\p{L}\p{Sc}]*\.?)$/iu;
/** "1 hour 5 mins" and "0 days 00:04:00", as routing services and pandas write a time. */
const SPELLED_TIME =
  /^(?:(\d+) ?(?:d|days?),? ?)?(?:(\d+):(\d\d):(\d\d(?:\.\d+)?)|(?:(\d+) ?(?:h|hrs?|hours?) ?)?(?:(\d+) ?(?:m|mins?|minutes?) ?)?(?:(\d+(?:\.\d+)?) ?(?:s|secs?|seconds?))?)$/i;
/** The powers of ten in $950k and £1.2m. Without a currency, an m is a metre. */
const MAGNITUDES: Readonly<Record<string, number>> = { k: 3, m: 6, mn: 6, bn: 9 };
const LONGEST_AMOUNT = 400;

/** NaN if these are not the digits of a number with this decimal mark. */
export function numberWith(mark: DecimalMark, digits: string): number {
  const plain = GROUPED[mark].test(digits) ? digits.replace(mark === 'point' ? /[^-\d.]/g : /[^-\d,]/g, '') : digits;
  if (mark === 'comma' && plain.includes('.')) return Number.NaN;
  const text = mark === 'point' ? plain : plain.replace(',', '.');
  return DECIMAL.test(text) ? Number(text) : Number.NaN;
}

export interface Amount {
  readonly digits: string;
  readonly currency?: string;
  /** The short name of a unit of length or time. */
  readonly unit?: string;
  /** For hours, minutes and seconds, which have no decimal mark to settle. */
  readonly seconds?: number;
  /** The power of ten that the digits count in. */
  readonly magnitude?: number;
}

function secondsOf(cell: string): number | undefined {
  const parts = SPELLED_TIME.exec(cell)?.slice(1) ?? [];
  if (parts.filter(Boolean).length < 2) return undefined;
  const sizes = [86_400, 3600, 60, 1, 3600, 60, 1];
  return parts.reduce((sum, part, i) => sum + sizes[i] * Number(part ?? 0), 0);
}

/** Digits of full width as plain ones, and an accountant's (5) or 5- as -5. */
export const plainDigits = (cell: string): string =>
  cell
    .normalize('NFKC')
    .trim()
    .replace('−', '-')
    .replace(/^\(([\d.,]+)\)$|^([\d.,]*\d)-$/, '-$1$2');

/** The parts of a cell such as `£1,200`, `3.5 km` or `0:12:30`; undefined if it has others. */
export function amountOf(cell: string): Amount | undefined {
  if (DECIMAL.test(cell)) return { digits: cell };
  if (cell.length > LONGEST_AMOUNT) return undefined;
  const seconds = secondsOf(cell);
  if (seconds !== undefined) return { digits: '0', unit: 's', seconds };
  // The accounting format shows 0 as a dash.
  const [, before, digits, after] =
    AMOUNT.exec(plainDigits(cell).replace(/^(\p{Sc})\s*-$/u, (_, sign) => `${sign}0`)) ?? [];
  if (digits === undefined) return undefined;
  if (before && after) {
    const magnitude = MAGNITUDES[after.toLowerCase()];
    return magnitude && CURRENCY.test(before) ? { digits, currency: before.toUpperCase(), magnitude } : undefined;
  }
  const word = before ?? after;
  if (!word) return { digits };
  if (CURRENCY.test(word)) return { digits, currency: word.toUpperCase() };
  const unit = before ? undefined : unitNamed(word)?.name;
  return unit ? { digits, unit } : undefined;
}

export function isNumber(cell: string): boolean {
  if (DECIMAL.test(cell)) return true;
  const digits = amountOf(cell)?.digits;
  return (
    digits !== undefined && !(Number.isNaN(numberWith('point', digits)) && Number.isNaN(numberWith('comma', digits)))
  );
}

/** Whether a cell under a header could be its unit: `(k€)`, `km`, `EUR/year`. */
export const isUnitLabel = (cell: string): boolean =>
  /^([([].*[)\]]|[-–—%#°]|units?|deg(rees)?|y(es)?\/no?|[01]\/[01]|text|people|persons)$/i.test(cell) ||
  (!/\d/.test(cell.replace(/0{3}/, '')) &&
    cell
      .split(/[\s/]+/)
      .some((word) => /\p{Sc}/u.test(word) || CURRENCY.test(word.replace(/^[km](?=...)/i, '')) || unitNamed(word)));
