// A proof works in whole numbers. A set's cost is its weight times a scale, rounded down.
import { productAbove } from '../../base/expansions.ts';
import type { Knapsack } from '../../model/covering-program.ts';

/** Costs and their sums stay exact up to here. */
const MOST_COST = 2 ** 52;
/** Where weights must be rounded, a cover costs about this much, which leaves room for the multipliers. */
const ROUNDED_TOTAL = 2 ** 48;
/** Where a knapsack row must be rounded, it holds about this much. Its own multiplier needs the other bits. */
const ROUNDED_KNAPSACK = 2 ** 32;
/** Times a power of ten, these make decimals whole, and also thirds, or seconds given in hours. */
const FRACTIONS = [1, 3600];

export interface Costs {
  readonly scale: number;
  /** [m] */
  readonly cost: Float64Array;
}

/** The scale at which no weight up to `coverWeight` is rounded, if there is one, and otherwise a power of two. */
function scaleFor(weight: Float64Array, coverWeight: number, roundedTotal: number): number {
  const fits = (scale: number): boolean =>
    weight.every((own) => own > coverWeight || Math.round(own * scale) / scale === own);
  if (coverWeight === 0 || (coverWeight < MOST_COST && fits(1))) return 1;
  for (const fraction of FRACTIONS) {
    for (let scale = fraction; scale <= 1e22 && scale * coverWeight <= ROUNDED_TOTAL; scale *= 10) {
      if (fits(scale)) return scale;
    }
  }
  let scale = 1;
  while (scale * coverWeight > roundedTotal) scale /= 2;
  while (2 * scale * coverWeight <= roundedTotal && scale < 1e300) scale *= 2;
  return scale;
}

function scaled(weight: Float64Array, scale: number, most: number): Float64Array {
  return weight.map((own) => {
    const nearest = Math.round(own * scale);
    return Math.min(most, nearest / scale > own ? nearest - 1 : nearest);
  });
}

/** `coverWeight` is that of any cover. A set that is heavier is of no use, and costs only a little more than it. */
export function costsOf(weight: Float64Array, coverWeight: number): Costs {
  const scale = scaleFor(weight, coverWeight, ROUNDED_TOTAL);
  return { scale, cost: scaled(weight, scale, Math.min(MOST_COST, Math.ceil(coverWeight * scale) + 1)) };
}

/** A knapsack row in whole numbers, which are the true ones times `scale`. */
export interface WholeKnapsack extends Knapsack {
  readonly scale: number;
}

/** The row is rounded outward: whatever keeps to the true one keeps to this. */
export function wholeKnapsack({ use, most: trueMost }: Knapsack): WholeKnapsack {
  const scale = scaleFor(use, trueMost, ROUNDED_KNAPSACK);
  const most = Math.floor(scale === 1 ? trueMost : productAbove(trueMost * scale, 1 + 4 * Number.EPSILON));
  return { scale, most, use: scaled(use, scale, most + 1) };
}
