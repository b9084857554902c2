// Holds what a result says of its weight and quality against what was recomputed. Every test fails on NaN.

import type { Instance } from '../model/instance.ts';
import { FORBIDDEN, type ProvenBound, rolesOf } from './bound.ts';
import type { CheckedCover } from './cover.ts';

export interface QualityClaim {
  readonly status: string;
  readonly lowerBound: number;
  readonly gap: number;
}

/** How finely the weights of the sets that may be chosen are given. */
export interface Precision {
  readonly wholeWeights: boolean;
  /** A difference that is too small to matter beside any of them. */
  readonly resolution: number;
}

type Weights = Pick<CheckedCover, 'weight' | 'freeWeight'>;

/** What was recomputed. */
export interface Truth {
  readonly cover: Weights;
  readonly proven: ProvenBound;
  readonly precision: Precision;
}

export function precisionOf(instance: Instance): Precision {
  const role = rolesOf(instance);
  let wholeWeights = true;
  // Sums of whole thousandths cannot differ by half of one.
  let resolution = 5e-4;
  for (let set = 0; set < role.length; set++) {
    const weight = instance.weight[set];
    if (role[set] === FORBIDDEN || Number.isInteger(weight)) continue;
    wholeWeights = false;
    if (Math.round(1000 * weight) / 1000 !== weight) resolution = Math.min(resolution, 1e-6, 1e-6 * weight);
  }
  return { wholeWeights, resolution };
}

/** What rounding can account for in `sum`, within a result of this `weight`. Nothing, where the sum is exact. */
function allowance(sum: number, weight: number, { wholeWeights, resolution }: Precision): number {
  if (wholeWeights && sum <= Number.MAX_SAFE_INTEGER) return 0;
  return Math.max(3 * Number.EPSILON * sum, Math.min(2e-12 * weight, 1.5 * resolution));
}

export function checkWeight(claimed: number, weight: number, precision: Precision): string[] {
  if (Math.abs(claimed - weight) <= allowance(weight, weight, precision)) return [];
  return [`weight is given as ${claimed}, but the cover weighs ${weight}`];
}

/** The required sets are left out, as their weight could swallow a real difference. */
export function provesOptimal(
  { weight, freeWeight }: Weights,
  { freeBound }: ProvenBound,
  precision: Precision,
): boolean {
  return freeWeight - freeBound <= allowance(freeWeight, weight, precision);
}

/** `prefix` is where the claim stands in `result.json`, and `source` names what proves it. */
export function checkQuality(
  claim: QualityClaim & { readonly weight: number },
  truth: Truth,
  { prefix, source } = { prefix: '', source: 'the certificate' },
): string[] {
  const { status, weight, lowerBound } = claim;
  const { cover, proven, precision } = truth;
  const isOptimal = provesOptimal(cover, proven, precision);
  const most = isOptimal ? cover.weight : proven.lowerBound;
  const problems: string[] = [];
  if (!(Number.isFinite(lowerBound) && lowerBound - most <= allowance(most, cover.weight, precision))) {
    problems.push(`lowerBound is given as ${lowerBound}, but ${source} proves ${proven.lowerBound}`);
  }
  const gap = weight > 0 ? (weight - lowerBound) / weight : 0;
  // A tiny gap may stand for a large difference, so it too must be right in its leading digits.
  if (!(Math.abs(claim.gap - gap) <= 1e-9 && gap - claim.gap <= 1e-3 * Math.abs(gap))) {
    problems.push(`gap is given as ${claim.gap}, but weight and lowerBound make it ${gap}`);
  }
  const shortfall = describeShortfall(cover, proven, source);
  if (status === 'optimal' && !isOptimal) problems.push(`status is given as optimal, but ${shortfall}`);
  else if (claim.gap <= 0 && !isOptimal && problems.length === 0) problems.push(`gap is given as 0, but ${shortfall}`);
  if (status !== 'optimal' && status !== 'feasible') {
    problems.push(`status is given as ${status}, but must be optimal or feasible`);
  }
  return problems.map((problem) => prefix + problem);
}

function describeShortfall(
  { weight, freeWeight }: Weights,
  { lowerBound, freeBound }: ProvenBound,
  source: string,
): string {
  if (weight > lowerBound) return `the cover weighs ${weight} and ${source} proves ${lowerBound}`;
  return `without the required sets the cover weighs ${freeWeight} and ${source} proves ${freeBound}`;
}
