// Recomputes a result with demands, a share or a budget. Whether the choice meets the goal is decided exactly.
import { modelOf } from '../model/goal.ts';
import type { Instance } from '../model/instance.ts';
import type { Covered } from '../result/summary.ts';
import type { ProvenBound } from './bound.ts';
import { checkWeight, type Precision, precisionOf, provesOptimal, type QualityClaim } from './claims.ts';
import { Offenders } from './cover.ts';
import { positive, roundDown, roundUp } from './models-numbers.ts';
import { ModelSums } from './models-sums.ts';

/** The fields of a result that the other models add or read differently. */
export interface ModelClaims extends QualityClaim {
  readonly model?: string;
  readonly share?: number;
  readonly budget?: number;
  readonly multiplier?: number;
  readonly covered?: Covered;
  readonly proven?: QualityClaim;
}

export interface CheckedModel {
  readonly problems: string[];
  /** What the certificate proves of the weight: under a budget, nothing. */
  readonly proven: ProvenBound;
  readonly covered?: Covered;
}

/** A result answers one question only. */
export function checkGoal(instance: Instance, claims: ModelClaims): string[] {
  const stated = { model: modelOf(instance), share: instance.share, budget: instance.budget };
  const claimed = { ...claims, model: claims.model ?? 'plain' };
  return (['model', 'share', 'budget'] as const)
    .filter((field) => claimed[field] !== stated[field])
    .map(
      (field) => `the result's ${field} is ${claimed[field] ?? 'none'}, but the input's is ${stated[field] ?? 'none'}`,
    );
}

function weightBound(sums: ModelSums, bound: bigint, { wholeWeights }: Precision): ProvenBound {
  const { units } = sums;
  const free = wholeWeights ? roundUp(positive(bound), units.one) : positive(bound);
  return { freeBound: units.toFloat(free), lowerBound: units.toFloat(free + sums.weight(sums.isRequired)) };
}

function unmetDemands({ elementNames }: Instance, demand: Int32Array, holders: Int32Array): string[] {
  const short = new Offenders('elements lie in fewer chosen sets than they demand');
  for (let element = 0; element < demand.length; element++) {
    if (holders[element] < demand[element]) short.add(elementNames, element);
  }
  return short.problems();
}

/** Values are held to the same rules of rounding as weights. */
const valuePrecision = (instance: Instance): Precision =>
  precisionOf({
    ...instance,
    weight: instance.value ?? new Float64Array(0),
    required: undefined,
    forbidden: undefined,
    setCount: instance.value?.length ?? 0,
  });

function checkCovered(claimed: Covered | undefined, truth: Covered, precision: Precision): string[] {
  const isRight = (field: 'elements' | 'value' | 'totalValue'): boolean =>
    checkWeight(claimed?.[field] ?? Number.NaN, truth[field], precision).length === 0;
  return (['elements', 'value', 'totalValue'] as const)
    .filter((field) => !isRight(field))
    .map((field) => `covered.${field} is given as ${claimed?.[field]}, but is ${truth[field]}`);
}

interface BudgetTruth {
  readonly value: number;
  readonly upperBound: number;
  readonly isOptimal: boolean;
}

function budgetTruth(sums: ModelSums, value: bigint, precision: Precision): BudgetTruth {
  const { units } = sums;
  const held = sums.holders(sums.isRequired);
  const given = sums.value((element) => held[element] > 0);
  const bound = positive(sums.budgetBound());
  const most = precision.wholeWeights ? roundDown(bound, units.one) : bound;
  // The value that the required sets cover is left out, as it could swallow a real difference.
  const upper = { weight: units.toFloat(most), freeWeight: units.toFloat(most - given) };
  const reached = { lowerBound: units.toFloat(value), freeBound: units.toFloat(value - given) };
  return { value: reached.lowerBound, upperBound: upper.weight, isOptimal: provesOptimal(upper, reached, precision) };
}

function checkBudgetClaims(claims: ModelClaims, truth: BudgetTruth, precision: Precision): string[] {
  const { upperBound = Number.NaN, value = Number.NaN } = claims.covered ?? {};
  const least = truth.isOptimal ? truth.value : truth.upperBound;
  const gap = upperBound > 0 ? (upperBound - value) / upperBound : 0;
  const shortfall = `the choice covers ${truth.value} and the certificate leaves room for ${truth.upperBound}`;
  const problems: string[] = [];
  if (!(upperBound >= least) && checkWeight(upperBound, least, precision).length > 0) {
    problems.push(`covered.upperBound is given as ${upperBound}, but the certificate proves ${truth.upperBound}`);
  }
  for (const [prefix, claim] of [
    ['', claims],
    ['proven.', claims.proven],
  ] as const) {
    if (!claim) continue;
    if (claim.lowerBound !== 0)
      problems.push(`${prefix}lowerBound is given as ${claim.lowerBound}, but a budget's is 0`);
    if (!(Math.abs(claim.gap - gap) <= Math.min(1e-9, 1e-3 * Math.abs(gap)))) {
      problems.push(`${prefix}gap is given as ${claim.gap}, but covered.value and covered.upperBound make it ${gap}`);
    }
    if (truth.isOptimal) continue;
    if (claim.status !== 'feasible') problems.push(`${prefix}status is given as ${claim.status}, but ${shortfall}`);
    else if (claim.gap <= 0) problems.push(`${prefix}gap is given as ${claim.gap}, but ${shortfall}`);
  }
  return problems;
}

/** `chosen` is [m], and `y` is [n], finite and not negative. The instance is no plain cover. */
export function checkModel(
  instance: Instance,
  claims: ModelClaims,
  chosen: Float64Array,
  y: Float64Array,
): CheckedModel {
  const { multiplier = 0 } = claims;
  const isProper = multiplier >= 0 && multiplier < Number.POSITIVE_INFINITY;
  const problems = isProper ? [] : [`multiplier is given as ${multiplier}, but must be finite and not negative`];
  const sums = new ModelSums(instance, y, isProper ? multiplier : 0);
  const { toFloat } = sums.units;
  const isChosen = (set: number): boolean => chosen[set] === 1;
  const holders = sums.holders(isChosen);
  const model = modelOf(instance);
  if (model === 'demand' && instance.demand) {
    problems.push(...unmetDemands(instance, instance.demand, holders));
    return { problems, proven: weightBound(sums, sums.demandBound(instance.demand), precisionOf(instance)) };
  }
  const precision = valuePrecision(instance);
  const value = sums.value((element) => holders[element] > 0);
  const elements = holders.reduce((count, sets) => count + Math.sign(sets), 0);
  const covered = { elements, value: toFloat(value), totalValue: toFloat(sums.value(() => true)) };
  problems.push(...checkCovered(claims.covered, covered, precision));
  if (model === 'partial') {
    const missing = sums.target() - value;
    if (missing > 0n)
      problems.push(`the choice covers ${covered.value}, which is ${toFloat(missing)} less than the share`);
    return { problems, covered, proven: weightBound(sums, sums.shareBound(), precisionOf(instance)) };
  }
  const excess = sums.weight(isChosen) - sums.budget();
  if (excess > 0n) problems.push(`the choice weighs ${toFloat(excess)} more than the budget of ${instance.budget}`);
  const truth = budgetTruth(sums, value, precision);
  problems.push(...checkBudgetClaims(claims, truth, precision));
  const upperBound = truth.isOptimal ? truth.value : truth.upperBound;
  return { problems, covered: { ...covered, upperBound }, proven: { lowerBound: 0, freeBound: 0 } };
}
