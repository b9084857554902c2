// The bound: ascent with momentum on the Lagrangian dual, smoothed at a falling temperature θ. A set counts as chosen
// by a fraction x that rises with its load, and an element's price rises while its sets' fractions sum to less than 1.
import { type Elements, FRACTION, LOAD, RECORD, WEIGHT, type Words } from './exchange.ts';
import { addUpToCeiling, LIGHTEST, LOAD_UNITS, logistic, SUM_CEILING } from './numbers.ts';
import { asFloats, type RoundsState } from './state.ts';
import { ROUNDS } from './tuning.ts';

// An element's floats in `prices`.
const PRICE = 0;
/** The price carried on by its momentum. Loads are sums of these. */
export const AHEAD = 1;
const FIRST = 2;
export const PRICE_WORDS = 3;

/** Scaled prices leave this share of each weight free, which is many times what rounding to 32 bits can take. */
const MARGIN = 2 ** -20;
/** A smaller price counts as 0, since a 32-bit float holds it too coarsely for that margin. */
const LEAST_PRICE = 2 ** -120;

/** Each element starts at the least w(S) / |S| of its sets. One that a weightless set holds stays at 0. */
export function firstPrices({ elementStart, pairSlot, slotWeight }: RoundsState, slotShare: Float32Array): Int32Array {
  const words = new Int32Array(PRICE_WORDS * (elementStart.length - 1));
  const prices = asFloats(words);
  const weights = asFloats(slotWeight);
  for (let slot = 0; slot < weights.length; slot++) if (weights[slot] === LIGHTEST) slotShare[slot] = 0;
  for (let element = 0, pair = 0; element + 1 < elementStart.length; element++) {
    let least = Number.POSITIVE_INFINITY;
    for (const end = elementStart[element + 1] - elementStart[0]; pair < end; pair++) {
      least = Math.min(least, slotShare[pairSlot[pair]]);
    }
    const at = PRICE_WORDS * element;
    prices[at + PRICE] = least;
    prices[at + AHEAD] = least;
    prices[at + FIRST] = least;
  }
  return words;
}

/** Turns each set's second word from its load into its fraction. */
export function updateFractions({ ints, floats }: Words, temperature: number): void {
  const steepness = 1 / (temperature * LOAD_UNITS);
  for (let at = 1; at < ints.length; at += 2) floats[at] = logistic((ints[at] - LOAD_UNITS) * steepness);
}

/** Turns it into y(S) / w(S). With `sound`, a load at the ceiling, which may be any size, counts as infinite. */
export function updateFullness({ ints, floats }: Words, sound: boolean): void {
  for (let at = 1; at < ints.length; at += 2) {
    floats[at] = sound && ints[at] === SUM_CEILING ? Number.POSITIVE_INFINITY : ints[at] / LOAD_UNITS;
  }
}

/** Adds a price to the loads of the pairs `first..end`. It rounds up, so no load is underrated. */
export function addLoad({ ints, floats, pairSlot }: Elements, price: number, first: number, end: number): void {
  const units = price * LOAD_UNITS;
  for (let pair = first; pair < end; pair++) {
    const at = RECORD * pairSlot[pair];
    const share = Math.ceil(units / floats[at + WEIGHT]);
    ints[at + LOAD] = addUpToCeiling(ints[at + LOAD], share < SUM_CEILING ? share | 0 : SUM_CEILING);
  }
}

/** One step of ascent for the elements `from..to`. At a temperature of 0 it only sums the loads. */
export function movePrices(
  elements: Elements,
  prices: Float32Array,
  from: number,
  to: number,
  temperature: number,
): void {
  const { floats, start, pairSlot } = elements;
  const { momentum, priceFloor } = ROUNDS;
  const base = start[0];
  for (let element = from; element < to; element++) {
    const first = start[element] - base;
    const end = start[element + 1] - base;
    let covered = 0;
    for (let pair = first; pair < end; pair++) covered += floats[RECORD * pairSlot[pair] + FRACTION];
    // Close to −ln(covered) near 1, and never beyond ±2.
    const shortfall = (2 * (1 - covered)) / (1 + covered);
    const at = PRICE_WORDS * element;
    const ahead = prices[at + AHEAD];
    const price = atLeastZero(ahead + temperature * shortfall * (ahead + priceFloor * prices[at + FIRST]));
    prices[at + AHEAD] = atLeastZero(price + momentum * (price - prices[at + PRICE]));
    prices[at + PRICE] = price;
    addLoad(elements, prices[at + AHEAD], first, end);
  }
}

/** The same as `Math.max(0, value)`, without a branch that the processor would often guess wrong. */
const atLeastZero = (value: number): number => 0.5 * (value + Math.abs(value));

/**
 * Divides each price by the fullness of the element's fullest set. No set is then loaded past its weight, and an
 * element whose sets all had room takes its share of it.
 */
export function scalePrices(elements: Elements, prices: Float32Array, from: number, to: number): void {
  const { floats, start, pairSlot } = elements;
  const base = start[0];
  for (let element = from; element < to; element++) {
    const first = start[element] - base;
    const end = start[element + 1] - base;
    let fullest = 1 / LOAD_UNITS;
    for (let pair = first; pair < end; pair++) fullest = Math.max(fullest, floats[RECORD * pairSlot[pair] + FRACTION]);
    const at = PRICE_WORDS * element;
    const price = (prices[at + AHEAD] * (1 - MARGIN)) / fullest;
    prices[at + AHEAD] = price < LEAST_PRICE ? 0 : price;
    prices[at + PRICE] = prices[at + AHEAD];
    addLoad(elements, prices[at + AHEAD], first, end);
  }
}
