// The rounds' arithmetic. Sums are whole numbers that stop at a ceiling, so their order cannot change them, and the
// functions use only operations that IEEE 754 rounds exactly, so no engine can.

/** A set's weight, in the units of its offers and its belief. */
export const OFFER_UNITS = 2 ** 22;
/** A set's weight, in the units of its load y(S). */
export const LOAD_UNITS = 2 ** 27;
/** Where a sum stops. Two such numbers add up within 31 bits. */
export const SUM_CEILING = 2 ** 30 - 1;

/** For terms from 0 to the ceiling. */
export function addUpToCeiling(sum: number, term: number): number {
  const total = (sum + term) | 0;
  return Math.min(total, SUM_CEILING);
}

/** Weights are scaled so that the first cover weighs about this much, and are then kept within a 32-bit float's range. */
const SCALED_COVER = 2 ** 40;
/** A set heavier than a cover is of no use, so how much heavier does not matter. */
const HEAVIEST = 2 ** 50;
/** A set this light counts as weightless: it is below 10^-33 of the first cover. */
export const LIGHTEST = 2 ** -70;
const LARGEST_SCALE = 2 ** 800;

/** The power of two by which to multiply the weights, given a cover's positive weight. */
export function weightScale(coverWeight: number): number {
  let scale = 1;
  while (coverWeight * scale > SCALED_COVER) scale /= 2;
  while (2 * coverWeight * scale <= SCALED_COVER && scale < LARGEST_SCALE) scale *= 2;
  return scale;
}

export const scaledWeight = (weight: number, scale: number): number =>
  Math.min(HEAVIEST, Math.max(LIGHTEST, weight * scale));

/** About e^z for z ≥ 0, as the sixteenth power of a short series for e^(z/16). It grows more slowly past z = 20. */
function exp(z: number): number {
  const part = z / 16;
  const root = 1 + part * (1 + part * (0.5 + part / 6));
  const square = root * root;
  const fourth = square * square;
  const eighth = fourth * fourth;
  return eighth * eighth;
}

/** About 1 / (1 + e^−z). */
export function logistic(z: number): number {
  const tail = 1 / (1 + exp(Math.min(Math.abs(z), 100)));
  return z < 0 ? tail : 1 - tail;
}

/** `base` to a power from 0 to 1, by a square root for each binary digit of the power. */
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
