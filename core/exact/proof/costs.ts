// A proof works in whole numbers. A set's cost is its weight times a scale, rounded down.

/** Costs and their sums stay exact up to here. */
const MOST_COST = 2 ** 52;
/** Where weights must be rounded, a cover costs about this much, which leaves room for the multipliers. */
const ROUNDED_TOTAL = 2 ** 48;
/** Times a power of ten, these make decimals whole, and also thirds, or seconds given in hours. */
const FRACTIONS = [1, 3600];

export interface Costs {
  readonly scale: number;
  /** [m] */
  readonly cost: Float64Array;
}

/** The scale at which no weight up to `coverWeight` is rounded, if there is one, and otherwise a power of two. */
function scaleFor(weight: Float64Array, coverWeight: number): number {
  const fits = (scale: number): boolean =>
    weight.every((own) => own > coverWeight || Math.round(own * scale) / scale === own);
  if (coverWeight === 0 || (coverWeight < MOST_COST && fits(1))) return 1;
  for (const fraction of FRACTIONS) {
    for (let scale = fraction; scale <= 1e22 && scale * coverWeight <= ROUNDED_TOTAL; scale *= 10) {
      if (fits(scale)) return scale;
    }
  }
  let scale = 1;
  while (scale * coverWeight > ROUNDED_TOTAL) scale /= 2;
  while (2 * scale * coverWeight <= ROUNDED_TOTAL && scale < 1e300) scale *= 2;
  return scale;
}

/** `coverWeight` is that of any cover. A set that is heavier is of no use, and costs only a little more than it. */
export function costsOf(weight: Float64Array, coverWeight: number): Costs {
  const scale = scaleFor(weight, coverWeight);
  const most = Math.min(MOST_COST, Math.ceil(coverWeight * scale) + 1);
  const cost = weight.map((own) => {
    const nearest = Math.round(own * scale);
    return Math.min(most, nearest / scale > own ? nearest - 1 : nearest);
  });
  return { scale, cost };
}
