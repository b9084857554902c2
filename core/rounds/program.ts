// The rounds as a runner sees them: all the steps, and the planner.
//
//   a plain cover   link ─► rounds ─► fill ─► prune ─► weigh and keep ─► core
//   any other       link ─► rounds ─► best rate ─► tally and keep ─► repair and keep
//                           └────────────────── each schedule ───────────────────────┘
import { roundExpansion } from '../base/exact-sum.ts';
import { compare, minus } from '../base/expansions.ts';
import { randomKey, scramble } from '../base/random.ts';
import { qualityOf } from '../certificate/quality.ts';
import type { Totals } from '../certificate/tally.ts';
import { type Clock, isLate, next, type Program, programOf, stop, type Transition } from '../engine/step.ts';
import { subroutine, withSubroutines } from '../engine/subroutine.ts';
import { type Frame, PLAIN_FRAME } from '../model/frame.ts';
import { asRate, factorsOf, isProperPrice, type Limit, objectiveUnder } from '../model/problem.ts';
import { type PrunePlan, pruneProgram, startPrune } from '../steps/prune/program.ts';
import { asSteps } from '../steps/state.ts';
import { floatOfKey, startThreshold, type ThresholdPlan, thresholdProgram } from '../steps/threshold.ts';
import { GREEDY, LIMITS, ROUNDS, ROUNDS_STAGE } from '../tuning.ts';
import { type ChallengePlan, challengeByCertificate, challengeByChoice, challengeProgram } from './challenge.ts';
import { coreSteps } from './core.ts';
import { linkSteps } from './link.ts';
import { weightScale } from './numbers.ts';
import type { RoundsPlan, RoundsRequest } from './plan.ts';
import { budgetUnit, firstRates, nextRates, type Usage } from './rates.ts';
import { SEED } from './repair/count.ts';
import { ON_CANDIDATE, startRepair } from './repair/program.ts';
import { type RoundParams, roundSteps } from './round.ts';
import { defaultRounds, firstSchedule, nextRound, nextSchedule, paramsOf, type Schedule } from './schedule.ts';

export type { RoundsPlan, RoundsRequest };

const frameOf = ({ request }: RoundsPlan): Frame => request.frame ?? PLAIN_FRAME;
const isPlain = (plan: RoundsPlan): boolean => frameOf(plan).model === 'plain';
const valueScaleOf = ({ request }: RoundsPlan): number => request.greedy?.valueScale ?? 1;
/** Turns a rate of the kernels into one of the problem's own weights and values. */
const trueRate = (plan: RoundsPlan, rate: number): number => (rate * valueScaleOf(plan)) / plan.scale;

const objectiveOf = (totals: Totals, frame?: Frame): number => roundExpansion(totals[objectiveUnder(frame?.limit)]);

function isGoodEnough({ totals, request: { gap = 0, frame } }: RoundsPlan): boolean {
  return qualityOf(totals, frame).gap <= gap;
}

function isFruitless({ request, totals, firstObjective }: RoundsPlan, ended: Schedule): boolean {
  const gain = 1 - objectiveOf(totals, request.frame) / firstObjective;
  return ended.limit >= ROUNDS.trialRounds && gain < (request.leastGain ?? 0);
}

/** Short schedules come first where the run may have to end early. */
function firstLength({ request }: RoundsPlan, clock: Clock): number | undefined {
  if ((request.gap ?? 0) > 0) return ROUNDS.firstSchedule;
  if (clock.secondsLeft !== undefined) return request.firstRounds ?? ROUNDS.firstSchedule;
  return request.leastGain ? ROUNDS.trialRounds : undefined;
}

/** The paper has left a bound. Any other problem has none yet, and however late it is gets that of the first prices. */
function mustSkip(plan: RoundsPlan, clock: Clock): boolean {
  if (isPlain(plan)) return clock.stop || isLate(clock);
  return clock.stop === true && plan.request.pairs >= GREEDY.stoppablePairs;
}

/** On a large problem, Ctrl-C gives up a schedule that could only raise a bound that it has already. */
const isSlowToEnd = (plan: RoundsPlan): boolean =>
  !isPlain(plan) && plan.request.pairs >= ROUNDS_STAGE.largePairs && compare(plan.totals.bound, []) > 0;

function longestSchedule({ request }: RoundsPlan, { secondsLeft }: Clock): number {
  return request.rounds ?? (secondsLeft === undefined ? defaultRounds(request) : ROUNDS.longestSchedule);
}

function toRound(plan: RoundsPlan, schedule: Schedule): RoundsPlan {
  const { limit } = frameOf(plan);
  return next({ ...plan, schedule }, 'rounds.sets', {
    ...paramsOf(schedule, plan.request),
    noiseKey: scramble(plan.key, plan.schedules),
    ...plan.rates,
    ...(limit?.model === 'budget' && { weightUnit: budgetUnit(limit) }),
  });
}

function steered(plan: RoundsPlan, usage: Usage): RoundsPlan {
  const { limit, values } = frameOf(plan);
  const { rates, schedule } = plan;
  const params = plan.command?.params as RoundParams;
  if (!limit || !values || !rates || !schedule || params.first || params.scaling) return plan;
  const steering = { limit, values, valueScale: valueScaleOf(plan), progress: schedule.progress };
  return { ...plan, rates: nextRates(rates, usage, params, steering) };
}

/** A time limit may leave no room for a schedule, and a short one may prove less than the elements' first prices. */
function needsFirstBound(plan: RoundsPlan, clock: Clock): boolean {
  const mayBeShort = clock.secondsLeft !== undefined || longestSchedule(plan, clock) <= ROUNDS.firstSchedule;
  return mayBeShort && !isPlain(plan) && plan.firstBoundAt === undefined;
}

function afterFirstBound(plan: RoundsPlan, { stop: isStopped, secondsLeft }: Clock): RoundsPlan {
  const hasTime =
    secondsLeft === undefined || secondsLeft > LIMITS.firstBounds * ((plan.firstBoundAt as number) - secondsLeft);
  if (isStopped || !hasTime || isGoodEnough(plan)) return stop(plan);
  return next(plan, 'rounds.link', { scale: plan.scale, isLinked: 1 });
}

function afterSchedule(before: RoundsPlan, clock: Clock): RoundsPlan {
  const ended = before.schedule;
  if (!ended) return afterFirstBound(before, clock);
  const plan = { ...before, schedules: before.schedules + 1 };
  if (isGoodEnough(plan) || isFruitless(plan, ended)) return stop(plan);
  const longest = longestSchedule(plan, clock);
  const fillsTime = plan.request.rounds === undefined && clock.secondsLeft !== undefined;
  const schedule = ended.limit < longest || fillsTime ? nextSchedule(ended, longest, clock) : undefined;
  if (schedule) return toRound(plan, schedule);
  return plan.request.corePerElement && !clock.stop
    ? next(plan, 'rounds.core.open', { scale: plan.scale })
    : stop(plan);
}

// The end of a plain cover's schedule.

const pruning = subroutine<RoundsPlan, PrunePlan>(
  'prune',
  pruneProgram,
  (plan) => next(plan, 'rounds.weigh', { scale: plan.scale }),
  ON_CANDIDATE,
);

const fillOrPrune: Transition<RoundsPlan> = (plan, { sum: { uncovered = 0 } }, clock) => {
  if (uncovered === 0) return pruning.call(plan, startPrune(plan.request.seed), clock);
  const biddings = plan.biddings + 1;
  return next({ ...plan, biddings }, 'repair.bid', { ...GREEDY.loose, key: scramble(~plan.key, biddings) });
};

/** The cover and the bound each replace the best so far only if their exact sum is better. */
const keepTheBetter: Transition<RoundsPlan> = (plan, { sum: { coverSize }, exact: { weight, bound } }, clock) => {
  const { totals: best } = plan;
  const isLighter = compare(weight, best.weight) < 0;
  const isHigher = compare(bound, best.bound) > 0;
  if (!isLighter && !isHigher) return afterSchedule(plan, clock);
  const totals = { ...best, ...(isLighter && { weight, coverSize }), ...(isHigher && { bound }) };
  return next({ ...plan, totals }, 'rounds.keep', { cover: Number(isLighter), scale: isHigher ? plan.scale : 0 });
};

// The end of any other schedule.

const choosing = subroutine<RoundsPlan, ChallengePlan>('choiceChallenge', challengeProgram, (plan, { totals }, clock) =>
  afterSchedule({ ...plan, totals: totals as Totals }, clock),
);

function toRepair(plan: RoundsPlan, clock: Clock): RoundsPlan {
  const { request, totals, schedule, rates } = plan;
  if (clock.stop || (schedule?.lastRound ?? 0) < LIMITS.fewestRounds || isGoodEnough(plan))
    return afterSchedule(plan, clock);
  const key = scramble(plan.key, ~plan.schedules);
  const asked = { frame: frameOf(plan), seed: request.seed, key, valueScale: valueScaleOf(plan) };
  const repair = startRepair(asked, SEED.candidate, rates && trueRate(plan, rates.offerRate));
  return choosing.call(plan, challengeByChoice({ totals, mayStop: true }, repair), clock);
}

const bounding = subroutine<RoundsPlan, ChallengePlan>('boundChallenge', challengeProgram, (plan, { totals }, clock) =>
  toRepair({ ...plan, totals: totals as Totals }, clock),
);

/** The prices are in scaled weight. A budget's y is in value, which is λ times that. */
function toProposal(plan: RoundsPlan, multiplier: number, clock: Clock): RoundsPlan {
  const scale = plan.scale / factorsOf(frameOf(plan).limit, multiplier).weight;
  if (!(isProperPrice(multiplier) && scale > 0 && Number.isFinite(scale))) return toRepair(plan, clock);
  return next(plan, 'rounds.propose', { scale, multiplier });
}

const rating = subroutine<RoundsPlan, ThresholdPlan>('threshold', thresholdProgram, (plan, { key }, clock) =>
  toProposal(plan, asRate(frameOf(plan).limit as Limit, trueRate(plan, floatOfKey(key))), clock),
);

/** What the cheapest elements may add up to, short of the limit: their prices under a budget, and else their values. */
function roomForPrices(plan: RoundsPlan): number {
  const { limit, values } = frameOf(plan) as Required<Frame>;
  if (limit.model === 'budget') return roundExpansion(limit.most) / budgetUnit(limit);
  return Math.ceil(roundExpansion(minus(values.open, limit.most)) * valueScaleOf(plan)) - 1;
}

const afterLastRound: Transition<RoundsPlan> = (plan, summary, clock) => {
  const { limit } = frameOf(plan);
  if (isPlain(plan)) return fillOrPrune(plan, summary, clock);
  if (!limit) return toProposal(plan, 0, clock);
  return next(plan, 'rounds.rankPrices', limit.model === 'budget' ? { priceUnit: budgetUnit(limit) * plan.scale } : {});
};

const { steps, advance } = withSubroutines(
  programOf<RoundsPlan>(asSteps({ ...linkSteps, ...roundSteps, ...coreSteps }), {
    'rounds.request': (plan, _, clock) =>
      mustSkip(plan, clock) ? stop(plan) : next(plan, 'rounds.link', { scale: plan.scale }),
    'rounds.link'(plan, _, clock) {
      if (mustSkip(plan, clock)) return stop(plan);
      if (!needsFirstBound(plan, clock)) return next(plan, 'rounds.settle');
      return next({ ...plan, firstBoundAt: clock.secondsLeft ?? 0 }, 'rounds.settle', { isFeasible: 1 });
    },
    'rounds.settle'(plan, summary, clock) {
      if (mustSkip(plan, clock)) return stop(plan);
      if (plan.command?.params.isFeasible) return afterLastRound(plan, summary, clock);
      const finishing = (isPlain(plan) ? ROUNDS : LIMITS).finishingRounds;
      return toRound(plan, firstSchedule(longestSchedule(plan, clock), firstLength(plan, clock), clock, finishing));
    },
    'rounds.sets': (plan, { sum }) =>
      next({ ...plan, usage: 'byPrices' in sum ? (sum as Usage) : undefined }, 'rounds.elements', plan.command?.params),
    'rounds.elements'(plan, summary, clock) {
      const { schedule, round, usage = summary.sum as Usage } = plan;
      if (!schedule) return next(plan, 'rounds.core.price');
      if (clock.stop && isSlowToEnd(plan)) return stop(plan);
      if (schedule.round === schedule.lastRound) return afterLastRound(plan, summary, clock);
      return toRound({ ...steered(plan, usage), round: round + 1 }, nextRound(schedule, clock));
    },

    'repair.bid': (plan) => next(plan, 'repair.vote'),
    'repair.vote': fillOrPrune,
    'rounds.weigh': keepTheBetter,
    'rounds.keep': (plan, _, clock) => afterSchedule(plan, clock),

    'rounds.rankPrices': (plan, offered, clock) =>
      rating.call(plan, startThreshold(offered, roomForPrices(plan)), clock),
    'rounds.propose'(plan, _, clock) {
      const { limit } = frameOf(plan);
      const request = {
        limit,
        multiplier: plan.command?.params.multiplier,
        isFeasible: limit !== undefined || !plan.schedule,
      };
      return bounding.call(plan, challengeByCertificate(plan.totals, request), clock);
    },

    'rounds.core.open': (plan) => ({ ...toRound(plan, firstSchedule(1, undefined, {})), schedule: undefined }),
    'rounds.core.price': (plan) =>
      next(plan, 'rounds.core.choose', { corePerElement: plan.request.corePerElement ?? 0 }),
    'rounds.core.choose': (plan) => next(plan, 'rounds.core.mark'),
    'rounds.core.mark': (plan, { sum }) => stop({ ...plan, core: { sets: sum.coreSets, pairs: sum.corePairs } }),
  }),
  [pruning, rating, bounding, choosing],
);

export const roundsProgram: Program<RoundsPlan> = {
  steps,
  /** The transitions see only the rounds' share of the time. */
  advance(plan, summary, clock) {
    if (clock.secondsLeft === undefined) return advance(plan, summary, clock);
    const { secondsReserved = Math.max(0, clock.secondsLeft) * (1 - (plan.request.timeShare ?? 1)) } = plan;
    return advance({ ...plan, secondsReserved }, summary, {
      ...clock,
      secondsLeft: clock.secondsLeft - secondsReserved,
    });
  },
};

/** `totals` are those of the choice and the y that the partitions hold. The plan has no command if they will do. */
export function startRounds(request: RoundsRequest, totals: Totals): RoundsPlan {
  const { frame, greedy, seed } = request;
  const scale = weightScale(roundExpansion(totals.weight));
  const rates = frame?.limit && greedy && firstRates(((greedy.rate ?? 0) * scale) / greedy.valueScale);
  const counts = { round: 0, schedules: 0, biddings: 0 };
  const plan = {
    request,
    totals,
    firstObjective: objectiveOf(totals, frame),
    scale,
    rates,
    key: randomKey(seed, 'rounds'),
    ...counts,
  };
  if (isGoodEnough(plan)) return plan;
  return greedy ? next(plan, 'rounds.link', { scale, isLinked: 1 }) : next(plan, 'rounds.request');
}
