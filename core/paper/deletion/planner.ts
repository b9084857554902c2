// The loops of Algorithm 2: over the layers (line 2), the independent set (lines 5 to 8) and the coins (line 11).
import { randomKey } from '../../base/random.ts';
import { next, stop } from '../../engine/step.ts';
import { countRounds, type PaperPlan, type PhasePlanner } from '../plan.ts';

/** A step of the independent set, whose ranks are a function of the seed, the layer and the element. */
const ranked = (plan: PaperPlan, step: string): PaperPlan =>
  next(plan, step, { layer: plan.layer, key: randomKey(plan.request.seed, `rank/${plan.layer}`) });

/** A step of a coin round, with a key of its own. */
const tossed = (plan: PaperPlan, step: string): PaperPlan =>
  next(plan, step, { key: randomKey(plan.request.seed, `${step}/${plan.rounds.coin}`) });

/** Layers whose epoch picked nothing are passed over: no element of theirs has y > 0. */
function beginLayer(plan: PaperPlan, layer: number): PaperPlan {
  return layer === 0 ? stop(plan) : next({ ...plan, layer }, 'deletion.enter', { layer });
}

export const deletionPlanner: PhasePlanner = {
  begin: (plan) => beginLayer(plan, plan.rounds.forward === 0 ? 0 : plan.layer),
  after: {
    'deletion.enter': (plan, { max: { nextLayer } }) => next({ ...plan, nextLayer }, 'deletion.count'),
    'deletion.count': (plan) => ranked(plan, 'deletion.nominate'),
    'deletion.nominate': (plan) => next(plan, 'deletion.elect', { first: 1 }),
    'deletion.elect': (plan) => next(countRounds(plan, 'deletion'), 'deletion.claim', plan.command?.params),
    'deletion.claim': (plan) => next(plan, 'deletion.bid', { ...plan.command?.params, layer: plan.layer }),
    'deletion.bid'(plan, { sum: { undecided } }) {
      return undecided > 0 ? ranked(plan, 'deletion.vote') : next(plan, 'deletion.share');
    },
    'deletion.vote': (plan) => next(plan, 'deletion.elect', { first: 0 }),
    'deletion.share': (plan) => next(plan, 'deletion.group'),
    'deletion.group': (plan) => next(plan, 'deletion.drop', { doubt: 1 }),
    'deletion.drop': (plan) =>
      next(countRounds(plan, 'deletion'), 'deletion.recount', { layer: plan.layer, tau: plan.tau }),
    // The coins stop exactly when property (5) holds, so the guarantee is certain and only the round count is random.
    'deletion.recount'(plan, { sum: { overloaded } }) {
      return overloaded > 0 ? tossed(countRounds(plan, 'coin'), 'deletion.flip') : beginLayer(plan, plan.nextLayer);
    },
    'deletion.flip': (plan) => tossed(plan, 'deletion.leave-out'),
    'deletion.leave-out': (plan) => next(plan, 'deletion.ask', { layer: plan.layer }),
    'deletion.ask': (plan) => next(plan, 'deletion.object'),
    'deletion.object': (plan) => next(plan, 'deletion.drop', { doubt: 0 }),
  },
};
