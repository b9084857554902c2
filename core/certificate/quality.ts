// What may be claimed from a choice's sums and a certificate's bound. docs/certificate.md states these rules.
import { roundExpansion } from '../base/exact-sum.ts';
import { compare, type Expansion, JUST_OVER_ONE, JUST_UNDER_ONE, minus, plus } from '../base/expansions.ts';
import { type Frame, PLAIN_FRAME, type ValueSums } from '../model/frame.ts';
import type { Sums } from '../model/problem.ts';
import type { Precision } from './precision.ts';

/** The least that a free problem's objective can be, as the nearest float, and how finely its weights are given. */
export interface Bound extends Precision {
  readonly bound: number;
}

/** A choice's sums and a bound on the objective, all of a free problem, with nothing rounded yet. */
export interface Measures extends Sums, Precision {
  readonly bound: Expansion;
}

/** What a result says of its own quality. */
export interface Quality {
  readonly status: 'optimal' | 'feasible';
  readonly weight: number;
  /** Under a budget it is 0. */
  readonly lowerBound: number;
  readonly gap: number;
  /** Under a budget: no choice within it covers more value. */
  readonly upperBound?: number;
}

/** Storing each y and each total as a float loses up to this fraction of the weight. */
const STORAGE_ERROR = 2 * Number.EPSILON;
/** The fraction of the weight to which an iteration in floats can be relied on to converge. */
const ITERATION_ERROR = 1e-12;

/** A bound rounds to the next whole number only from this far past the last, so that any checker agrees. */
const marginOf = (bound: number): number => Math.min(0.5, Math.max(1e-6, 1e-9 * bound));

/** The most that a certificate proves of the weight. */
export function provenBound({ bound, areWhole }: Pick<Bound, 'bound' | 'areWhole'>): number {
  const safe = Math.max(0, bound);
  if (!areWhole) return safe;
  return safe - Math.floor(safe) >= marginOf(safe) ? Math.ceil(safe) : Math.floor(safe);
}

/** The most value that a certificate leaves room for. */
function provenValue(most: Expansion, { areWhole }: Precision): number {
  const bound = roundExpansion(most);
  if (!areWhole) return bound;
  return Math.ceil(bound) - bound >= marginOf(bound) ? Math.floor(bound) : Math.ceil(bound);
}

/** How far a bound may miss a sum by rounding alone. `free` is the sum without the required sets, and `whole` with them. */
export function allowance(free: number, whole: number, { areWhole, resolution }: Precision): number {
  if (areWhole && free <= Number.MAX_SAFE_INTEGER) return 0;
  return Math.max(STORAGE_ERROR * free, Math.min(ITERATION_ERROR * whole, resolution));
}

// Both compare the sums without the required sets, whose weight or value could swallow a real difference. Beside a huge
// one, the two totals of an open gap may be one float, and are then moved apart so that the gap still shows.

function weightQuality(measures: Measures, weight: number, { requiredWeight }: Frame): Quality {
  const { bound, areWhole } = measures;
  const freeWeight = roundExpansion(measures.weight);
  const freeBound = provenBound({ bound: roundExpansion(bound), areWhole });
  if (freeWeight - freeBound <= allowance(freeWeight, weight, measures)) {
    return { status: 'optimal', weight, lowerBound: weight, gap: 0 };
  }
  const proven = provenBound({ bound: roundExpansion(plus(bound, requiredWeight)), areWhole });
  const lowerBound = Math.min(proven, JUST_UNDER_ONE * weight);
  return { status: 'feasible', weight, lowerBound, gap: (weight - lowerBound) / weight };
}

/** The value that a choice covers, the required sets included. */
export const coveredValue = ({ met, open }: ValueSums, loss: Expansion): number =>
  roundExpansion(minus(plus(met, open), loss));

function budgetQuality({ loss, bound }: Measures, weight: number, values: ValueSums): Quality {
  const freeValue = roundExpansion(minus(values.open, loss));
  const value = coveredValue(values, loss);
  const most = minus(values.open, compare(bound, []) > 0 ? bound : []);
  if (provenValue(most, values) - freeValue <= allowance(freeValue, value, values)) {
    return { status: 'optimal', weight, lowerBound: 0, gap: 0, upperBound: value };
  }
  const upperBound = Math.max(provenValue(plus(most, values.met), values), JUST_OVER_ONE * value);
  return { status: 'feasible', weight, lowerBound: 0, gap: (upperBound - value) / upperBound, upperBound };
}

/** What the measures of a free problem show of its instance. */
export function qualityOf(measures: Measures, frame: Frame = PLAIN_FRAME): Quality {
  const weight = roundExpansion(plus(measures.weight, frame.requiredWeight));
  if (frame.model === 'budget') return budgetQuality(measures, weight, frame.values as ValueSums);
  return weightQuality(measures, weight, frame);
}

/** A choice's objective and its weight, as floats. They differ only under a budget. */
export interface Score {
  readonly objective: number;
  readonly weight: number;
}

/** As {@link qualityOf}, from floats: good for steering, not for a result. */
export function qualityWith({ objective, weight }: Score, proof: Bound, frame?: Frame): Quality {
  const { bound, areWhole, resolution } = proof;
  return qualityOf({ weight: [weight], loss: [objective], bound: [bound], areWhole, resolution }, frame);
}
