// The two loops of Algorithm 1: the epochs (lines 5 to 16), and the ticks of each (lines 8 to 15).
import { next, type Params, stop } from '../../engine/step.ts';
import { countRounds, type PaperPlan, type PhasePlanner } from '../plan.ts';

const paramsAt = ({ request: { epsilon }, layer, firstLevel }: PaperPlan, tick: number): Params => ({
  epsilon,
  layer,
  firstLevel,
  tick,
});

const price = (plan: PaperPlan): PaperPlan =>
  next(plan, 'forward.price', { epsilon: plan.request.epsilon, allRise: Number(!plan.layered) });

/** Line 5. Layers whose elements are all covered already get no epoch. */
function beginEpoch(before: PaperPlan, layer: number): PaperPlan {
  if (before.uncovered === 0) return stop(before);
  const plan = { ...before, layer };
  return plan.layered ? next(plan, 'forward.rise', { layer }) : price({ ...plan, remaining: plan.pairs });
}

export const forwardPlanner: PhasePlanner = {
  begin: (plan) => beginEpoch({ ...plan, layer: 0 }, 1),
  after: {
    'forward.rise'(plan, { sum: { pairs }, min: { nextLayer } }) {
      return pairs === 0 ? beginEpoch(plan, nextLayer) : price({ ...plan, nextLayer, remaining: pairs });
    },
    'forward.price'(before, { min }) {
      const plan = { ...before, firstLevel: Math.max(min.firstLevel, Number.MIN_VALUE) };
      return next(plan, 'forward.pick', { ...paramsAt(plan, 0), fill: 1 });
    },
    'forward.pick'(plan, { min: { tick } }) {
      // Line 8: no set will turn nearly tight, so the layer is covered.
      if (tick === undefined) return beginEpoch(plan, plan.nextLayer);
      if (plan.remaining <= (plan.request.finishPairs ?? 0)) return next(plan, 'forward.gather', plan.command?.params);
      return next(countRounds(plan, 'forward'), 'forward.freeze', paramsAt(plan, tick), tick);
    },
    'forward.freeze'(before, { sum: { covered = 0, pairs = 0 } }) {
      const plan = { ...before, uncovered: before.uncovered - covered, remaining: before.remaining - pairs };
      // Only the freeze that follows a gathered tail finds nothing rising.
      return before.remaining === 0
        ? beginEpoch(plan, plan.nextLayer)
        : next(plan, 'forward.pick', plan.command?.params);
    },
    'forward.gather': (plan) => next(plan, 'forward.finish', plan.command?.params),
    'forward.finish'(plan, { sum: { rounds, covered } }) {
      const finished = { ...plan, uncovered: plan.uncovered - covered, remaining: 0 };
      return next(countRounds(finished, 'forward', rounds), 'forward.adopt');
    },
    'forward.adopt': (plan) => next(plan, 'forward.freeze', paramsAt(plan, 1)),
  },
};
