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
import { rankCosts } from './ranks';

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

function within(values: v128, most: v128): v128 {
  return f32x4.pmin(f32x4.pmax(f32x4.splat(0), values), most);
}

/**
 * One step of ascent with momentum, given the sum of each element's sets' fractions and what that sum should be. No price
 * passes its `cap`. Returns the prices ahead.
 */
function movePrices(prices: usize, covered: v128, wanted: v128, cap: v128, step: f32, momentum: f32, floor: f32): v128 {
  // Twice this is close to ln(wanted / covered) near 0, and never beyond ±2.
  const shortfall = f32x4.div(f32x4.sub(wanted, covered), f32x4.add(wanted, covered));
  const before = v128.load(prices, AHEAD);
  const size = f32x4.add(before, f32x4.mul(f32x4.splat(floor), f32x4.pmin(v128.load(prices, FIRST_PRICE), cap)));
  const price = within(f32x4.add(before, f32x4.mul(f32x4.mul(f32x4.splat(2 * step), shortfall), size)), cap);
  const push = f32x4.mul(f32x4.splat(momentum), f32x4.sub(price, v128.load(prices, PRICE)));
  const ahead = within(f32x4.add(price, push), cap);
  v128.store(prices, price, PRICE);
  v128.store(prices, ahead, AHEAD);
  return ahead;
}

/**
 * Divides each price by the fullness of the element's fullest set. No set is then loaded past its weight, and an
 * element whose sets all had room takes its share of it.
 */
function scalePrices(prices: usize, fullest: v128, cap: v128, last: bool): v128 {
  const loads = last ? fullest : i32x4.shl(i32x4.add(fullest, i32x4.splat(1)), LOAD_SHIFT);
  const fullness = f32x4.mul(
    f32x4.convert_i32x4_s(i32x4.max_s(loads, i32x4.splat(1))),
    f32x4.splat(1 / f32(LOAD_UNITS)),
  );
  // A load at the ceiling may be of any size, and the last round must leave none too high.
  const isUnknown = i32x4.eq(fullest, i32x4.splat(SUM_CEILING));
  const divisor = v128.bitselect(f32x4.splat(f32.POSITIVE_INFINITY), fullness, isUnknown);
  const scaled = f32x4.div(f32x4.mul(v128.load(prices, AHEAD), f32x4.splat(WITHIN_MARGIN)), divisor);
  // The last prices may pass their caps, as the certificate's own rate is chosen afterwards.
  const capped = last ? scaled : f32x4.pmin(scaled, cap);
  const price = v128.and(capped, f32x4.ge(capped, f32x4.splat(LEAST_PRICE)));
  v128.store(prices, price, PRICE);
  v128.store(prices, price, AHEAD);
  return price;
}

/** Adds four whole numbers to the two 64-bit sums at `address`. */
function addToTotal(address: usize, terms: v128): void {
  const pairs = i64x2.add(i64x2.extend_low_i32x4_u(terms), i64x2.extend_high_i32x4_u(terms));
  v128.store(address, i64x2.add(v128.load(address), pairs));
}

/**
 * Adds a group's uncovered value to `losses`, by two accounts. By the prices, an element at its cap is uncovered as far as
 * its sets' fractions fall short. By the beliefs, an element is uncovered unless one of its sets believes in itself.
 */
function addLosses(losses: usize, values: v128, isCapped: v128, covered: v128, beliefSigns: v128): void {
  const lacking = f32x4.pmax(
    f32x4.splat(0),
    f32x4.sub(f32x4.splat(1), f32x4.mul(covered, f32x4.splat(1 / f32(LOWER_HALF)))),
  );
  const lost = i32x4.trunc_sat_f32x4_s(f32x4.nearest(f32x4.mul(lacking, f32x4.convert_i32x4_s(values))));
  addToTotal(losses, v128.and(lost, isCapped));
  addToTotal(losses + 16, v128.andnot(values, i32x4.shr_s(beliefSigns, 31)));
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
 *
 * `demands` and `values` have four numbers for each group, or are 0 where the problem has none. With values, leaving an
 * element uncovered is one more set, which costs its value times a rate: one rate for the offers, and one for the prices.
 */
export function updateGroups(
  records: usize,
  groupStart: usize,
  groups: usize,
  slots: usize,
  offers: usize,
  prices: usize,
  spare: usize,
  demands: usize,
  values: usize,
  losses: usize,
  offerRate: f32,
  priceRate: f32,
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
  const endless = f32x4.splat(f32.POSITIVE_INFINITY);
  for (let group: usize = 0; group < groups; group++) {
    const bytes: usize = 16 * (load<u32>(groupStart + 4 * group, 4) - load<u32>(groupStart + 4 * group));
    const value = values ? v128.load(values + 16 * group) : zero;
    const priceCap = values ? f32x4.mul(f32x4.convert_i32x4_s(value), f32x4.splat(priceRate)) : endless;
    let least = values ? f32x4.mul(f32x4.convert_i32x4_s(value), f32x4.splat(offerRate * f32(OFFER_UNITS))) : endless;
    let second = endless;
    let covered = zero;
    let fullest = zero;
    let beliefSigns = zero;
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
      beliefSigns = v128.or(beliefSigns, news);
      v128.store(spare + 2 * row, costs);
      v128.store(spare + 2 * row, f32x4.div(one, weights), 16);
    }

    const own = prices + PRICES * group;
    let wanted = f32x4.splat(f32(LOWER_HALF));
    if (demands) {
      // With a demand of d, a set's rival is the d-th cheapest of the others.
      const demand = v128.load(demands + 16 * group);
      const ranked = rankCosts(spare, 2 * bytes, demand);
      least = v128.load(ranked);
      second = v128.load(ranked, 16);
      wanted = f32x4.mul(wanted, f32x4.convert_i32x4_s(demand));
    }
    // With demands the best y overloads the sets that every cover needs, so it is never scaled.
    let price = v128.load(own, PRICE);
    if (!scaling) price = movePrices(own, covered, wanted, priceCap, priceStep, momentum, priceFloor);
    else if (!demands) price = scalePrices(own, fullest, priceCap, last);
    if (values) addLosses(losses, value, f32x4.ge(v128.load(own, PRICE), priceCap), covered, beliefSigns);
    const priceUnits = f32x4.mul(price, f32x4.splat(f32(LOAD_UNITS)));
    for (let row: usize = 0; row < bytes; row += 16) {
      const perWeight = v128.load(spare + 2 * row, 16);
      const others = v128.bitselect(second, least, f32x4.le(v128.load(spare + 2 * row), least));
      const target = f32x4.pmin(f32x4.mul(others, perWeight), mostOffer);
      const before = f32x4.convert_i32x4_s(v128.load(offers + row));
      const offered = i32x4.trunc_sat_f32x4_s(f32x4.add(before, f32x4.mul(step, f32x4.sub(target, before))));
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
