// Holds what a result says of its sums and its quality against what was recomputed. Every test fails on NaN.

/** How finely some weights, or some values, are given. */
export interface Precision {
  readonly areWhole: boolean;
  /** A difference that is too small to matter beside any of them. */
  readonly resolution: number;
}

export function precisionOf(numbers: ArrayLike<number>, counts: (index: number) => boolean = () => true): Precision {
  let areWhole = true;
  // Sums of whole thousandths cannot differ by half of one.
  let resolution = 5e-4;
  for (let i = 0; i < numbers.length; i++) {
    const number = numbers[i];
    if (Number.isInteger(number) || !counts(i)) continue;
    areWhole = false;
    if (Math.round(1000 * number) / 1000 !== number) resolution = Math.min(resolution, 1e-6, 1e-6 * number);
  }
  return { areWhole, resolution };
}

/** What rounding can account for in `sum`, which is a part of `whole`. Nothing, where the sum is exact. */
function allowance(sum: number, whole: number, { areWhole, resolution }: Precision): number {
  if (areWhole && sum <= Number.MAX_SAFE_INTEGER) return 0;
  return Math.max(3 * Number.EPSILON * sum, Math.min(2e-12 * whole, 1.5 * resolution));
}

export const isSameSum = (claimed: number, sum: number, precision: Precision): boolean =>
  Math.abs(claimed - sum) <= allowance(sum, sum, precision);

/** A weight or a value, and the same without the required sets, whose share could swallow a real difference. */
export interface Amount {
  readonly whole: number;
  readonly free: number;
}

/** What was recomputed: a weight and a lower bound on it, or under a budget a value and an upper bound. */
export interface Truth {
  readonly isBudget: boolean;
  readonly reached: Amount;
  readonly bound: Amount;
  readonly precision: Precision;
}

export function provesOptimal({ isBudget, reached, bound, precision }: Truth): boolean {
  const room = isBudget ? bound.free - reached.free : reached.free - bound.free;
  return room <= allowance(reached.free, reached.whole, precision);
}

export interface QualityClaim {
  readonly status: string;
  readonly lowerBound: number;
  readonly gap: number;
  /** Under a budget. */
  readonly upperBound?: number;
}

/** Where a claim stands in `result.json`, and what is to prove it. */
export interface ClaimPlace {
  readonly prefix: string;
  readonly source: string;
}

function describeShortfall({ isBudget, reached, bound }: Truth, source: string): string {
  const part = reached.whole === bound.whole ? 'free' : 'whole';
  const finding = isBudget
    ? `the choice covers ${reached[part]} and ${source} leaves room for ${bound[part]}`
    : `the cover weighs ${reached[part]} and ${source} proves ${bound[part]}`;
  return part === 'free' ? `without the required sets ${finding}` : finding;
}

function checkBound({ lowerBound, upperBound = Number.NaN }: QualityClaim, truth: Truth, source: string): string[] {
  const { isBudget, reached, bound, precision } = truth;
  const utmost = provesOptimal(truth) ? reached.whole : bound.whole;
  const [field, claimed, excess] = isBudget
    ? ['upperBound', upperBound, utmost - upperBound]
    : ['lowerBound', lowerBound, lowerBound - utmost];
  const isProven = Number.isFinite(claimed) && excess <= allowance(utmost, Math.max(utmost, reached.whole), precision);
  return [
    ...(isProven ? [] : [`${field} is given as ${claimed}, but ${source} proves ${bound.whole}`]),
    ...(isBudget && lowerBound !== 0 ? [`lowerBound is given as ${lowerBound}, but a budget's is 0`] : []),
  ];
}

/** `reached` is the weight that the result gives, or under a budget its value. */
export function checkQuality(
  claim: QualityClaim,
  reached: number,
  truth: Truth,
  { prefix, source }: ClaimPlace,
): string[] {
  const { status, lowerBound, upperBound = Number.NaN } = claim;
  const problems = checkBound(claim, truth, source);
  const [high, low, fields] = truth.isBudget
    ? [upperBound, reached, 'covered.value and upperBound']
    : [reached, lowerBound, 'weight and lowerBound'];
  const gap = high > 0 ? (high - low) / high : 0;
  // A tiny gap may stand for a large difference, so it too must be right in its leading digits.
  if (!(Math.abs(claim.gap - gap) <= 1e-9 && gap - claim.gap <= 1e-3 * Math.abs(gap))) {
    problems.push(`gap is given as ${claim.gap}, but ${fields} make it ${gap}`);
  }
  if (!provesOptimal(truth)) {
    const shortfall = describeShortfall(truth, source);
    if (status === 'optimal') problems.push(`status is given as optimal, but ${shortfall}`);
    else if (claim.gap <= 0 && problems.length === 0) problems.push(`gap is given as 0, but ${shortfall}`);
  }
  if (status !== 'optimal' && status !== 'feasible') {
    problems.push(`status is given as ${status}, but must be optimal or feasible`);
  }
  return problems.map((problem) => prefix + problem);
}
