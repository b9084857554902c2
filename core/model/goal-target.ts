// How a share becomes a value to cover, and a budget a weight to keep to, exactly. docs/models.md states the rules.
import { ExactSum, roundExpansion } from '../base/exact-sum.ts';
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

/** The sum of all elements' values, as an expansion. */
export function totalValueOf({ value, elementCount }: Instance): number[] {
  const total = new ExactSum();
  if (value) for (let element = 0; element < elementCount; element++) total.add(value[element]);
  else total.add(elementCount);
  return total.parts();
}

/** T, the least value that meets the share, as an expansion. */
export function exactTarget(instance: Instance): number[] {
  const [part, whole] = asFraction(instance.share ?? 1);
  const total = totalValueOf(instance).reduce((sum, term) => sum + BigInt(Math.sign(term)) * toUnits(term), 0n);
  const one = toUnits(1);
  const isWhole = (instance.value?.every(Number.isInteger) ?? true) && total <= toUnits(Number.MAX_SAFE_INTEGER);
  if (isWhole) return toExpansion(divideUp(part * total, whole * one) * one);
  const scale = whole << ALLOWANCE_BITS;
  return toExpansion(divideUp(part * total * (scale - (whole - part)), whole * scale));
}

/** T as the nearest float. */
export const targetOf = (instance: Instance): number => roundExpansion(exactTarget(instance));

/** B, the most weight that keeps to the budget, as an expansion. */
export function exactBudget({ budget = 0, weight }: Instance): number[] {
  // Past 2⁵³ every float is whole, but only because reading has rounded it.
  const isWhole = weight.every(Number.isInteger) && budget <= Number.MAX_SAFE_INTEGER;
  const units = toUnits(isWhole ? Math.floor(budget) : budget);
  return toExpansion(isWhole ? units : units + (units >> ALLOWANCE_BITS));
}
