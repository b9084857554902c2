// Makes any candidate feasible and minimal, on partitions. Each move ends with a count, whose exact sums decide the next.
//
//   no limit   fill until all is covered, then prune
//   a share    fill until it is met, prune, then trim while there is value to spare
//   a budget   prune, trim until it is kept, then fill and prune while there is room
import { roundExpansion } from '../../base/exact-sum.ts';
import { compare, type Expansion, floatAbove, floatBelow, minus } from '../../base/expansions.ts';
import { scramble } from '../../base/random.ts';
import type { Totals } from '../../certificate/tally.ts';
import {
  type Clock,
  isLate,
  next,
  type Position,
  type Program,
  programOf,
  stop,
  type Transition,
} from '../../engine/step.ts';
import { subroutine, withSubroutines } from '../../engine/subroutine.ts';
import type { Frame } from '../../model/frame.ts';
import { type Limit, limitedBy } from '../../model/problem.ts';
import { type PrunePlan, pruneProgram, startOneRound, startPrune } from '../../steps/prune/program.ts';
import { asSteps } from '../../steps/state.ts';
import { startThreshold, type ThresholdPlan, thresholdProgram } from '../../steps/threshold.ts';
import { GREEDY, LIMITS } from '../../tuning.ts';
import { unitFor } from '../numbers.ts';
import { countSteps, LOSSES, SEED } from './count.ts';
import { type AmountParams, cutSteps, priceOfKey } from './cut.ts';
import { type FillParams, fillSteps } from './fill.ts';

export interface RepairRequest {
  readonly frame: Frame;
  readonly seed: number;
  /** For the greedy's ties. */
  readonly key: number;
  /** The units of value in each unit of an element's own. */
  readonly valueScale: number;
  /** Whether few rounds of the greedy matter more than its last bit of weight. */
  readonly isQuick?: boolean;
}

/** A candidate's exact sums. */
export type ChoiceTotals = Omit<Totals, 'bound' | 'multiplier'>;

export interface RepairPlan extends Position {
  readonly request: RepairRequest;
  /** As of the last count. */
  readonly totals: ChoiceTotals;
  /** Under a limit: the price, in weight for each unit of value, at which it was last reached. */
  readonly rate?: number;
  /** The same for the first time, which is before the small sets that top it up. */
  readonly firstRate?: number;
  /** The last fill or trim, and the size of the candidate before it. */
  readonly move?: { readonly kind: 'fill' | 'trim'; readonly from: number; readonly mostPrice?: number };
  readonly moves: number;
  /** The greedy's rounds so far. */
  readonly biddings: number;
  /** Under a time limit: the seconds that were left at the first of them, and what that one took. */
  readonly pace?: { readonly startedWith: number; readonly secondsPerRound?: number };
  readonly isPruned: boolean;
  readonly prune?: PrunePlan;
  readonly threshold?: ThresholdPlan;
}

/** So many units of weight fit the room of a budget. Rounding each set up to one of them loses next to nothing. */
const WEIGHT_UNITS = 2 ** 50;

const limitOf = ({ request }: RepairPlan): Limit => request.frame.limit as Limit;
const isBudget = ({ request }: RepairPlan): boolean => request.frame.model === 'budget';

/** What is left of the limit. It is negative where the candidate breaks it. */
const slackOf = (plan: RepairPlan): Expansion => minus(limitOf(plan).most, plan.totals[limitedBy(limitOf(plan))]);

const isWithinLimit = (plan: RepairPlan): boolean => compare(slackOf(plan), []) >= 0;

/** The slack without its sign, and rounded to the safe side. */
function distanceOf(plan: RepairPlan): number {
  const slack = slackOf(plan);
  return roundExpansion(slack) < 0 ? floatAbove(minus([], slack)) : floatBelow(slack);
}

/**
 * How the ranked sets are counted, and the room that they may take. Where the limit is broken, the set that passes the
 * room must make the move too, so the room is one unit less than what is lacking.
 */
function measureOf(plan: RepairPlan): { room: number; isInclusive: boolean; params: AmountParams } {
  const isInclusive = !isWithinLimit(plan);
  const distance = distanceOf(plan);
  const weightUnit = isBudget(plan) ? unitFor(distance, WEIGHT_UNITS) : undefined;
  const units = weightUnit ? distance / weightUnit : distance * plan.request.valueScale;
  const mostAmount = isInclusive ? Math.max(1, Math.ceil(units)) : Math.floor(units);
  return { room: mostAmount - Number(isInclusive), isInclusive, params: weightUnit ? { weightUnit, mostAmount } : {} };
}

function toCount(plan: RepairPlan, step: string, params = {}): RepairPlan {
  return next(plan, step, { ...params, isLimited: Number(plan.request.frame.limit !== undefined) });
}

/** A share's last fill keeps all that it takes, which is sure to meet it. */
const isLastResort = (plan: RepairPlan): boolean => !isBudget(plan) && plan.moves > LIMITS.mostMoves;

function mustHurry({ pace }: RepairPlan, { stop: isStopped = false, secondsLeft = Infinity }: Clock): boolean {
  const seconds = pace?.secondsPerRound ?? 0;
  return isStopped || (seconds >= GREEDY.slowRound && secondsLeft < GREEDY.finishingRounds * seconds);
}

/** In a hurry any vote takes a set, so that the next round is the last. */
function bidParams(plan: RepairPlan, clock: Clock): FillParams {
  const { request, biddings, move } = plan;
  const strictness = {
    ...(request.isQuick ? GREEDY.quick : GREEDY.strict),
    ...(mustHurry(plan, clock) && { votesNeeded: 0 }),
  };
  const params = { ...strictness, key: scramble(~request.key, biddings) };
  if (!request.frame.limit) return params;
  const bound = isBudget(plan) ? { mostWeight: distanceOf(plan) } : { mostGain: measureOf(plan).room + 1 };
  return { ...params, ...bound, ...(move?.mostPrice !== undefined && { mostPrice: move.mostPrice }) };
}

/** A small gap is filled from about the last price, so dearer sets need not bid unless that falls short. */
function fill(before: RepairPlan): RepairPlan {
  const { request, totals, rate, moves } = before;
  const plan = { ...before, moves: moves + 1 };
  const ceiling =
    rate === undefined || isLastResort(plan) ? Infinity : (LIMITS.priceMargin * rate) / request.valueScale;
  const move = {
    kind: 'fill',
    from: totals.coverSize,
    ...(Number.isFinite(ceiling) && { mostPrice: ceiling }),
  } as const;
  return next({ ...plan, move }, 'repair.ask');
}

function trim(plan: RepairPlan): RepairPlan {
  const { request, totals, moves } = plan;
  const { room, params } = measureOf(plan);
  const ranking = { ...params, key: scramble(request.key, moves), ...(!isBudget(plan) && { mostLoss: room }) };
  const move = { kind: 'trim', from: totals.coverSize } as const;
  return next({ ...plan, move, moves: moves + 1 }, 'repair.rankChosen', ranking, LOSSES);
}

/** Whether what is left of the limit may be worth another move. */
function mayGain(plan: RepairPlan, clock: Clock): boolean {
  const { request, totals, move, moves } = plan;
  const { limit, values } = request.frame;
  if (!limit || !values || moves >= LIMITS.mostMoves || (isBudget(plan) && totals.uncovered === 0)) return false;
  const isSameMove = move?.kind === (isBudget(plan) ? 'fill' : 'trim');
  if (isSameMove && move.from === totals.coverSize && plan.isPruned && move.mostPrice === undefined) return false;
  const reached = roundExpansion(isBudget(plan) ? totals.weight : minus(values.open, totals.loss));
  return distanceOf(plan) >= (isLate(clock) ? LIMITS.lateSlack : LIMITS.leastSlack) * reached;
}

/** After Ctrl-C the answer need only be feasible. */
const needsPrune = ({ isPruned, totals }: RepairPlan, clock: Clock): boolean =>
  !isPruned && totals.coverSize > 0 && !clock.stop;

const prune = (plan: RepairPlan, clock: Clock): RepairPlan =>
  pruning.call({ ...plan, isPruned: true }, startPrune(plan.request.seed), clock);

function afterCount(plan: RepairPlan, clock: Clock): RepairPlan {
  const isFeasible = plan.request.frame.limit ? isWithinLimit(plan) : plan.totals.uncovered === 0;
  if (!isFeasible && !isBudget(plan)) return fill(plan);
  if (needsPrune(plan, clock)) return prune(plan, clock);
  if (!isFeasible) return trim(plan);
  if ((mustHurry(plan, clock) && plan.moves > 0) || !mayGain(plan, clock)) return stop(plan);
  return isBudget(plan) ? fill(plan) : trim(plan);
}

export const ON_CANDIDATE = { array: 'candidate', inPlaceOf: 'chosen' };

const pruning = subroutine<RepairPlan, PrunePlan>(
  'prune',
  pruneProgram,
  (plan) => toCount(plan, 'repair.open', { seed: SEED.candidate }),
  ON_CANDIDATE,
);

function afterThreshold(plan: RepairPlan, { key, isPassed }: ThresholdPlan): RepairPlan {
  const { request, move } = plan;
  const end = isPassed && !measureOf(plan).isInclusive ? key : key + 1;
  if (move?.kind === 'trim') return key < 0 ? stop(plan) : next(plan, 'repair.doubt', { end });
  if (key < 0 && move?.mostPrice === undefined) return stop(plan);
  // Where the sets under a ceiling fell short of the limit, the next fill has none.
  const rate = isPassed || move?.mostPrice === undefined ? priceOfKey(key) * request.valueScale : undefined;
  const cut = { ...plan, rate, firstRate: plan.firstRate ?? rate, isPruned: plan.isPruned && key < 0 };
  return toCount(cut, 'repair.cut', { end: isLastResort(plan) ? Number.MAX_SAFE_INTEGER : end });
}

const selecting = subroutine<RepairPlan, ThresholdPlan>('threshold', thresholdProgram, afterThreshold);

const select: Transition<RepairPlan> = (plan, offered, clock) =>
  selecting.call(plan, startThreshold(offered, measureOf(plan).room), clock);

const afterWeighing: Transition<RepairPlan> = (before, { sum: { coverSize }, min, exact: { weight } }, clock) => {
  const weighed = { weight, coverSize, areWhole: min.areWhole === 1, resolution: min.resolution };
  const plan = { ...before, totals: { ...before.totals, ...weighed } };
  // A budget's candidate is pruned whatever a count would find.
  if (isBudget(plan) && needsPrune(plan, clock)) return prune(plan, clock);
  const mayTrim = isBudget(plan) ? !isWithinLimit(plan) : plan.request.frame.limit !== undefined && plan.isPruned;
  return next(plan, 'repair.count', { mayTrim: Number(mayTrim) });
};

function paceOf({ pace }: RepairPlan, { secondsLeft }: Clock): RepairPlan['pace'] {
  if (secondsLeft === undefined) return undefined;
  return pace ? { secondsPerRound: pace.startedWith - secondsLeft, ...pace } : { startedWith: secondsLeft };
}

const toBidding: Transition<RepairPlan> = (before, _, clock) => {
  const plan = { ...before, biddings: before.biddings + 1, pace: paceOf(before, clock) };
  return next(plan, 'repair.bid', bidParams(plan, clock));
};

export const repairProgram: Program<RepairPlan> = withSubroutines(
  programOf<RepairPlan>(asSteps({ ...countSteps, ...fillSteps, ...cutSteps }), {
    'repair.open': afterWeighing,
    'repair.count': (plan, { sum: { uncovered }, exact: { loss } }, clock) =>
      afterCount({ ...plan, totals: { ...plan.totals, uncovered, loss } }, clock),
    'repair.ask': toBidding,
    'repair.bid': (plan) => next(plan, 'repair.vote'),
    'repair.vote'(plan, summary, clock) {
      if (summary.sum.uncovered > 0) return toBidding(plan, summary, clock);
      if (plan.request.frame.limit) return next(plan, 'repair.rankTaken', measureOf(plan).params);
      return clock.stop ? toCount(plan, 'repair.open', { seed: SEED.candidate }) : prune(plan, clock);
    },
    'repair.rankTaken': select,
    'repair.cut': afterWeighing,
    'repair.rankChosen': select,
    'repair.doubt': (plan, _, clock) => pruning.call(plan, startOneRound(plan.request.seed), clock),
  }),
  [pruning, selecting],
);

const NOTHING: ChoiceTotals = { weight: [], loss: [], coverSize: 0, uncovered: 0, areWhole: true, resolution: 0 };

/** `rate` is a guess at the price at which the limit is reached. */
export function startRepair(request: RepairRequest, seed: number, rate?: number): RepairPlan {
  return toCount({ request, totals: NOTHING, rate, moves: 0, biddings: 0, isPruned: false }, 'repair.open', { seed });
}
