import { Tallier, type Tally } from '../../certificate/tally.ts';
import { endPhase, next, type Plan, type Stage } from '../plan.ts';

export const tallyStage: Stage = {
  begin: (plan) => (plan.request.tally ? next(plan, 'tally.ask', { epsilon: plan.request.epsilon }) : plan),
  after: {
    'tally.ask': (plan) => next(plan, 'tally.answer'),
    'tally.answer': (plan) => next(plan, 'tally.add'),
    'tally.add'(plan, { sum, min, exact }) {
      const totals = {
        weight: [...exact.weight],
        bound: [...exact.bound],
        roundingError: [...exact.roundingError],
        coverSize: sum.coverSize,
        wholeWeights: min.wholeWeights === 1,
      };
      return endPhase({ ...plan, totals });
    },
  },
};

/** The tally of a plan that was asked for one and has ended, with the weights of any required sets. */
export function tallyOf({ totals }: Plan, requiredWeights: Iterable<number> = []): Tally {
  if (!totals) throw new Error('the plan has no tally');
  const tallier = new Tallier(requiredWeights);
  for (const name of ['weight', 'bound', 'roundingError'] as const) {
    for (const part of totals[name]) tallier[name].add(part);
  }
  tallier.coverSize += totals.coverSize;
  tallier.wholeWeights &&= totals.wholeWeights;
  return tallier.total();
}
