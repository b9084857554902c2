// What a result's certificate and proof show of a choice under rules. The solver claims just this, and `verify` holds a
// result to it.
import { gather } from '../../base/arrays.ts';
import { Decimal } from '../../base/decimal.ts';
import { modelOf } from '../../model/goal.ts';
import type { Evaluation } from '../../rules/evaluation.ts';
import { onlyRestrict, withoutRules } from '../../rules/relaxation.ts';
import type { RuledInstance } from '../../rules/ruled.ts';
import { Choice } from '../choice.ts';
import { type Amount, precisionOf, provesOptimal, type Truth } from '../claims.ts';
import { checkProof } from '../proof/check.ts';
import { ProofError } from '../proof/reader.ts';
import { Question } from '../question.ts';

/** Distances are measured and multiplied in floats, so two sums of them that agree this closely are the same. */
const DISTANCE_ALLOWANCE = 1e-12;

/** What has been proven of an instance. Where the radius is minimised, only `radius` counts. */
export interface Bounds {
  /** Of the program that answers the question: a weight, or a value with a minus sign. */
  readonly least: Decimal;
  /** Of the same objective, by a proof for the problem without its rules. */
  readonly byProof?: Amount;
  /** Among the choices that are as good as the result's. */
  readonly distance?: Decimal;
  readonly radius?: number;
}

export interface RuledQuality {
  /** `optimal` only if the second objective, where there is one, is proven too. */
  readonly status: 'optimal' | 'feasible';
  /** It is 0 under a budget. */
  readonly lowerBound: number;
  /** Of the first objective that is not proven optimal. */
  readonly gap: number;
  readonly upperBound?: number;
  readonly distanceBound?: number;
  readonly radiusBound?: number;
}

/**
 * The bound on the weight, or under a budget on the value, that a proof shows. Throws a `ProofError` if it is refused.
 */
export function boundByProof(instance: RuledInstance, proof: Uint8Array): Amount {
  if (!onlyRestrict(instance))
    throw new ProofError('it is for the problem without rules, and these rules add choices to that');
  const stated = withoutRules(instance);
  const least = checkProof(stated, proof);
  const question = new Question(stated, [[least]]);
  return new Choice(question, new Float64Array(stated.setCount)).against(question.provenByProof(least)).bound;
}

/** Whether every choice weighs more than the budget. A proof's bound is a sum of floats, and gets room for that. */
export function exceedsBudget({ weight }: RuledInstance, { least, byProof }: Bounds, budget: number): boolean {
  const margin = weight.every(Number.isInteger) && budget < Number.MAX_SAFE_INTEGER ? 1 : 1 + 8 * Number.EPSILON;
  return least.compare(budget) > 0 || (byProof !== undefined && byProof.whole > margin * budget);
}

function truthOf({ instance, reached }: Evaluation, { least, byProof }: Bounds): Truth {
  const { weight, value = [], required = [] } = instance;
  const isBudget = modelOf(instance) === 'budget';
  const given = isBudget ? Decimal.ZERO : Decimal.sum(gather(weight, required));
  const amountOf = (whole: Decimal): Amount => ({ whole: whole.toNumber(), free: whole.minus(given).toNumber() });
  const truth = { isBudget, precision: precisionOf(isBudget ? value : weight), reached: amountOf(reached) };
  const bound = amountOf(isBudget ? least.negated() : least);
  if (isBudget) return { ...truth, bound: amountOf(Decimal.of(Math.min(bound.whole, byProof?.whole ?? bound.whole))) };
  return { ...truth, bound: byProof && byProof.free > bound.free ? byProof : bound };
}

/** An open gap shows, even where both of its ends round to one float. */
const gapBetween = (low: number, high: number): number => Math.max(Number.EPSILON, (high - low) / high);

/** With `'first'`, the distance is passed over. */
export function qualityOf(choice: Evaluation, bounds: Bounds, objectives: 'first' | 'all' = 'all'): RuledQuality {
  const { radius, distance } = choice;
  if (radius !== undefined) {
    const radiusBound = Math.min(radius, bounds.radius ?? 0);
    const isOptimal = radiusBound === radius;
    return {
      status: isOptimal ? 'optimal' : 'feasible',
      lowerBound: 0,
      gap: isOptimal ? 0 : gapBetween(radiusBound, radius),
      radiusBound,
    };
  }
  const truth = truthOf(choice, bounds);
  const isOptimal = provesOptimal(truth);
  const [reached, bound] = [truth.reached.whole, (isOptimal ? truth.reached : truth.bound).whole];
  const first = {
    status: isOptimal ? ('optimal' as const) : ('feasible' as const),
    lowerBound: truth.isBudget ? 0 : bound,
    gap: isOptimal ? 0 : gapBetween(Math.min(reached, bound), Math.max(reached, bound)),
    ...(truth.isBudget && { upperBound: bound }),
  };
  if (!distance || objectives === 'first') return first;
  const [total, least] = [distance.toNumber(), bounds.distance?.toNumber() ?? 0];
  if (total - least <= DISTANCE_ALLOWANCE * total) return { ...first, distanceBound: total };
  return { ...first, status: 'feasible', gap: first.gap || gapBetween(least, total), distanceBound: least };
}
