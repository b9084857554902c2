import { modelOf } from '../model/goal.ts';
import type { Instance } from '../model/instance.ts';
import { type ProvenBound, proveBound } from './bound.ts';
import { checkQuality, checkWeight, precisionOf, provesOptimal, type QualityClaim } from './claims.ts';
import { checkCover, Offenders } from './cover.ts';
import { incidenceOf } from './incidence.ts';
import { checkGoal, checkModel, type ModelClaims } from './models.ts';
import { checkProven } from './proven.ts';

/** The fields of `result.json` that can be recomputed. */
export interface Claims extends ModelClaims {
  readonly status: string;
  readonly weight: number;
  readonly lowerBound: number;
  readonly gap: number;
  readonly proven?: QualityClaim;
  readonly coverSize: number;
  readonly instance: { readonly elements: number; readonly sets: number; readonly pairs: number };
}

export interface ClaimedResult {
  readonly summary: Claims;
  readonly cover: Iterable<string>;
  readonly certificate: Float64Array;
  readonly proof?: Uint8Array;
}

export interface Verdict {
  readonly valid: boolean;
  /** One sentence for each thing that is wrong. */
  readonly problems: string[];
  /** The cover's weight, recomputed. */
  readonly weight: number;
  /** What the certificate proves, recomputed. */
  readonly lowerBound: number;
  /** The same, or more where there is a proof file. */
  readonly provenBound: number;
  /** With a share or a budget: what the choice covers, recomputed. */
  readonly covered?: ModelClaims['covered'];
  /** How many sets the problem requires and forbids. */
  readonly constraints: { readonly required: number; readonly forbidden: number };
  readonly notChecked: readonly string[];
}

/** These fields describe the run, and no file proves them. */
const NOT_CHECKED = ['structure', 'guarantee', 'rounds', 'refinement'];

function checkCounts({ elementCount, setCount, pairCount }: Instance, summary: Claims, coverSize: number): string[] {
  const counts: [string, number, number][] = [
    ['instance.elements', summary.instance.elements, elementCount],
    ['instance.sets', summary.instance.sets, setCount],
    ['instance.pairs', summary.instance.pairs, pairCount],
    ['coverSize', summary.coverSize, coverSize],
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

/** Recomputes a result from the instance, the cover and the certificate. It shares no code with the solver. */
export function verifyResult(instance: Instance, result: ClaimedResult): Verdict {
  const { summary, certificate } = result;
  const incidence = incidenceOf(instance);
  const precision = precisionOf(instance);
  const cover = checkCover(instance, incidence, result.cover);
  const certificateProblems = checkCertificate(instance, certificate);
  const y = certificateProblems.length === 0 ? certificate : new Float64Array(instance.elementCount);
  const model = modelOf(instance);
  const other = model === 'plain' ? undefined : checkModel(instance, summary, cover.chosen, y);
  const proven = other?.proven ?? proveBound(instance, incidence, y, precision.wholeWeights);
  const truth = { cover, proven, precision };
  // A proof file speaks of covering everything, and a budget's claims are not about its weight.
  const proof = other?.covered ? undefined : result.proof;
  const strongest = checkProven(instance, model === 'budget' ? { weight: summary.weight } : summary, proof, truth);
  const problems = [
    ...checkGoal(instance, summary),
    ...cover.problems,
    ...(other?.problems ?? []),
    ...checkCounts(instance, summary, cover.size),
    ...checkWeight(summary.weight, cover.weight, precision),
    ...certificateProblems,
    ...(model === 'budget' ? [] : checkQuality(summary, truth)),
    ...strongest.problems,
  ];
  const shown = (bound: ProvenBound): number =>
    cover.problems.length === 0 && !other?.problems.length && provesOptimal(cover, bound, precision)
      ? cover.weight
      : bound.lowerBound;
  return {
    valid: problems.length === 0,
    problems,
    weight: cover.weight,
    lowerBound: shown(proven),
    provenBound: shown(strongest.bound),
    ...(other?.covered && { covered: other.covered }),
    constraints: { required: instance.required?.length ?? 0, forbidden: instance.forbidden?.length ?? 0 },
    notChecked: other ? ['refinement'] : [...NOT_CHECKED],
  };
}
