// The elements' prices y, as ./assembly/elements.ts lays them out: for each group four prices, the same four carried
// on by their momentum, and the four first prices.
import { endOfPairs, firstPair, LANES } from './groups.ts';
import { LIGHTEST } from './numbers.ts';
import { asFloats, type RoundsState } from './state.ts';

export const PRICE_WORDS = 3 * LANES;

const placeOf = (lane: number): number => PRICE_WORDS * (lane >> 2) + (lane & 3);

export const priceAt = (prices: Float32Array, lane: number): number => prices[placeOf(lane)];

/** Starts a lane afresh, with no momentum. */
export function setPrice(prices: Float32Array, lane: number, price: number): void {
  const place = placeOf(lane);
  prices[place] = price;
  prices[place + LANES] = price;
  prices[place + 2 * LANES] = price;
}

/**
 * Each element starts at the least `share`, w(S) / |S|, of its sets. One that a weightless set holds starts at 0, and
 * since prices move in proportion to themselves and to their start, it stays there.
 */
export function firstPrices(state: RoundsState, elementCount: number, share: Float32Array): Int32Array {
  const { groupStart, pairSlot } = state;
  const words = new Int32Array(PRICE_WORDS * (groupStart.length - 1));
  const prices = asFloats(words);
  const weights = asFloats(state.slotWeight);
  for (let slot = 0; slot < weights.length; slot++) if (weights[slot] === LIGHTEST) share[slot] = 0;
  share[weights.length] = Number.POSITIVE_INFINITY;
  // Floats that are not negative are ordered as their bits are, and the least of whole numbers needs no branch.
  const shareBits = new Int32Array(share.buffer);
  const least = new Int32Array(1);
  const leastShare = asFloats(least);
  for (let lane = 0; lane < elementCount; lane++) {
    let bits = shareBits[weights.length];
    for (let pair = firstPair(groupStart, lane), end = endOfPairs(groupStart, lane); pair < end; pair += LANES) {
      const excess = shareBits[pairSlot[pair]] - bits;
      bits += excess & (excess >> 31);
    }
    least[0] = bits;
    setPrice(prices, lane, leastShare[0]);
  }
  return words;
}
