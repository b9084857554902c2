// What y and λ prove, and what may then be claimed. Each product is rounded toward the weaker claim.
import { roundExpansion } from '../base/exact-sum.ts';
import type { Work } from '../base/work.ts';
import { allowance, type Quality, qualityOf } from '../certificate/quality.ts';
import { loadsOf, Tallier, type Totals, tallyFrom } from '../certificate/tally.ts';
import type { Sums } from './choice.ts';
import { type Expansion, plus } from './expansions.ts';
import type { ModelProblem } from './problem.ts';

export interface Certificate {
  /** [n] y */
  readonly dual: Float64Array;
  /** λ; 0 with demands */
  readonly multiplier: number;
}

/** A certificate, with what it proves of the free sets: a least weight, or for a budget minus the most value. */
export interface ProvenCertificate extends Certificate {
  readonly bound: Expansion;
}

/** No sum of products of such a y or λ with the weights, values or demands overflows. */
export const isProper = (number: number): boolean => number >= 0 && number <= 1e280;
export const isProperMultiplier = (multiplier: number): boolean => multiplier >= 0 && multiplier <= 1e130;

/** Two floats between which a product lies. */
export const productBelow = (one: number, other: number): number => one * other - productError(one, other);
export const productAbove = (one: number, other: number): number => one * other + productError(one, other);

function productError(one: number, other: number): number {
  if (one === 0 || other === 0 || one === 1 || other === 1) return 0;
  if (Number.isSafeInteger(one * other) && Number.isInteger(one) && Number.isInteger(other)) return 0;
  return Math.max(Number.EPSILON * Math.abs(one * other), Number.MIN_VALUE);
}

/** Adds −Σ (y(S) − w(S))⁺, where a budget's weights are multiplied by λ. */
function* addSets({ model, system }: ModelProblem, { dual, multiplier }: Certificate, tallier: Tallier): Work {
  const { setCount, setStart } = system;
  const loads = yield* loadsOf(system, dual);
  const priced = (value: number): number => Math.max(0, productBelow(multiplier, value));
  tallier.addSets({ setStart, weight: model === 'budget' ? system.weight.map(priced) : system.weight }, loads);
  yield 4 * setCount;
}

export function* withBound(problem: ModelProblem, certificate: Certificate): Work<ProvenCertificate> {
  const { model, demand, value, limit } = problem;
  const { dual, multiplier } = certificate;
  const tallier = new Tallier();
  const { bound } = tallier;
  yield* addSets(problem, certificate, tallier);
  for (let element = 0; element < dual.length; element++) {
    const y = dual[element];
    const worth = model === 'budget' ? value[element] : productAbove(multiplier, value[element]);
    if (demand) bound.add(productBelow(demand[element], y));
    else if (worth > y) {
      bound.add(y);
      bound.add(-worth);
    }
  }
  for (const part of limit) bound.add(productBelow(multiplier, model === 'budget' ? -part : part));
  yield 4 * dual.length;
  return { ...certificate, bound: bound.parts() };
}

export type Precision = Pick<Totals, 'wholeWeights' | 'resolution'>;

/** How finely some weights or values are given. */
export function precisionOf(numbers: Iterable<number>): Precision {
  const tallier = new Tallier();
  for (const number of numbers) tallier.addWeight(number, false);
  return { wholeWeights: tallier.wholeWeights, resolution: tallier.resolution };
}

export interface ModelQuality extends Quality {
  /** For a budget, the most value that any choice within it covers. */
  readonly upperBound?: number;
}

/** It rounds down only from well clear of a whole number, as a lower bound rounds up. */
function wholeBelow(bound: number): number {
  const margin = Math.min(0.5, Math.max(1e-6, 1e-9 * bound));
  return Math.ceil(bound) - bound >= margin ? Math.floor(bound) : Math.ceil(bound);
}

/** Multiplying by this gives the next float up, or the one after it. */
const JUST_OVER_ONE = 1 + Number.EPSILON;

function budgetQuality(problem: ModelProblem, sums: Sums, bound: Expansion, precision: Precision): ModelQuality {
  const spent = { weight: roundExpansion(plus(sums.weight, problem.requiredWeights)), lowerBound: 0 };
  const rounded = (sum: Expansion): number => (precision.wholeWeights ? wholeBelow : Number)(roundExpansion(sum));
  const most = bound.map((part) => -part);
  const freeValue = roundExpansion(sums.value);
  const value = roundExpansion(plus(sums.value, problem.requiredValue));
  if (rounded(most) - freeValue <= allowance(freeValue, value, precision)) {
    return { status: 'optimal', ...spent, gap: 0, upperBound: value };
  }
  // Beside a huge required value the two totals may be one float. The gap must still show.
  const upperBound = Math.max(rounded(plus(most, problem.requiredValue)), JUST_OVER_ONE * value);
  return { status: 'feasible', ...spent, gap: (upperBound - value) / upperBound, upperBound };
}

/** `precision` is that of the values for a budget, and else of the weights. The required sets count. */
export function modelQuality(problem: ModelProblem, sums: Sums, bound: Expansion, precision: Precision): ModelQuality {
  if (problem.model === 'budget') return budgetQuality(problem, sums, bound, precision);
  const totals = { weight: sums.weight, bound, coverSize: 0, uncovered: 0, ...precision };
  return qualityOf(tallyFrom(totals, problem.requiredWeights));
}
