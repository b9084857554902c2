// The stage of the parallel greedy. It gives the first answer where the paper's algorithm does not apply, and it repairs
// the sets of `--start` and weighs them and their y against the answer so far.
//
//   link ─► from nothing ─► from the start's sets ─► the start's y
import { roundExpansion } from '../base/exact-sum.ts';
import { randomKey } from '../base/random.ts';
import type { Totals } from '../certificate/tally.ts';
import { type Clock, next, type Position, type Program, programOf, stop } from '../engine/step.ts';
import { subroutine, withSubroutines } from '../engine/subroutine.ts';
import type { Frame } from '../model/frame.ts';
import type { Progress } from '../steps/progress.ts';
import { asSteps } from '../steps/state.ts';
import { GREEDY } from '../tuning.ts';
import { type ChallengePlan, challengeByCertificate, challengeByChoice, challengeProgram } from './challenge.ts';
import { linkSteps } from './link.ts';
import { valueScale } from './numbers.ts';
import { SEED } from './repair/count.ts';
import { startRepair } from './repair/program.ts';

export interface GreedyRequest {
  readonly frame: Frame;
  readonly seed: number;
  /** Present where the partitions hold a `start`, and its y in `candidateDual`. */
  readonly start?: { readonly multiplier: number };
}

export interface GreedyPlan extends Position {
  readonly request: GreedyRequest;
  /** Of the answer that the partitions hold, once there is one. */
  readonly totals?: Totals;
  /** The challenges that are still to come. */
  readonly agenda: readonly ('nothing' | 'start' | 'certificate')[];
  readonly pairs: number;
  /** The power of two by which the lanes' values are multiplied. */
  readonly valueScale: number;
  /** Under a limit: the price at which the first answer reached it. */
  readonly rate?: number;
  readonly challenge?: ChallengePlan;
}

function toNextChallenge({ agenda: [item, ...agenda], ...before }: GreedyPlan, clock: Clock): GreedyPlan {
  const plan = { ...before, agenda };
  const { totals, rate, request } = plan;
  const { frame, seed, start } = request;
  if (!item) return stop(plan);
  if (item === 'certificate') {
    return challenging.call(plan, challengeByCertificate(totals as Totals, { limit: frame.limit, ...start }), clock);
  }
  const repair = startRepair(
    {
      frame,
      seed,
      key: randomKey(seed, 'greedy'),
      valueScale: plan.valueScale,
      isQuick: plan.pairs >= GREEDY.quickPairs,
    },
    SEED[item],
    rate,
  );
  return challenging.call(plan, challengeByChoice({ totals, winsTies: true }, repair), clock);
}

const challenging = subroutine<GreedyPlan, ChallengePlan>(
  'challenge',
  challengeProgram,
  (plan, { totals, rate }, clock) => toNextChallenge({ ...plan, totals, rate: plan.rate ?? rate }, clock),
);

const { steps, advance } = withSubroutines(
  programOf<GreedyPlan>(asSteps(linkSteps), {
    'rounds.request'(plan, { sum: { pairs }, max }) {
      const { limit, values } = plan.request.frame;
      const scale = limit && values ? valueScale(roundExpansion(values.open), max.value * max.setSize) : 1;
      return next({ ...plan, pairs, valueScale: scale }, 'rounds.link', { valueScale: scale });
    },
    'rounds.link': (plan, _, clock) => toNextChallenge(plan, clock),
  }),
  [challenging],
);

export const greedyProgram: Program<GreedyPlan> = {
  steps,
  advance: (plan, summary, clock) =>
    advance(plan, summary, plan.pairs < GREEDY.stoppablePairs ? { ...clock, stop: false } : clock),
};

/** `totals` are those of the paper's answer, where there is one. Without it or a start there is nothing to do. */
export function startGreedy(request: GreedyRequest, totals?: Totals): GreedyPlan | undefined {
  if (totals && !request.start) return undefined;
  const agenda = [
    ...(totals ? [] : (['nothing'] as const)),
    ...(request.start ? (['start', 'certificate'] as const) : []),
  ];
  return next({ request, totals, agenda, pairs: 0, valueScale: 1 }, 'rounds.request');
}

export function greedyProgress({ challenge }: GreedyPlan): Progress | undefined {
  const repair = challenge?.repair;
  return repair && { phase: 'greedy', round: repair.biddings, uncovered: repair.totals.uncovered };
}
