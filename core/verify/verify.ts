import type { Instance } from '../model/instance.ts';
import { proveBound } from './bound.ts';
import { checkCover, Offenders } from './cover.ts';
import { incidenceOf } from './incidence.ts';

/** The fields of `result.json` that can be recomputed. */
export interface Claims {
  readonly status: string;
  readonly weight: number;
  readonly lowerBound: number;
  readonly gap: number;
  readonly coverSize: number;
  readonly instance: { readonly elements: number; readonly sets: number; readonly pairs: number };
}

export interface ClaimedResult {
  readonly summary: Claims;
  readonly cover: readonly string[];
  readonly certificate: Float64Array;
}

export interface Verdict {
  readonly valid: boolean;
  /** One sentence for each thing that is wrong. */
  readonly problems: string[];
  /** The cover's weight, recomputed. */
  readonly weight: number;
  /** What the certificate proves, recomputed. */
  readonly lowerBound: number;
}

const WEIGHT_TOLERANCE = 1e-12;
const GAP_TOLERANCE = 1e-9;

/** How far, relatively, a claimed bound may pass the proven one: a solver's sums round once for each pair. */
const boundTolerance = (pairCount: number): number => Math.min(1e-9, 2e-12 + pairCount * Number.EPSILON);

function checkCounts({ elementCount, setCount, pairCount }: Instance, { summary, cover }: ClaimedResult): string[] {
  const counts: [string, number, number][] = [
    ['instance.elements', summary.instance.elements, elementCount],
    ['instance.sets', summary.instance.sets, setCount],
    ['instance.pairs', summary.instance.pairs, pairCount],
    ['coverSize', summary.coverSize, cover.length],
  ];
  return counts
    .filter(([, claimed, counted]) => claimed !== counted)
    .map(([field, claimed, counted]) => `${field} is given as ${claimed}, but is ${counted}`);
}

function checkCertificate({ elementCount, elementNames }: Instance, y: Float64Array): string[] {
  if (y.length !== elementCount) return [`the certificate has ${y.length} values for ${elementCount} elements`];
  const improper = new Offenders('the certificate is negative or not finite at elements');
  for (let element = 0; element < y.length; element++) {
    if (!(y[element] >= 0 && y[element] < Number.POSITIVE_INFINITY)) improper.add(elementNames, element);
  }
  return improper.problems();
}

function checkWeight(claimed: number, weight: number, wholeWeights: boolean): string[] {
  const tolerance = wholeWeights && Number.isSafeInteger(weight) ? 0 : WEIGHT_TOLERANCE * weight;
  if (Math.abs(claimed - weight) <= tolerance) return [];
  return [`weight is given as ${claimed}, but the cover weighs ${weight}`];
}

/** Every test is written so that NaN fails it. */
function checkQuality(claims: Claims, weight: number, proven: number, tolerance: number): string[] {
  const isProven = (bound: number): boolean => Number.isFinite(bound) && bound - proven <= tolerance * bound;
  const problems: string[] = [];
  if (!isProven(claims.lowerBound)) {
    problems.push(`lowerBound is given as ${claims.lowerBound}, but the certificate proves ${proven}`);
  }
  const gap = claims.weight > 0 ? (claims.weight - claims.lowerBound) / claims.weight : 0;
  if (!(Math.abs(claims.gap - gap) <= GAP_TOLERANCE)) {
    problems.push(`gap is given as ${claims.gap}, but weight and lowerBound make it ${gap}`);
  }
  if (claims.status === 'optimal' && !isProven(weight)) {
    problems.push(`status is given as optimal, but the cover weighs ${weight} and the certificate proves ${proven}`);
  }
  if (claims.status !== 'optimal' && claims.status !== 'feasible') {
    problems.push(`status is given as ${claims.status}, but must be optimal or feasible`);
  }
  return problems;
}

/** Recomputes a result from the instance, the cover and the certificate. It shares no code with the solver. */
export function verifyResult(instance: Instance, result: ClaimedResult): Verdict {
  const { summary, cover, certificate } = result;
  const incidence = incidenceOf(instance);
  const { weight, problems: coverProblems } = checkCover(instance, incidence, cover);
  const certificateProblems = checkCertificate(instance, certificate);
  const y = certificateProblems.length === 0 ? certificate : new Float64Array(instance.elementCount);
  const { lowerBound, wholeWeights } = proveBound(instance, incidence, y);
  const tolerance = boundTolerance(instance.pairCount);
  const problems = [
    ...coverProblems,
    ...checkCounts(instance, result),
    ...checkWeight(summary.weight, weight, wholeWeights),
    ...certificateProblems,
    ...checkQuality(summary, weight, lowerBound, tolerance),
  ];
  const meetsWeight = Math.abs(weight - lowerBound) <= tolerance * weight;
  return { valid: problems.length === 0, problems, weight, lowerBound: meetsWeight ? weight : lowerBound };
}
