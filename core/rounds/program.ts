// The rounds as a runner sees them: all the steps, and the planner.
//
//   link ─► rounds ─► mend ─► prune ─► weigh and keep ─► core
//           └────────── each schedule ──────────────┘
import { roundExpansion } from '../base/exact-sum.ts';
import { compare } from '../base/expansions.ts';
import { randomKey, scramble } from '../base/random.ts';
import { qualityOf } from '../certificate/quality.ts';
import type { Totals } from '../certificate/tally.ts';
import { type Clock, next, type Program, programOf, stop, type Transition } from '../engine/step.ts';
import { type PrunePlan, pruneProgram, startPrune } from '../steps/prune/program.ts';
import { asSteps } from '../steps/state.ts';
import { ROUNDS } from '../tuning.ts';
import { coreSteps } from './core.ts';
import { keepSteps } from './keep.ts';
import { linkSteps } from './link.ts';
import { mendSteps } from './mend.ts';
import { weightScale } from './numbers.ts';
import type { RoundsPlan, RoundsRequest } from './plan.ts';
import { candidatePruneSteps, PRUNE_PREFIX } from './prune.ts';
import { roundSteps } from './round.ts';
import { defaultRounds, firstSchedule, nextRound, nextSchedule, paramsOf, type Schedule } from './schedule.ts';

export type { RoundsPlan, RoundsRequest };

function isGoodEnough({ totals, request: { gap = 0, frame } }: RoundsPlan): boolean {
  return qualityOf(totals, frame).gap <= gap;
}

function isFruitless({ request, totals, firstWeight }: RoundsPlan, ended: Schedule): boolean {
  const gain = 1 - roundExpansion(totals.weight) / firstWeight;
  return ended.limit >= ROUNDS.trialRounds && gain < (request.leastGain ?? 0);
}

/** Short schedules come first where the run may have to end early. */
function firstLength({ request }: RoundsPlan, clock: Clock): number | undefined {
  if (clock.secondsLeft !== undefined || (request.gap ?? 0) > 0) return ROUNDS.firstSchedule;
  return request.leastGain ? ROUNDS.trialRounds : undefined;
}

const isOutOfTime = ({ stop: isStopped, secondsLeft = 1 }: Clock): boolean => isStopped === true || secondsLeft <= 0;

function longestSchedule({ request }: RoundsPlan, { secondsLeft }: Clock): number {
  return request.rounds ?? (secondsLeft === undefined ? defaultRounds(request) : ROUNDS.longestSchedule);
}

function toRound(plan: RoundsPlan, schedule: Schedule): RoundsPlan {
  const noiseKey = scramble(plan.key, plan.schedules);
  return next({ ...plan, schedule }, 'rounds.sets', {
    ...paramsOf(schedule, plan.request),
    noiseKey,
  });
}

function toWeighing(plan: RoundsPlan): RoundsPlan {
  return next(plan, 'rounds.weigh', { scale: plan.scale });
}

function toPruneStep(plan: RoundsPlan, prune: PrunePlan): RoundsPlan {
  if (!prune.command) return toWeighing({ ...plan, prune: undefined });
  const { step, params, tag } = prune.command;
  return next({ ...plan, prune }, PRUNE_PREFIX + step, params, tag);
}

const afterPruneStep: Transition<RoundsPlan> = (plan, ...news) =>
  toPruneStep(plan, pruneProgram.advance(plan.prune as PrunePlan, ...news));

const mendOrPrune: Transition<RoundsPlan> = (plan, { sum: { uncovered = 0 } }) => {
  if (uncovered === 0) return toPruneStep(plan, startPrune(plan.request.seed));
  const mendingRounds = plan.mendingRounds + 1;
  return next({ ...plan, mendingRounds }, 'rounds.bid', { key: scramble(~plan.key, mendingRounds) });
};

function afterSchedule(before: RoundsPlan, clock: Clock): RoundsPlan {
  const plan = { ...before, schedules: before.schedules + 1 };
  const ended = plan.schedule as Schedule;
  if (isGoodEnough(plan) || isFruitless(plan, ended)) return stop(plan);
  const longest = longestSchedule(plan, clock);
  const fillsTime = plan.request.rounds === undefined && clock.secondsLeft !== undefined;
  const schedule = ended.limit < longest || fillsTime ? nextSchedule(ended, longest, clock) : undefined;
  if (schedule) return toRound(plan, schedule);
  return plan.request.corePerElement && !clock.stop
    ? next(plan, 'rounds.core.open', { scale: plan.scale })
    : stop(plan);
}

/** The cover and the bound each replace the best so far only if their exact sum is better. */
const keepTheBetter: Transition<RoundsPlan> = (plan, { sum: { coverSize }, exact: { weight, bound } }, clock) => {
  const { totals: best } = plan;
  const isLighter = compare(weight, best.weight) < 0;
  const isHigher = compare(bound, best.bound) > 0;
  if (!isLighter && !isHigher) return afterSchedule(plan, clock);
  const totals = { ...best, ...(isLighter && { weight, coverSize }), ...(isHigher && { bound }) };
  const params = { cover: Number(isLighter), bound: Number(isHigher), scale: plan.scale };
  return next({ ...plan, totals }, 'rounds.keep', params);
};

const { steps, advance } = programOf<RoundsPlan>(
  { ...asSteps({ ...linkSteps, ...roundSteps, ...mendSteps, ...keepSteps, ...coreSteps }), ...candidatePruneSteps },
  {
    'rounds.request': (plan, _, clock) =>
      isOutOfTime(clock) ? stop(plan) : next(plan, 'rounds.link', { scale: plan.scale }),
    'rounds.link': (plan) => next(plan, 'rounds.settle'),
    'rounds.settle'(plan, _, clock) {
      if (isOutOfTime(clock)) return stop(plan);
      return toRound(plan, firstSchedule(longestSchedule(plan, clock), firstLength(plan, clock), clock));
    },
    'rounds.sets': (plan) => next(plan, 'rounds.elements', plan.command?.params),
    'rounds.elements'(plan, summary, clock) {
      const { schedule } = plan;
      if (!schedule) return next(plan, 'rounds.core.price');
      if (schedule.round < schedule.lastRound)
        return toRound({ ...plan, round: plan.round + 1 }, nextRound(schedule, clock));
      return mendOrPrune(plan, summary, clock);
    },
    'rounds.bid': (plan) => next(plan, 'rounds.vote'),
    'rounds.vote': mendOrPrune,
    ...Object.fromEntries(Object.keys(candidatePruneSteps).map((name) => [name, afterPruneStep])),
    'rounds.weigh': keepTheBetter,
    'rounds.keep': (plan, _, clock) => afterSchedule(plan, clock),
    'rounds.core.open': (plan) => ({ ...toRound(plan, firstSchedule(1, undefined, {})), schedule: undefined }),
    'rounds.core.price': (plan) =>
      next(plan, 'rounds.core.choose', { corePerElement: plan.request.corePerElement ?? 0 }),
    'rounds.core.choose': (plan) => next(plan, 'rounds.core.mark'),
    'rounds.core.mark': (plan, { sum }) => stop({ ...plan, core: { sets: sum.coreSets, pairs: sum.corePairs } }),
  },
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

/** `totals` are those of the cover and the y that the partitions hold. The plan has no command if they will do. */
export function startRounds(request: RoundsRequest, totals: Totals): RoundsPlan {
  const firstWeight = roundExpansion(totals.weight);
  const scale = weightScale(firstWeight);
  const key = randomKey(request.seed, 'rounds');
  const plan = { request, totals, firstWeight, scale, key, round: 0, schedules: 0, mendingRounds: 0 };
  return isGoodEnough(plan) ? plan : next(plan, 'rounds.request');
}
