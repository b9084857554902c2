import { randomKey } from '../../base/random.ts';
import { countRounds, endPhase, next, type Stage } from '../plan.ts';

export const pruneStage: Stage = {
  begin: (plan) => (plan.request.prune ? next(plan, 'prune.enter') : plan),
  after: {
    'prune.enter': (plan) => next(plan, 'prune.count'),
    'prune.count': (plan) => next(plan, 'prune.propose'),
    'prune.propose'(plan, { sum: { doubtful } }) {
      return doubtful === 0
        ? endPhase(plan)
        : next(plan, 'prune.judge', { key: randomKey(plan.request.seed, 'prune') });
    },
    'prune.judge': (plan) => next(plan, 'prune.drop'),
    'prune.drop': (plan) => next(countRounds(plan, 'prune'), 'prune.recount'),
    'prune.recount': (plan) => next(plan, 'prune.propose'),
  },
};
