// What one row of a program asks, if it is a row of a cover.
import type { Row } from './program.ts';

/** A sum of equal coefficients may miss a right side by rounding alone, as 3 × 0.1 does 0.3. */
const TOLERANCE = 1e-9;

export type Meaning =
  /** At least `demand` of its variables are 1. */
  | { readonly kind: 'element'; readonly demand: number }
  /** All of its variables are 1, or all are 0. */
  | { readonly kind: 'required' | 'forbidden' }
  /** It holds whatever is chosen. */
  | { readonly kind: 'idle' };

/**
 * What the row asks of variables that are 0 or 1. Undefined for any other row, such as an equation. `coefficients` are
 * those of the row's distinct variables, and none is 0.
 */
export function meaningOf(row: Row, coefficients: readonly number[]): Meaning | undefined {
  if (row.lower === Number.NEGATIVE_INFINITY && row.upper === Number.POSITIVE_INFINITY) return { kind: 'idle' };
  const isNegated = coefficients[0] < 0;
  if (coefficients.some((value) => value < 0 !== isNegated)) return undefined;
  const [lower, upper] = isNegated ? [-row.upper, -row.lower] : [row.lower, row.upper];
  const sizes = coefficients.map(Math.abs);
  const least = sizes.reduce((one, other) => Math.min(one, other), Number.POSITIVE_INFINITY);
  const total = sizes.reduce((sum, size) => sum + size, 0);
  if (upper < total) return lower <= 0 && upper >= 0 && upper < least ? { kind: 'forbidden' } : undefined;
  if (lower <= 0) return { kind: 'idle' };
  if (sizes.length === 1 && lower === upper && lower === total) return { kind: 'required' };
  if (least >= lower) return { kind: 'element', demand: 1 };
  if (sizes.some((size) => size !== least)) return undefined;
  return { kind: 'element', demand: Math.ceil(lower / least - TOLERANCE) };
}
