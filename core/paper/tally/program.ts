import type { Totals } from '../../certificate/tally.ts';
import { next, type Position, type Program, programOf, stop } from '../../engine/step.ts';
import { asSteps } from '../../steps/state.ts';
import { tallySteps } from './steps.ts';

export interface TallyPlan extends Position {
  readonly totals?: Totals;
}

/**
 * Without `epsilon`, it tallies any y. With the paper's ε, it saves most of the mail, but y must be the paper's or
 * load no set to its full weight.
 */
export const startTally = (epsilon?: number): TallyPlan =>
  next({}, 'tally.ask', epsilon === undefined ? {} : { epsilon });

export const tallyProgram: Program<TallyPlan> = programOf(asSteps(tallySteps), {
  'tally.ask': (plan) => next(plan, 'tally.answer'),
  'tally.answer': (plan, { sum }) => next(plan, 'tally.add', { uncovered: sum.uncovered }),
  'tally.add'(plan, { sum: { coverSize }, min: { areWhole, resolution }, exact: { weight, bound } }) {
    const uncovered = plan.command?.params.uncovered ?? Number.NaN;
    return stop({
      ...plan,
      totals: { weight, bound, coverSize, uncovered, areWhole: areWhole === 1, resolution, loss: [], multiplier: 0 },
    });
  },
});
