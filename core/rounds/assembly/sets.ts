// The sets' half of a round, four sets at a time.
import { BELIEF_SHIFT, LOAD_SHIFT, LOAD_UNITS, LOWER_HALF, OFFER_UNITS } from './layout';

function clamp(values: v128, limit: i32): v128 {
  return i32x4.max_s(i32x4.splat(-limit), i32x4.min_s(i32x4.splat(limit), values));
}

/** Whole numbers times a float, rounded toward 0. */
function scaled(values: v128, factor: f32): v128 {
  return i32x4.trunc_sat_f32x4_s(f32x4.mul(f32x4.convert_i32x4_s(values), f32x4.splat(factor)));
}

/** `scramble` of core/base/random.ts, in each lane. */
function scramble(key: i32, values: v128): v128 {
  let bits = i32x4.mul(v128.xor(values, i32x4.splat(key)), i32x4.splat(0x9e3779b1));
  bits = i32x4.mul(v128.xor(bits, i32x4.shr_u(bits, 16)), i32x4.splat(0x85ebca6b));
  bits = i32x4.mul(v128.xor(bits, i32x4.shr_u(bits, 13)), i32x4.splat(0xc2b2ae35));
  return v128.xor(bits, i32x4.shr_u(bits, 16));
}

/** About e^z for z from 0 to 100: the sixteenth power of a short series for e^(z/16). */
function exp(z: v128): v128 {
  const one = f32x4.splat(1);
  const part = f32x4.mul(z, f32x4.splat(1.0 / 16));
  let power = f32x4.add(f32x4.splat(0.5), f32x4.mul(part, f32x4.splat(1.0 / 6)));
  power = f32x4.add(one, f32x4.mul(part, power));
  power = f32x4.add(one, f32x4.mul(part, power));
  power = f32x4.mul(power, power);
  power = f32x4.mul(power, power);
  power = f32x4.mul(power, power);
  return f32x4.mul(power, power);
}

/** x(S) = 1 / (1 + exp((1 − y(S) / w(S)) / θ)), in units of 1 / LOWER_HALF. */
function fractionOf(loads: v128, temperature: f32): v128 {
  const one = f32x4.splat(1);
  const excess = f32x4.convert_i32x4_s(i32x4.sub(loads, i32x4.splat(LOAD_UNITS)));
  const z = f32x4.mul(excess, f32x4.splat(1 / (temperature * f32(LOAD_UNITS))));
  const tail = f32x4.div(one, f32x4.add(one, exp(f32x4.pmin(f32x4.abs(z), f32x4.splat(100)))));
  const fraction = v128.bitselect(tail, f32x4.sub(one, tail), f32x4.lt(z, f32x4.splat(0)));
  return i32x4.trunc_sat_f32x4_s(f32x4.nearest(f32x4.mul(fraction, f32x4.splat(f32(LOWER_HALF)))));
}

function newsOf(beliefs: v128, loads: v128, temperature: f32, scaling: bool, last: bool): v128 {
  if (last) return v128.or(v128.and(beliefs, i32x4.splat(i32.MIN_VALUE)), loads);
  const lowerHalf = i32x4.splat(LOWER_HALF);
  const upper = i32x4.shl(clamp(beliefs, i32.MAX_VALUE >> BELIEF_SHIFT), BELIEF_SHIFT);
  const lower = scaling ? i32x4.min_u(i32x4.shr_u(loads, LOAD_SHIFT), lowerHalf) : fractionOf(loads, temperature);
  return v128.bitselect(lower, upper, lowerHalf);
}

/** Writes each set's news, given the sums of its offers and its prices, and moves its reinforcement. */
export function updateSets(
  sums: usize,
  news: usize,
  reinforcement: usize,
  count: usize,
  firstSet: i32,
  noiseKey: i32,
  noise: f32,
  rate: f32,
  temperature: f32,
  scaling: bool,
  last: bool,
): void {
  const noiseUnit = (noise * f32(OFFER_UNITS)) / 4294967296;
  for (let set: usize = 0; set < count; set += 4) {
    const low = v128.load(sums + 8 * set);
    const high = v128.load(sums + 8 * set, 16);
    const offered = i32x4.shuffle(low, high, 0, 2, 4, 6);
    const loads = i32x4.shuffle(low, high, 1, 3, 5, 7);

    const ids = i32x4.add(i32x4.splat(firstSet + i32(set)), i32x4(0, 1, 2, 3));
    const weights = i32x4.add(i32x4.splat(OFFER_UNITS), scaled(scramble(noiseKey, ids), noiseUnit));
    const reinforced = v128.load(reinforcement + 4 * set);
    const beliefs = i32x4.sub(i32x4.add(weights, reinforced), offered);
    v128.store(reinforcement + 4 * set, i32x4.add(reinforced, scaled(clamp(beliefs, OFFER_UNITS), rate)));
    v128.store(news + 4 * set, newsOf(beliefs, loads, temperature, scaling, last));
  }
}
