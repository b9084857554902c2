// Exact sums as lists of floats (core/base/exact-sum.ts), for every decision that a rounding could turn.
import { growExpansion, roundExpansion } from '../base/exact-sum.ts';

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
