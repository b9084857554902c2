// Where no one machine holds the instance but its sets far outnumber its elements, the rounds' prices pick a small
// core of sets. One partition searches that core. Its cover is a cover of the instance, and is no heavier than before.
// Its y may overload sets outside the core, so that is tallied over all sets, and kept only if it proves more.
import { roundExpansion } from '../../base/exact-sum.ts';
import type { Totals } from '../../certificate/tally.ts';
import { next, type Position, type Program, programOf, stop } from '../../engine/step.ts';
import { subroutine, withSubroutines } from '../../engine/subroutine.ts';
import type { RoundsPlan } from '../../rounds/plan.ts';
import { asSteps } from '../../steps/state.ts';
import { startTally, type TallyPlan, tallyProgram } from '../../steps/tally/program.ts';
import { coreSearchSteps } from './steps.ts';

/** The search is one step, which must end well within the 900 s of a Lambda. The rest of the run needs a few more. */
const SECONDS = { most: 600, afterwards: 3 };

export interface CorePlan extends Position {
  readonly seed: number;
  /** The y of a reduced problem must overload no set, so that of the rounds stays. */
  readonly isReduced?: boolean;
  /** Of the answer that the partitions hold. */
  readonly totals: Totals;
  /** Whether those come from a tally of the search's answer, and not from the rounds. */
  readonly isTallied?: boolean;
  readonly tally?: TallyPlan;
}

/** `limit` is the most pairs, sets and elements together that one partition may search. */
export function startCoreSearch(rounds: RoundsPlan | undefined, elements: number, limit = 0): CorePlan | undefined {
  if (!rounds?.core || rounds.core.pairs + rounds.core.sets + elements > limit) return undefined;
  const { seed, frame } = rounds.request;
  return next({ seed, isReduced: frame?.isReduced, totals: rounds.totals }, 'core.gather');
}

const tallying = subroutine<CorePlan, TallyPlan>('tally', tallyProgram, (plan, tally) => {
  const totals = tally.totals as Totals;
  const { bound } = plan.totals;
  if (!plan.isReduced && roundExpansion(totals.bound) > roundExpansion(bound)) return stop({ ...plan, totals });
  return next({ ...plan, totals: { ...totals, bound } }, 'core.restore');
});

export const coreSearchProgram: Program<CorePlan> = withSubroutines(
  programOf<CorePlan>(asSteps(coreSearchSteps), {
    'core.gather'(plan, _, { secondsLeft }) {
      if (secondsLeft === undefined) return next(plan, 'core.search', { seed: plan.seed, lastCall: SECONDS.most });
      const seconds = Math.min(SECONDS.most, secondsLeft - SECONDS.afterwards);
      return seconds > 0 ? next(plan, 'core.search', { seed: plan.seed, seconds, lastCall: seconds }) : stop(plan);
    },
    'core.search': (plan) => next(plan, 'core.adopt'),
    'core.adopt': (plan, _, clock) => tallying.call({ ...plan, isTallied: true }, startTally(), clock),
    'core.restore': stop,
  }),
  [tallying],
);
