// Arithmetic for decisions that a rounding could turn: exact sums as lists of floats, and products rounded one way.
import { growExpansion, roundExpansion } from './exact-sum.ts';

/** Floats whose exact sum is the number meant, as `growExpansion` keeps them. */
export type Expansion = readonly number[];

export function plus(sum: Expansion, terms: Iterable<number>): number[] {
  const parts = [...sum];
  for (const term of terms) growExpansion(parts, term);
  return parts;
}

export function minus(sum: Expansion, terms: Iterable<number>): number[] {
  const parts = [...sum];
  for (const term of terms) growExpansion(parts, -term);
  return parts;
}

/** Negative, zero or positive, as `left` is less than, equal to or more than `right`. */
export function compare(left: Expansion, right: Expansion): number {
  // Rounding keeps order, so only a tie needs the exact difference.
  return roundExpansion(left) - roundExpansion(right) || roundExpansion(minus(left, right));
}

/** Multiplying by this gives the next float down. */
export const JUST_UNDER_ONE = 1 - Number.EPSILON / 2;
/** Multiplying by this gives the next float up, or the one after it. */
export const JUST_OVER_ONE = 1 + Number.EPSILON;

/** Two floats between which a sum lies. It is not negative. If it is a float itself, both are that float. */
export function floatBelow(sum: Expansion): number {
  const nearest = roundExpansion(sum);
  return compare([nearest], sum) > 0 ? JUST_UNDER_ONE * nearest : nearest;
}

export function floatAbove(sum: Expansion): number {
  const nearest = roundExpansion(sum);
  return compare([nearest], sum) < 0 ? JUST_OVER_ONE * nearest : nearest;
}

function productError(one: number, other: number): number {
  if (one === 0 || other === 0 || one === 1 || other === 1) return 0;
  if (Number.isSafeInteger(one * other) && Number.isInteger(one) && Number.isInteger(other)) return 0;
  return Math.max(Number.EPSILON * one * other, Number.MIN_VALUE);
}

/** Two floats between which a product lies. Neither factor is negative. */
export const productBelow = (one: number, other: number): number => Math.max(0, one * other - productError(one, other));
export const productAbove = (one: number, other: number): number => one * other + productError(one, other);
