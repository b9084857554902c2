import { Tallier, type Tally } from '../../certificate/tally.ts';
import { next, type Position, type Program, programOf, stop } from '../../engine/step.ts';
import { asSteps } from '../../steps/state.ts';
import { tallySteps } from './steps.ts';

/** A tally over all partitions, each sum as the parts of an `ExactSum`. */
export interface Totals {
  readonly weight: readonly number[];
  readonly bound: readonly number[];
  readonly roundingError: readonly number[];
  readonly coverSize: number;
  readonly wholeWeights: boolean;
}

export interface TallyPlan extends Position {
  readonly totals?: Totals;
}

export const startTally = (epsilon: number): TallyPlan => next({}, 'tally.ask', { epsilon });

export const tallyProgram: Program<TallyPlan> = programOf(asSteps(tallySteps), {
  'tally.ask': (plan) => next(plan, 'tally.answer'),
  'tally.answer': (plan) => next(plan, 'tally.add'),
  'tally.add'(plan, { sum: { coverSize }, min, exact: { weight, bound, roundingError } }) {
    return stop({ ...plan, totals: { weight, bound, roundingError, coverSize, wholeWeights: min.wholeWeights === 1 } });
  },
});

/** The totals as one tally, with the weights of any required sets. */
export function tallyOf(totals: Totals, requiredWeights: Iterable<number> = []): Tally {
  const tallier = new Tallier(requiredWeights);
  for (const name of ['weight', 'bound', 'roundingError'] as const) {
    for (const part of totals[name]) tallier[name].add(part);
  }
  tallier.coverSize += totals.coverSize;
  tallier.wholeWeights &&= totals.wholeWeights;
  return tallier.total();
}
