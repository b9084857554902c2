// The planner of the regions' growth. It also finds out whether a system has local structure at all.
import { type Clock, isLate, next, type Position, type Program, programOf, stop } from '../engine/step.ts';
import { asSteps } from '../steps/state.ts';
import { GROWTH, PRESOLVE } from '../tuning.ts';
import { type GrowthParams, growSteps } from './grow.ts';

export interface GrowthRequest {
  readonly sets: number;
  readonly pairs: number;
  /** The pairs of the average region. */
  readonly regionPairs: number;
  /** Picks the centres. */
  readonly key: number;
  /** End at once where reductions promise much. */
  readonly unlessReducible?: boolean;
}

export interface GrowthPlan extends Position {
  readonly request: GrowthRequest;
  readonly hop: number;
  /** The chance with which the latest centres were drawn, and the hop at which more are. */
  readonly chance: number;
  readonly waveAt: number;
  /** The pairs of the sets that have joined a region. */
  readonly reached: number;
  /** The offers that sets have had, and those among them from another region than theirs. */
  readonly offers: number;
  readonly crossing: number;
  /** Whether reductions promise much. */
  readonly isReducible?: boolean;
  /** Whether it has ended with regions that have an inside. Only then do the partitions hold any. */
  readonly isLocal?: boolean;
  /** Under a time limit: the seconds that were left after the first step, and those that it has taken since. */
  readonly startedWith?: number;
  readonly seconds?: number;
}

/** What the steps need to know of the regions. With more numbers than centres, few centres share one. */
export const regionParams = ({ key, pairs, regionPairs }: GrowthRequest): Omit<GrowthParams, 'chance'> => ({
  key,
  numbers: GROWTH.numbersPerRegion * Math.ceil(pairs / regionPairs),
  longestRow: Math.max(GROWTH.shortestHub, GROWTH.hubShare * regionPairs),
});

export const startGrowth = (request: GrowthRequest): GrowthPlan =>
  next(
    {
      request,
      hop: 0,
      chance: 1 / request.regionPairs,
      waveAt: GROWTH.hopsPerWave,
      reached: 0,
      offers: 0,
      crossing: 0,
    },
    'regions.open',
  );

const toSets = (plan: GrowthPlan, chance: number): GrowthPlan =>
  next(plan, 'regions.growSets', { ...regionParams(plan.request), chance });

const giveUp = (plan: GrowthPlan): GrowthPlan => next(plan, 'regions.close');

function conclude(plan: GrowthPlan, { secondsLeft }: Clock): GrowthPlan {
  if (plan.crossing > GROWTH.mostCrossing * plan.offers) return giveUp(plan);
  const seconds = secondsLeft === undefined ? undefined : (plan.startedWith as number) - secondsLeft;
  return stop({ ...plan, isLocal: true, seconds });
}

const isFirstWave = ({ chance, request }: GrowthPlan): boolean => chance === 1 / request.regionPairs;

/** In a random system each hop reaches many times more than all before it, until nothing is left. */
function isExploding(plan: GrowthPlan, lately: number): boolean {
  const { request, reached, hop } = plan;
  return (
    isFirstWave(plan) &&
    hop >= GROWTH.fewestHops &&
    reached >= GROWTH.judgedFrom * request.pairs &&
    reached > GROWTH.mostGrowth * (reached - lately)
  );
}

export const growthProgram: Program<GrowthPlan> = programOf<GrowthPlan>(asSteps(growSteps), {
  'regions.open'(before, { sum: { smallSets } }, { secondsLeft }) {
    const { unlessReducible, sets } = before.request;
    const plan = { ...before, startedWith: secondsLeft, isReducible: smallSets >= PRESOLVE.reducibleSets * sets };
    return unlessReducible && plan.isReducible ? giveUp(plan) : toSets(plan, plan.chance);
  },
  'regions.growSets'(before, { sum }, clock) {
    const plan = {
      ...before,
      hop: before.hop + 1,
      reached: before.reached + sum.reached,
      offers: before.offers + sum.offers,
      crossing: before.crossing + sum.crossing,
    };
    if (clock.stop || isLate(clock)) return giveUp(plan);
    if (isExploding(plan, sum.reached)) return giveUp(plan);
    if (plan.reached >= GROWTH.enough * plan.request.pairs) return conclude(plan, clock);
    return next(plan, 'regions.growElements', regionParams(plan.request));
  },
  // Small components and long thin arms are reached by later waves of centres, each denser than the last.
  'regions.growElements'(plan, { sum: { sent = 0 } }) {
    if (sent > GROWTH.mostInOneHop * plan.request.pairs && isFirstWave(plan)) return giveUp(plan);
    if (sent > 0 && plan.hop < plan.waveAt) return toSets(plan, 0);
    const chance = GROWTH.waveFactor * plan.chance;
    return toSets({ ...plan, chance, waveAt: plan.hop + GROWTH.hopsPerWave }, chance);
  },
  'regions.close': stop,
});
