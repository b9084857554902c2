/** A set's weight, in the units of its load y(S), as in ./assembly/layout.ts. */
export const LOAD_UNITS = 2 ** 27;

/** Weights are scaled so that the first cover weighs about this much, and are then kept within a 32-bit float's range. */
const SCALED_COVER = 2 ** 40;
/** A set heavier than a cover is of no use, so how much heavier does not matter. */
const HEAVIEST = 2 ** 50;
/** A set this light counts as weightless: it is below 10^-33 of the first cover. */
export const LIGHTEST = 2 ** -70;
const LARGEST_SCALE = 2 ** 800;

/** The power of two by which to multiply the weights, given a cover's weight. */
export function weightScale(coverWeight: number): number {
  let scale = 1;
  while (coverWeight * scale > SCALED_COVER) scale /= 2;
  while (2 * coverWeight * scale <= SCALED_COVER && scale < LARGEST_SCALE) scale *= 2;
  return scale;
}

/** The least power of two of which `amount` holds at most `units`. */
export function unitFor(amount: number, units: number): number {
  let unit = 1;
  while (amount / unit > units) unit *= 2;
  while (unit > Number.MIN_VALUE && (2 * amount) / unit <= units) unit /= 2;
  return unit;
}

/** A set's elements are worth at most this many units, so that sums over them fit 32 bits with each rounded up. */
const SET_VALUE_UNITS = 2 ** 30;
/** And all elements this many, so that floats add them up exactly. */
const TOTAL_VALUE_UNITS = 2 ** 50;

/** The power of two by which to multiply the values. No set is worth more than `richest`. */
export function valueScale(total: number, richest: number): number {
  const unit = Math.max(unitFor(total, TOTAL_VALUE_UNITS), unitFor(Math.min(total, richest), SET_VALUE_UNITS));
  return Math.min(LARGEST_SCALE, 1 / unit);
}

export const scaledWeight = (weight: number, scale: number): number =>
  Math.min(HEAVIEST, Math.max(LIGHTEST, weight * scale));

/** `base` to a power from 0 to 1, by a square root for each binary digit of the power: every engine rounds those alike. */
export function fractionalPower(base: number, power: number): number {
  let result = 1;
  let root = base;
  for (let digit = 1, rest = power; digit > 1e-6; digit /= 2) {
    if (rest >= digit) {
      result *= root;
      rest -= digit;
    }
    root = Math.sqrt(root);
  }
  return result;
}
