// What lies between an instance and its free problem: the sums of all that the question settles before any solving.
import { NoCoverError } from '../base/errors.ts';
import { roundExpansion } from '../base/exact-sum.ts';
import { compare, type Expansion, minus, plus } from '../base/expansions.ts';
import { option, type Phrase, phrase } from '../base/phrase.ts';
import type { Precision } from '../certificate/precision.ts';
import type { Summary } from '../engine/summary.ts';
import type { Model } from './goal.ts';
import { exactBudget, exactTarget } from './goal-target.ts';
import type { Limit } from './problem.ts';

/** A goal without its arrays. */
export interface Question {
  readonly model: Model;
  readonly share?: number;
  readonly budget?: number;
}

export interface ValueSums extends Precision {
  /** How many elements the required sets cover, and their value. */
  readonly metElements: number;
  readonly met: Expansion;
  /** How many elements the free problem has, their value, and the least among them. */
  readonly openElements: number;
  readonly open: Expansion;
  readonly least: number;
  readonly total: Expansion;
}

/** Plain JSON of a fixed size. */
export interface Frame {
  readonly asked: Question;
  /** The free problem's model. It is plain where what is left of the question is to cover each open element once. */
  readonly model: Model;
  readonly limit?: Limit;
  readonly requiredSets: number;
  readonly requiredWeight: Expansion;
  /** Where a budget or a share was asked for. */
  readonly values?: ValueSums;
  /** Whether dominated sets and implied elements are left out too. Its y must then overload no set. */
  readonly isReduced?: boolean;
}

/** The frame of a plain cover with no required set. */
export const PLAIN_FRAME: Frame = { asked: { model: 'plain' }, model: 'plain', requiredSets: 0, requiredWeight: [] };

/** The merged summaries of `sift.ts`. */
type Survey = Required<Summary>;

/** What the required sets leave of a budget, given the survey of the sets. Throws if they exceed it. */
export function budgetLeft(budget: number, { min, exact }: Survey): Expansion {
  const left = minus(exactBudget(budget, min.wholeWeights === 1), exact.requiredWeight);
  if (roundExpansion(left) >= 0) return left;
  const weight = roundExpansion(exact.requiredWeight);
  const message = `no choice exists: the required sets weigh ${weight}, which is more than the budget of ${budget}`;
  throw new NoCoverError([], 0, message);
}

function valueSumsOf({ sum, min, exact }: Survey): ValueSums {
  return {
    metElements: sum.met,
    met: exact.metValue,
    openElements: sum.open,
    open: exact.openValue,
    least: min.leastValue,
    total: plus(plus(exact.metValue, exact.openValue), exact.lostValue),
    areWhole: min.wholeValues === 1,
    resolution: min.valueResolution,
  };
}

/** The value of open elements that may stay uncovered. It is negative where the share cannot be met. */
const lossAllowed = (share: number, { met, open, total, areWhole }: ValueSums): Expansion =>
  minus(plus(met, open), exactTarget(share, total, areWhole));

/** A plain cover's y proves as much of a share only with a λ of y ÷ v, which must stay within the range of floats. */
const MOST_VALUE_SPREAD = 1e100;

function shareLimit(share: number, values: ValueSums): Limit | undefined {
  const most = lossAllowed(share, values);
  const isNarrow = Math.max(1, roundExpansion(values.total)) <= MOST_VALUE_SPREAD * values.least;
  return roundExpansion(most) === 0 && isNarrow ? undefined : { model: 'partial', most };
}

export function frameOf(asked: Question, survey: Survey): Frame {
  const { share, budget } = asked;
  const settled = { asked, requiredSets: survey.sum.requiredSets, requiredWeight: survey.exact.requiredWeight };
  if (share === undefined && budget === undefined) {
    return {
      ...settled,
      model: survey.max.mostDemand > 1 ? 'demand' : 'plain',
      ...(survey.max.isReduced === 1 && { isReduced: true }),
    };
  }
  const values = valueSumsOf(survey);
  const limit: Limit | undefined =
    budget === undefined ? shareLimit(share as number, values) : { model: 'budget', most: budgetLeft(budget, survey) };
  return { ...settled, model: limit?.model ?? 'plain', limit, values };
}

function whyNoCover({ share, model }: Question, values: ValueSums | undefined, named: string): Phrase | undefined {
  if (model === 'demand') {
    const remedy = phrase`${option('repeat')} lets a set be chosen more than once, and ${option('capDemands')} gives each as many sets as hold it`;
    return phrase`no cover exists: too few sets may be chosen to meet the demand of ${named}. ${remedy}`;
  }
  if (share === undefined || !values) return undefined;
  const most = roundExpansion(plus(values.met, values.open));
  const target = roundExpansion(exactTarget(share, values.total, values.areWhole));
  const reason = phrase`all sets together cover a value of ${most}, and ${option('cover')} asks for ${target}`;
  return phrase`no cover exists: ${reason}. No set that may be chosen holds ${named}`;
}

/** Throws if the `count` elements that are out of reach leave the question no answer. `firstNames` names the first. */
export function refuseOutOfReach({ asked, limit, values }: Frame, count: number, firstNames: () => string[]): void {
  if (count === 0 || (values && compare(limit?.most ?? [], []) >= 0)) return;
  const names = firstNames();
  const more = count > names.length ? ` and ${count - names.length} more` : '';
  throw new NoCoverError(names, count, whyNoCover(asked, values, names.join(', ') + more));
}
