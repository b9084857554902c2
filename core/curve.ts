// The trade-off curve: the most value that each of a series of budgets covers, with its proven bound.
import { gather } from './base/arrays.ts';
import { exactSumOf, roundExpansion } from './base/exact-sum.ts';
import { spellOut } from './families/shapes.ts';
import { modelOf, refuseRules } from './model/goal.ts';
import type { Instance } from './model/instance.ts';
import type { Solution } from './model/set-system.ts';
import type { Covered } from './result/summary.ts';
import { type SolveContext, solveByPairs } from './solve.ts';
import { Journal } from './stages/journal.ts';
import { CURVE } from './tuning.ts';

export interface CurvePoint {
  readonly budget: number;
  /** What is spent of it. */
  readonly weight: number;
  readonly sets: number;
  /** How many elements are covered, and their value. */
  readonly elements: number;
  readonly value: number;
  /** No choice within the budget covers more. */
  readonly upperBound: number;
  readonly status: 'optimal' | 'feasible';
}

/** Plain data. The points' budgets rise, and their values and bounds never fall. */
export interface Curve {
  readonly totalValue: number;
  /** The same with what was left out of the instance, if anything was. */
  readonly wholeValue?: number;
  readonly points: readonly CurvePoint[];
}

/** After an abort, each budget that is left gets only its first answer. */
export interface CurveContext extends Pick<SolveContext, 'settings' | 'pool' | 'deadline' | 'signal'> {
  /** The most budgets to try. */
  readonly points: number;
  /** `chosen` is [m]. */
  readonly onPoint?: (point: CurvePoint, chosen: Uint8Array) => void;
}

async function solveBudget(
  instance: Instance,
  budget: number,
  context: Omit<SolveContext, 'journal'>,
): Promise<{ point: CurvePoint; values: Omit<Curve, 'points'>; solution: Solution }> {
  const outcome = await solveByPairs({ ...instance, budget }, { ...context, journal: new Journal(Date.now()) });
  const { weight, coverSize, proven, covered, whole } = outcome.summary;
  const { elements, value, totalValue } = covered as Covered;
  const { status, upperBound = totalValue } = proven;
  return {
    point: { budget, weight, sets: coverSize, elements, value, upperBound, status },
    values: { totalValue, ...(whole && { wholeValue: whole.value }) },
    solution: outcome,
  };
}

/** At most `count` budgets above `least`, in round steps, of which the last is `most`. */
export function budgetsBetween(least: number, most: number, count: number, areWhole: boolean): number[] {
  const wanted = Math.max((most - least) / count, areWhole ? 1 : 0);
  const exponent = Number(wanted.toExponential().split('e')[1]);
  const multiple = (times: number): number => Number(`${times}e${exponent}`);
  const step = [1, 2, 5, 10].find((digit) => multiple(digit) >= wanted) ?? 10;
  const first = Math.floor(least / multiple(step)) + 1;
  const round = Array.from({ length: count }, (_, index) => multiple(step * (first + index)));
  return [...new Set(round.filter((budget) => budget > least && budget < most).slice(0, count - 1)), most];
}

/** What no choice exceeds at one budget, none exceeds at a lower one. */
function withRisingBounds(points: readonly CurvePoint[]): CurvePoint[] {
  return points.map((point, index) => {
    const upperBound = Math.min(...points.slice(index).map((later) => later.upperBound));
    return upperBound < point.upperBound && upperBound > point.value ? { ...point, upperBound } : point;
  });
}

/** It ends at the instance's budget if it has one, and at the first budget that covers all that can be covered. */
export async function traceCurve(
  given: Instance,
  { points: count, onPoint, ...context }: CurveContext,
): Promise<Curve> {
  refuseRules(given, 'curve');
  const { weight, required = [] } = given;
  const { deadline } = context;
  const ample = 2 * roundExpansion(exactSumOf(weight));
  const instance = { ...given, shape: undefined, system: spellOut(given), share: undefined, budget: ample };
  // Demands are refused here, as under any budget.
  modelOf(instance);
  // The first answer alone shows all that can be covered, and about what that weighs.
  const { point: full, values } = await solveBudget(instance, ample, {
    ...context,
    settings: { ...context.settings, gap: 1 },
    deadline: undefined,
  });
  const least = roundExpansion(exactSumOf(gather(weight, required)));
  const most = Math.min(given.budget ?? full.weight, full.weight);
  const budgets = budgetsBetween(least, most, count, weight.every(Number.isInteger));
  const effort = Math.min(1, CURVE.solves / budgets.length);
  const points: CurvePoint[] = [];
  let start: Solution | undefined;
  for (const [index, budget] of budgets.entries()) {
    const until = deadline && Date.now() + (deadline - Date.now()) / (budgets.length - index);
    const { point, solution } = await solveBudget(instance, budget, { ...context, start, effort, deadline: until });
    points.push(point);
    onPoint?.(point, solution.chosen);
    start = solution;
    if (point.status === 'optimal' && point.value === full.value) break;
  }
  return { ...values, points: withRisingBounds(points) };
}
