// The elements' prices y, as ./assembly/elements.ts lays them out: for each group four prices, the same four carried
// on by their momentum, and the four first prices.
import { IntList } from '../base/arrays.ts';
import { endOfPairs, firstPair, kthLeastInLane, LANES } from './groups.ts';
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

/** Floats that are not negative are ordered as their bits are, and the least of whole numbers needs no branch. */
function leastBits({ groupStart, pairSlot }: RoundsState, lane: number, shareBits: Int32Array): number {
  let bits = shareBits[shareBits.length - 1];
  for (let pair = firstPair(groupStart, lane), end = endOfPairs(groupStart, lane); pair < end; pair += LANES) {
    const excess = shareBits[pairSlot[pair]] - bits;
    bits += excess & (excess >> 31);
  }
  return bits;
}

/** A factor that undoes whatever a weight and its share gained as they were rounded to 32 bits. */
const BELOW_ROUNDING = 1 - 2 ** -20;

/**
 * Each element starts at the least `share`, w(S) / |S|, of its sets, or with a demand of d at the d-th least. One that
 * weightless sets satisfy starts at 0, and since prices move in proportion to themselves and to their start, it stays there.
 * Prices that must be feasible as they are take the least share whatever the demand.
 */
export function firstPrices(
  state: RoundsState,
  elementCount: number,
  share: Float32Array,
  isFeasible = false,
): Int32Array {
  const { groupStart, laneDemand } = state;
  const words = new Int32Array(PRICE_WORDS * (groupStart.length - 1));
  const prices = asFloats(words);
  const weights = asFloats(state.slotWeight);
  for (let slot = 0; slot < weights.length; slot++) if (weights[slot] === LIGHTEST) share[slot] = 0;
  share[weights.length] = Number.POSITIVE_INFINITY;
  const shareBits = new Int32Array(share.buffer);
  const bits = new Int32Array(1);
  const asShare = asFloats(bits);
  const own = new IntList();
  for (let lane = 0; lane < elementCount; lane++) {
    bits[0] =
      laneDemand && !isFeasible
        ? kthLeastInLane(state, lane, laneDemand[lane], shareBits, own)
        : leastBits(state, lane, shareBits);
    setPrice(prices, lane, isFeasible ? BELOW_ROUNDING * asShare[0] : asShare[0]);
  }
  return words;
}
