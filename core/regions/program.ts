// Search by regions as a runner sees it. docs/regions.md describes the method.
//
//   grow ─► deal ─► search, in turns ─► prune a plain cover, or repair any other ─► keep
//   └──────────────────────────────── each sweep ───────────────────────────────────────┘
import { roundExpansion } from '../base/exact-sum.ts';
import { scramble } from '../base/random.ts';
import { qualityOf } from '../certificate/quality.ts';
import type { Totals } from '../certificate/tally.ts';
import {
  type Clock,
  next,
  type Params,
  type Position,
  type Program,
  programOf,
  stop,
  type Transition,
} from '../engine/step.ts';
import { subroutine, withSubroutines } from '../engine/subroutine.ts';
import { objectiveUnder } from '../model/problem.ts';
import { type ChallengePlan, challengeByChoice, challengeProgram } from '../rounds/challenge.ts';
import { SEED } from '../rounds/repair/count.ts';
import { ON_CANDIDATE, type RepairRequest, startRepair } from '../rounds/repair/program.ts';
import { type PrunePlan, pruneProgram, startPrune } from '../steps/prune/program.ts';
import { asSteps } from '../steps/state.ts';
import { REGIONS } from '../tuning.ts';
import { dealSteps } from './deal.ts';
import { type GrowthPlan, type GrowthRequest, growthProgram, regionParams, startGrowth } from './growth.ts';
import { type Backlog, endOfSweep, firstPasses, hasTimeToSweep, secondsOfTurn, type Timing } from './pace.ts';
import { searchSteps } from './search.ts';

export interface RegionsRequest extends Pick<RepairRequest, 'frame' | 'seed' | 'valueScale'> {
  /** End once the proven gap is at most this. */
  readonly gap: number;
  /** The most sweeps without a time limit. */
  readonly sweeps: number;
  /** Under a limit: the price at which the first answer reached it. */
  readonly rate?: number;
  /** Whether a set is to leave the cover only where that makes it lighter. */
  readonly isSteady?: boolean;
  /** How many partitions take turns on one thread. */
  readonly crowding?: number;
}

export interface RegionsPlan extends Position {
  readonly request: RegionsRequest;
  /** Of the answer that the partitions hold in `chosen` and `dual`. */
  readonly totals: Totals;
  /** How this sweep's regions were grown, and under a time limit how long that took. */
  readonly regions: GrowthRequest;
  readonly growthSeconds?: number;
  readonly isReducible: boolean;
  /** Sweeps finished, and whether any of them has gained. */
  readonly sweep: number;
  readonly hasGained?: boolean;
  /** In each turn, every partition searches one region. */
  readonly turn: number;
  readonly turns: number;
  /** Under a time limit: the seconds that are to be left after the last turn. */
  readonly sweepEnd?: number;
  readonly growth?: GrowthPlan;
  readonly prune?: PrunePlan;
  readonly challenge?: ChallengePlan;
}

const timingOf = ({ growthSeconds = 0, isReducible, request }: RegionsPlan): Timing => ({
  isReducible,
  crowding: request.crowding ?? 1,
  growthSeconds,
  isPlain: request.frame.model === 'plain',
});

const isGoodEnough = ({ totals, request }: RegionsPlan): boolean => qualityOf(totals, request.frame).gap <= request.gap;

const toDealing = (plan: RegionsPlan): RegionsPlan => next(plan, 'regions.measure', regionParams(plan.regions));

const growing = subroutine<RegionsPlan, GrowthPlan>('growth', growthProgram, (plan, { isLocal, seconds }) =>
  isLocal ? toDealing({ ...plan, growthSeconds: seconds }) : stop(plan),
);

/** Without a time limit the sweeps go on while they gain enough. Under one, until a later one gains nothing. */
function isWorthMore({ request, sweep, isReducible }: RegionsPlan, gain: number, { secondsLeft }: Clock): boolean {
  if (secondsLeft !== undefined) return gain > 0 || sweep < request.sweeps;
  // Where presolve solves each region, what is left to gain lies on the borders, which only another sweep moves.
  return sweep < request.sweeps + Number(isReducible) && gain >= REGIONS.leastGain;
}

function afterSweep(before: RegionsPlan, totals: Totals, clock: Clock): RegionsPlan {
  const objective = objectiveUnder(before.request.frame.limit);
  const gain = 1 - roundExpansion(totals[objective]) / roundExpansion(before.totals[objective]);
  const plan = { ...before, totals, sweep: before.sweep + 1, hasGained: before.hasGained || gain > 0 };
  if (isGoodEnough(plan) || !isWorthMore(plan, gain, clock) || !hasTimeToSweep(timingOf(plan), clock, false))
    return stop(plan);
  const regions = { ...plan.regions, key: scramble(plan.regions.key, plan.sweep) };
  return growing.call({ ...plan, regions }, startGrowth(regions), clock);
}

const toTurn: Transition<RegionsPlan> = (plan, { sum }, { secondsLeft, stop: isStopped }) => {
  const { request, regions, turn, sweepEnd = 0 } = plan;
  const seconds =
    secondsLeft === undefined ? undefined : secondsOfTurn(timingOf(plan), sum as Backlog, secondsLeft, sweepEnd);
  if (turn === plan.turns || isStopped || (seconds ?? 1) <= 0) return next(plan, 'regions.adopt');
  const passes = firstPasses(timingOf(plan));
  const effort: Params = seconds === undefined ? { passes } : { seconds };
  const params = { turn, key: regions.key, isSteady: Number(request.isSteady ?? false), ...effort };
  return next({ ...plan, turn: turn + 1 }, 'regions.search', params);
};

const pruning = subroutine<RegionsPlan, PrunePlan>(
  'prune',
  pruneProgram,
  (plan) => next(plan, 'regions.keep'),
  ON_CANDIDATE,
);

const repairing = subroutine<RegionsPlan, ChallengePlan>('challenge', challengeProgram, (plan, { totals }, clock) =>
  afterSweep(plan, totals as Totals, clock),
);

/** Under a limit, the repair spends or trims what the regions have saved, at the rate of the whole. */
const toKeeping: Transition<RegionsPlan> = (plan, _, clock) => {
  const { frame, seed, valueScale, rate } = plan.request;
  if (frame.model === 'plain') return pruning.call(plan, startPrune(seed), clock);
  const repair = startRepair({ frame, seed, valueScale, key: plan.regions.key }, SEED.candidate, rate);
  return repairing.call(plan, challengeByChoice({ totals: plan.totals, winsTies: true, mayStop: true }, repair), clock);
};

export const regionsProgram: Program<RegionsPlan> = withSubroutines(
  programOf<RegionsPlan>(asSteps({ ...dealSteps, ...searchSteps }), {
    'regions.measure': (plan) => next(plan, 'regions.claim', { mostPairs: REGIONS.mostPairs }),
    'regions.claim': (plan, { max: { turns } }) =>
      next({ ...plan, turn: 0, turns }, 'regions.send', regionParams(plan.regions)),
    'regions.send': (plan) => next(plan, 'regions.receive', { turns: plan.turns }),
    'regions.receive'(plan, summary, clock) {
      const { secondsLeft } = clock;
      const sweepEnd = secondsLeft && endOfSweep(timingOf(plan), plan.sweep, summary.sum as Backlog, secondsLeft);
      return toTurn({ ...plan, sweepEnd }, summary, clock);
    },
    'regions.search': toTurn,
    'regions.adopt': toKeeping,
    'regions.keep': (plan, { sum: { coverSize }, exact: { weight } }, clock) =>
      afterSweep(plan, { ...plan.totals, coverSize, weight }, clock),
  }),
  [growing, pruning, repairing],
);

/** The partitions hold the regions that were `grown`, and the answer that has these `totals`. */
export function startRegions(
  request: RegionsRequest,
  grown: GrowthPlan,
  totals: Totals,
  clock: Clock,
): RegionsPlan | undefined {
  const { request: regions, seconds: growthSeconds, isReducible = false } = grown;
  const plan = { request, totals, regions, growthSeconds, isReducible, sweep: 0, turn: 0, turns: 0 };
  return isGoodEnough(plan) || !hasTimeToSweep(timingOf(plan), clock, true) ? undefined : toDealing(plan);
}
