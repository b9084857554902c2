// How a share becomes a value to cover, and a budget a weight to keep to, exactly. docs/models.md states the rules.
import { exactSumOf, roundExpansion } from '../base/exact-sum.ts';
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

/** The decimal that a share prints as. The float nearest to 0.07 is a little more, and would ask for 8 in 100. */
function asFraction(share: number): [bigint, bigint] {
  const [digits, exponent] = share.toExponential().split('e');
  const places = (digits.split('.')[1]?.length ?? 0) - Number(exponent);
  return [BigInt(digits.replace('.', '')), 10n ** BigInt(places)];
}

/** T, the least value that meets a share of the `total` value. `areWhole` says whether all values are whole. */
export function exactTarget(share: number, total: Expansion, areWhole: boolean): number[] {
  const [part, whole] = asFraction(share);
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

/** An instance's T, as the nearest float. */
export function targetOf(instance: Instance): number {
  const { share = 1, value } = instance;
  return roundExpansion(exactTarget(share, totalValueOf(instance), value?.every(Number.isInteger) ?? true));
}
