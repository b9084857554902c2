// The trade-off curve: the most value that each of a series of budgets covers, with its proven bound.
import { roundExpansion } from '../base/exact-sum.ts';
import { spellOut } from '../families/shapes.ts';
import { modelOf } from '../model/goal.ts';
import type { Instance } from '../model/instance.ts';
import type { SetSystem } from '../model/set-system.ts';
import type { Covered } from '../result/summary.ts';
import { type RefineSettings, workBudget } from '../search/settings.ts';
import { CURVE } from '../tuning.ts';
import { Best } from './best.ts';
import { precisionOf } from './certificate.ts';
import { plus } from './expansions.ts';
import { modelProblem } from './problem.ts';
import { refineModel } from './refine.ts';
import { liftBest, summarizeModel } from './result.ts';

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
  readonly points: readonly CurvePoint[];
}

export interface CurveSettings extends Pick<RefineSettings, 'seed' | 'gap' | 'deadline'> {
  /** The most budgets to try. */
  readonly points: number;
  /** After an abort, each budget that is left gets the greedy method alone. */
  readonly signal?: AbortSignal;
  /** `chosen` is [m]. */
  readonly onPoint?: (point: CurvePoint, chosen: Uint8Array) => void;
}

/** All that can be covered, and the weight at which the greedy method covers it. */
function fullCover(instance: Instance, whole: SetSystem): { weight: number; value: number } {
  const ample = { ...instance, budget: 2 * roundExpansion(plus([], instance.weight)) };
  // Demands are refused here, as under any budget.
  modelOf(ample);
  const { problem, answer, quality } = new Best(modelProblem(ample, 'budget', whole), precisionOf([]));
  return { weight: quality.weight, value: roundExpansion(plus(answer.value, problem.requiredValue)) };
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
export async function traceCurve(instance: Instance, settings: CurveSettings): Promise<Curve> {
  const { seed, gap, deadline, signal, onPoint } = settings;
  const whole = spellOut(instance);
  const open = { ...instance, share: undefined };
  const least = roundExpansion(
    plus(
      [],
      Array.from(instance.required ?? [], (set) => instance.weight[set]),
    ),
  );
  const full = fullCover(open, whole);
  const most = Math.min(instance.budget ?? full.weight, full.weight);
  const budgets = budgetsBetween(least, most, settings.points, instance.weight.every(Number.isInteger));
  const work = workBudget(whole, { seed, gap }) * Math.min(1, CURVE.solves / budgets.length);
  const precision = precisionOf(instance.value ?? []);
  const points: CurvePoint[] = [];
  let totalValue = 0;
  let earlier: Uint8Array | undefined;
  for (const [index, budget] of budgets.entries()) {
    const asked = { ...open, budget };
    const best = new Best(modelProblem(asked, 'budget', whole), precision, earlier);
    const until = deadline && Date.now() + (deadline - Date.now()) / (budgets.length - index);
    await refineModel(best, { seed, gap, work, deadline: until }, { signal });
    const { chosen } = liftBest(asked, whole, best);
    const { weight, coverSize, status, covered } = summarizeModel(asked, whole, chosen, best);
    const { elements, value, upperBound, ...total } = covered as Required<Covered>;
    points.push({ budget, weight, sets: coverSize, elements, value, upperBound, status });
    onPoint?.(points[index], chosen);
    totalValue = total.totalValue;
    earlier = best.answer.chosen;
    if (status === 'optimal' && value === full.value) break;
  }
  return { totalValue, points: withRisingBounds(points) };
}
