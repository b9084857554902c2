// The elements' half of a round, a group of four elements at a time, one in each lane. Row r of a group holds each
// element's r-th pair. A first pass over the rows reads what the sets said, and a second adds to their sums.
import {
  addToSums,
  BELIEF_SHIFT,
  LOAD_SHIFT,
  LOAD_UNITS,
  LOWER_HALF,
  NEWS,
  OFFER_UNITS,
  RECORD,
  SUM_CEILING,
  SUMS,
} from './layout';

// A group's prices, in bytes: four floats of each kind.
const PRICE: usize = 0;
/** The price carried on by its momentum. Loads are sums of these. */
const AHEAD: usize = 16;
const FIRST_PRICE: usize = 32;
const PRICES: usize = 48;

/** Scaled prices leave 2^-20 of each weight free, which is over twice what all roundings to 32 bits can take. */
const WITHIN_MARGIN: f32 = 1 - 1.0 / 1048576;
/** A smaller price counts as 0, since a 32-bit float holds it too coarsely for that margin. */
const LEAST_PRICE: f32 = 1e-36;

/** One step of ascent with momentum, given the sum of each element's sets' fractions. Returns the prices ahead. */
function movePrices(prices: usize, covered: v128, step: f32, momentum: f32, floor: f32): v128 {
  const zero = f32x4.splat(0);
  const one = f32x4.splat(f32(LOWER_HALF));
  // Twice this is close to −ln(covered) near 1, and never beyond ±2.
  const shortfall = f32x4.div(f32x4.sub(one, covered), f32x4.add(one, covered));
  const before = v128.load(prices, AHEAD);
  const size = f32x4.add(before, f32x4.mul(f32x4.splat(floor), v128.load(prices, FIRST_PRICE)));
  const price = f32x4.pmax(zero, f32x4.add(before, f32x4.mul(f32x4.mul(f32x4.splat(2 * step), shortfall), size)));
  const push = f32x4.mul(f32x4.splat(momentum), f32x4.sub(price, v128.load(prices, PRICE)));
  const ahead = f32x4.pmax(zero, f32x4.add(price, push));
  v128.store(prices, price, PRICE);
  v128.store(prices, ahead, AHEAD);
  return ahead;
}

/**
 * Divides each price by the fullness of the element's fullest set. No set is then loaded past its weight, and an
 * element whose sets all had room takes its share of it.
 */
function scalePrices(prices: usize, fullest: v128, last: bool): v128 {
  const loads = last ? fullest : i32x4.shl(i32x4.add(fullest, i32x4.splat(1)), LOAD_SHIFT);
  const fullness = f32x4.mul(
    f32x4.convert_i32x4_s(i32x4.max_s(loads, i32x4.splat(1))),
    f32x4.splat(1 / f32(LOAD_UNITS)),
  );
  // A load at the ceiling may be of any size, and the last round must leave none too high.
  const isUnknown = i32x4.eq(fullest, i32x4.splat(SUM_CEILING));
  const divisor = v128.bitselect(f32x4.splat(f32.POSITIVE_INFINITY), fullness, isUnknown);
  const scaled = f32x4.div(f32x4.mul(v128.load(prices, AHEAD), f32x4.splat(WITHIN_MARGIN)), divisor);
  const price = v128.and(scaled, f32x4.ge(scaled, f32x4.splat(LEAST_PRICE)));
  v128.store(prices, price, PRICE);
  v128.store(prices, price, AHEAD);
  return price;
}

/** Reads a block's records in a loop whose loads do not wait for one another, which brings them into the cache. */
export function prefetch(records: usize, slots: usize, pairs: usize): i32 {
  let seen = 0;
  for (let at = slots, end = slots + 4 * pairs; at < end; at += 4) {
    seen |= load<i32>(records + RECORD * load<u32>(at));
  }
  return seen;
}

/**
 * Moves the offers and the prices of `groups` groups, and adds them to the records' sums. `slots` and `offers` start
 * at the first group's first row. `spare` has room for two vectors for each row of the longest group.
 */
export function updateGroups(
  records: usize,
  groupStart: usize,
  groups: usize,
  slots: usize,
  offers: usize,
  prices: usize,
  spare: usize,
  offerStep: f32,
  offerCap: f32,
  priceStep: f32,
  momentum: f32,
  priceFloor: f32,
  scaling: bool,
  last: bool,
): void {
  const fractionBits = i32x4.splat(last ? i32.MAX_VALUE : LOWER_HALF);
  const zero = i32x4.splat(0);
  const one = f32x4.splat(1);
  const ceiling = i32x4.splat(SUM_CEILING);
  const mostLoad = f32x4.splat(f32(SUM_CEILING));
  const mostOffer = f32x4.splat(offerCap * f32(OFFER_UNITS));
  const step = f32x4.splat(offerStep);
  for (let group: usize = 0; group < groups; group++) {
    const bytes: usize = 16 * (load<u32>(groupStart + 4 * group, 4) - load<u32>(groupStart + 4 * group));
    let least = f32x4.splat(f32.POSITIVE_INFINITY);
    let second = least;
    let covered = zero;
    let fullest = zero;
    for (let row: usize = 0; row < bytes; row += 16) {
      const a = records + RECORD * load<u32>(slots + row);
      const b = records + RECORD * load<u32>(slots + row, 4);
      const c = records + RECORD * load<u32>(slots + row, 8);
      const d = records + RECORD * load<u32>(slots + row, 12);
      const low = v128.load64_lane(b, v128.load64_zero(a, NEWS), 1, NEWS);
      const high = v128.load64_lane(d, v128.load64_zero(c, NEWS), 1, NEWS);
      const news = i32x4.shuffle(low, high, 0, 2, 4, 6);
      const weights = i32x4.shuffle(low, high, 1, 3, 5, 7);

      // What each set would cost without this element's offer, or 0 if it would be chosen anyway.
      const beliefs = i32x4.add(i32x4.shr_s(news, BELIEF_SHIFT), v128.load(offers + row));
      const costs = f32x4.mul(f32x4.convert_i32x4_s(i32x4.max_s(beliefs, zero)), weights);
      second = f32x4.pmin(second, f32x4.pmax(least, costs));
      least = f32x4.pmin(least, costs);
      const fractions = v128.and(news, fractionBits);
      covered = f32x4.add(covered, f32x4.convert_i32x4_s(fractions));
      fullest = i32x4.max_s(fullest, fractions);
      v128.store(spare + 2 * row, costs);
      v128.store(spare + 2 * row, f32x4.div(one, weights), 16);
    }

    const own = prices + PRICES * group;
    const price = scaling ? scalePrices(own, fullest, last) : movePrices(own, covered, priceStep, momentum, priceFloor);
    const priceUnits = f32x4.mul(price, f32x4.splat(f32(LOAD_UNITS)));
    for (let row: usize = 0; row < bytes; row += 16) {
      const perWeight = v128.load(spare + 2 * row, 16);
      const others = v128.bitselect(second, least, f32x4.eq(v128.load(spare + 2 * row), least));
      const wanted = f32x4.pmin(f32x4.mul(others, perWeight), mostOffer);
      const before = f32x4.convert_i32x4_s(v128.load(offers + row));
      const offered = i32x4.trunc_sat_f32x4_s(f32x4.add(before, f32x4.mul(step, f32x4.sub(wanted, before))));
      v128.store(offers + row, offered);
      // Loads are rounded up, so that none is underrated.
      const loads = i32x4.trunc_sat_f32x4_s(f32x4.ceil(f32x4.pmin(f32x4.mul(priceUnits, perWeight), mostLoad)));

      const low = i32x4.shuffle(offered, loads, 0, 4, 1, 5);
      const high = i32x4.shuffle(offered, loads, 2, 6, 3, 7);
      const sums = records + SUMS;
      addToSums(sums + RECORD * load<u32>(slots + row), low, ceiling);
      addToSums(sums + RECORD * load<u32>(slots + row, 4), i64x2.shuffle(low, low, 1, 1), ceiling);
      addToSums(sums + RECORD * load<u32>(slots + row, 8), high, ceiling);
      addToSums(sums + RECORD * load<u32>(slots + row, 12), i64x2.shuffle(high, high, 1, 1), ceiling);
    }
    slots += bytes;
    offers += bytes;
  }
}
