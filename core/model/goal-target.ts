// How a share becomes a value to cover, and a budget a weight to keep to, exactly. docs/models.md states the rules.
import { Decimal } from '../base/decimal.ts';
import { exactSumOf } from '../base/exact-sum.ts';
import type { Expansion } from '../base/expansions.ts';
import type { Instance } from './instance.ts';

/** Reading decimals as floats can move a sum past its limit by 2 to the minus this of it: 0.1 + 0.2 exceeds 0.3. */
const ALLOWANCE_BITS = 51n;
const SIGNIFICANT_BITS = 53;
const view = new DataView(new ArrayBuffer(8));

/** A float from 0, as a count of the least positive float. Every sum of floats is a whole number of these units. */
function toUnits(value: number): bigint {
  view.setFloat64(0, Math.abs(value));
  const bits = view.getBigUint64(0);
  const exponent = bits >> 52n;
  const fraction = BigInt.asUintN(52, bits);
  return exponent === 0n ? fraction : (fraction + (1n << 52n)) << (exponent - 1n);
}

/** Floats of rising size, which add up to exactly so many units. */
function toExpansion(units: bigint): number[] {
  const parts: number[] = [];
  for (let rest = units; rest > 0n; ) {
    const shift = BigInt(Math.max(0, rest.toString(2).length - SIGNIFICANT_BITS));
    view.setBigUint64(0, (shift << 52n) + (rest >> shift));
    parts.unshift(view.getFloat64(0));
    rest -= (rest >> shift) << shift;
  }
  return parts;
}

const divideUp = (dividend: bigint, divisor: bigint): bigint => (dividend + divisor - 1n) / divisor;

/** T, the least value that meets a share of the `total` value. `areWhole` says whether all values are whole. */
export function exactTarget(share: number, total: Expansion, areWhole: boolean): number[] {
  // The float nearest to 0.07 is a little more than that, and would ask for 8 in 100.
  const { digits: part, places } = Decimal.of(share);
  const whole = 10n ** BigInt(places);
  const units = total.reduce((sum, term) => sum + BigInt(Math.sign(term)) * toUnits(term), 0n);
  const one = toUnits(1);
  if (areWhole && units <= toUnits(Number.MAX_SAFE_INTEGER))
    return toExpansion(divideUp(part * units, whole * one) * one);
  const scale = whole << ALLOWANCE_BITS;
  return toExpansion(divideUp(part * units * (scale - (whole - part)), whole * scale));
}

/** B, the most weight that keeps to the budget. `areWhole` says whether all weights are whole. */
export function exactBudget(budget: number, areWhole: boolean): number[] {
  // Past 2⁵³ every float is whole, but only because reading has rounded it.
  const isWhole = areWhole && budget <= Number.MAX_SAFE_INTEGER;
  const units = toUnits(isWhole ? Math.floor(budget) : budget);
  return toExpansion(isWhole ? units : units + (units >> ALLOWANCE_BITS));
}

/** The sum of all elements' values. */
export const totalValueOf = ({ value, elementCount }: Instance): number[] => exactSumOf(value ?? [elementCount]);
