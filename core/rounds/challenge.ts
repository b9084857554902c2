// A challenge to the best answer so far: a candidate is repaired, or its y is tallied, and is kept if it is the better.
import { compare } from '../base/expansions.ts';
import type { Totals } from '../certificate/tally.ts';
import { next, type Position, type Program, programOf, stop } from '../engine/step.ts';
import { subroutine, withSubroutines } from '../engine/subroutine.ts';
import { compareSums } from '../model/incumbent.ts';
import { asSteps } from '../steps/state.ts';
import { startTally, type TallyPlan, type TallyRequest, tallyProgram } from '../steps/tally/program.ts';
import { keepSteps } from './keep.ts';
import { type RepairPlan, repairProgram } from './repair/program.ts';

export interface ChallengePlan extends Position {
  /** Of the answer that the partitions hold in `chosen` and `dual`, if there is one yet. */
  readonly totals?: Totals;
  /** Whether a candidate that is just as good is kept too. */
  readonly winsTies?: boolean;
  /** Whether Ctrl-C ends it, with nothing kept. */
  readonly mayStop?: boolean;
  /** The price at which the repair reached the limit. */
  readonly rate?: number;
  readonly repair?: RepairPlan;
  readonly tally?: TallyPlan;
}

function afterRepair(plan: ChallengePlan, { request, totals: choice, firstRate: rate }: RepairPlan): ChallengePlan {
  const { totals: best, winsTies } = plan;
  const order = best ? compareSums(request.frame.limit, choice, best) : -1;
  if (order > 0 || (order === 0 && !winsTies)) return stop(plan);
  return next({ totals: { bound: [], multiplier: 0, ...best, ...choice }, rate }, 'rounds.keep', { cover: 1 });
}

function afterTally(plan: ChallengePlan, tally: TallyPlan): ChallengePlan {
  const totals = tally.totals as Totals;
  return compare(totals.bound, plan.totals?.bound ?? []) > 0
    ? next({ totals }, 'rounds.keep', { dual: 1 })
    : stop(plan);
}

const repairing = subroutine<ChallengePlan, RepairPlan>('repair', repairProgram, afterRepair);
const tallying = subroutine<ChallengePlan, TallyPlan>('tally', tallyProgram, afterTally, {
  array: 'candidateDual',
  inPlaceOf: 'dual',
});

const { steps, advance } = withSubroutines(programOf<ChallengePlan>(asSteps(keepSteps), { 'rounds.keep': stop }), [
  repairing,
  tallying,
]);

export const challengeProgram: Program<ChallengePlan> = {
  steps,
  advance: (plan, summary, clock) =>
    plan.mayStop && clock.stop ? { totals: plan.totals } : advance(plan, summary, clock),
};

export const challengeByChoice = (best: Omit<ChallengePlan, 'repair' | 'tally'>, repair: RepairPlan): ChallengePlan =>
  repairing.call(best, repair, {});

export const challengeByCertificate = (totals: Totals, request: TallyRequest): ChallengePlan =>
  tallying.call({ totals }, startTally(request, totals), {});
