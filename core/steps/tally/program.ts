import { lessLimit, type Totals } from '../../certificate/tally.ts';
import { next, type Position, type Program, programOf } from '../../engine/step.ts';
import { factorsOf, type Limit } from '../../model/problem.ts';
import { asSteps } from '../state.ts';
import { tallySteps } from './steps.ts';

export interface TallyRequest {
  readonly limit?: Limit;
  readonly multiplier?: number;
  /** Either of these saves most of the mail. Here y loads no set to its full weight, */
  readonly isFeasible?: boolean;
  /** and here it does the same or is the paper's y, for this ε. */
  readonly epsilon?: number;
}

export interface TallyPlan extends Position {
  readonly request: TallyRequest;
  /** What the elements have counted. */
  readonly coverage?: Pick<Totals, 'uncovered' | 'loss'>;
  readonly totals?: Totals;
}

const toAdding = (plan: TallyPlan): TallyPlan =>
  next(plan, 'tally.add', factorsOf(plan.request.limit, plan.request.multiplier));

/** Where only y has changed since the `known` totals, and is feasible, the tally needs no mail. */
export function startTally(request: TallyRequest = {}, known?: Totals): TallyPlan {
  const { isFeasible = false, epsilon } = request;
  if (known && isFeasible) return toAdding({ request, coverage: { uncovered: known.uncovered, loss: known.loss } });
  return next({ request }, 'tally.ask', { isFeasible: Number(isFeasible), ...(epsilon !== undefined && { epsilon }) });
}

/** For the paper's y, where not even rounding may leave a set overloaded. */
export const startFeasibleTally = (): TallyPlan => next({ request: {} }, 'tally.shrink');

export const tallyProgram: Program<TallyPlan> = programOf<TallyPlan>(asSteps(tallySteps), {
  'tally.shrink': () => startTally({ isFeasible: true }),
  'tally.ask': (plan) => next(plan, 'tally.answer'),
  'tally.answer': (plan, { sum: { uncovered }, exact: { loss } }) =>
    toAdding({ ...plan, coverage: { uncovered, loss } }),
  'tally.add'({ request, coverage }, { sum: { coverSize }, min: { areWhole, resolution }, exact: { weight, bound } }) {
    const sums = { weight, bound, coverSize, areWhole: areWhole === 1, resolution, multiplier: 0, ...coverage };
    return { request, totals: lessLimit(sums as Totals, request.limit, request.multiplier) };
  },
});
