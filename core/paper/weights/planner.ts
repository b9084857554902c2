import { next, stop } from '../../engine/step.ts';
import type { PhasePlanner } from '../plan.ts';

export const weightPlanner: PhasePlanner = {
  begin(plan) {
    const { knownTau, tau } = plan.request;
    return next(plan, 'weights.survey', { given: Number(knownTau !== undefined && tau === 'auto') });
  },
  after: {
    'weights.survey'(before, { sum, min, max }) {
      if (min.fewestSets === 0) return stop({ ...before, failure: 'no-cover' });
      const { frequency, layers, heaviest } = max;
      if (before.request.isAnswered)
        return stop({ ...before, pairs: sum.pairs, frequency, tau: frequency, uncovered: 0 });
      const plan = { ...before, pairs: sum.pairs, frequency, layers, layered: layers > 1 };
      const { elements, epsilon } = plan.request;
      if (elements === 0) return stop(plan);
      // β lies between the lightest and the heaviest weight, so in a narrow range no set is cheap or hopeless.
      const noneCheap = min.lightest > 0 && min.lightest >= (heaviest * epsilon) / elements;
      return noneCheap && heaviest <= elements * min.lightest ? stop(plan) : next(plan, 'weights.offer');
    },
    'weights.offer': (plan) => next(plan, 'weights.lightest'),
    'weights.lightest'(plan, { max: { beta } }) {
      const { elements, epsilon } = plan.request;
      return next(plan, 'weights.take', { cheapBelow: (beta * epsilon) / elements, heavyAbove: elements * beta });
    },
    'weights.take'(plan, { sum }) {
      const reduced = { ...plan, layered: true, uncovered: plan.uncovered - sum.covered };
      return next(reduced, 'weights.classify', plan.command?.params);
    },
    'weights.classify': stop,
  },
};
