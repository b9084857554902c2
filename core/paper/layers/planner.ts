import { next, stop } from '../../engine/step.ts';
import { LAYERS } from '../../tuning.ts';
import { countRounds, type PaperPlan, type PhasePlanner } from '../plan.ts';

/** The work allowed for all the τ that are tried. */
function budgetOf({ request: { tau, elements, timeLimit = Number.POSITIVE_INFINITY } }: PaperPlan): number {
  if (tau !== 'auto') return LAYERS.askedWork;
  const part = Math.min(1, LAYERS.thoroughElements / elements);
  return (
    LAYERS.leastWork + Math.floor(Math.min(LAYERS.thoroughWork * part * part, LAYERS.workPerSecond * (1 + timeLimit)))
  );
}

/**
 * Deletion costs L² rounds, so `auto` wants L at most 4 log₂ n. From the third layer on, it also gives up where four
 * times the present pace would not get there.
 */
function isTooDeep({ request, layer, remaining }: PaperPlan, passed: number): boolean {
  const layersLeft = 4 * (32 - Math.clz32(request.elements)) - layer;
  return request.tau === 'auto' && layer >= 3 && 4 * passed * layersLeft < remaining;
}

/** Whatever reads layers on the sets' side needs them announced first. */
const announceThen = (plan: PaperPlan, search: boolean): PaperPlan =>
  next(plan, 'layers.announce', { search: Number(search) });

const finish = (plan: PaperPlan): PaperPlan => (plan.layered ? announceThen(plan, false) : stop(plan));

/** Every instance is f-SNC with one layer. */
const withFrequency = (plan: PaperPlan): PaperPlan => ({ ...plan, tau: plan.frequency, layers: 1 });

function peel(plan: PaperPlan): PaperPlan {
  const layer = plan.layer + 1;
  return next({ ...plan, layer }, 'layers.peel', { tau: plan.tau, layer, workLeft: budgetOf(plan) - plan.work });
}

const tryTau = (plan: PaperPlan, tau: number): PaperPlan => peel({ ...plan, tau, layer: 0, remaining: plan.uncovered });

function giveUp(plan: PaperPlan, failure: PaperPlan['failure']): PaperPlan {
  if (plan.request.tau !== 'auto') return stop({ ...plan, failure });
  if (failure === 'not-snc' && plan.tau < Math.min(LAYERS.mostAutoTau, plan.frequency - 1))
    return tryTau(plan, plan.tau + 1);
  return next(withFrequency(plan), 'layers.conclude', { keep: 0 });
}

export const layerPlanner: PhasePlanner = {
  begin(plan) {
    const { tau, knownTau, elements } = plan.request;
    if (plan.uncovered === 0) return stop({ ...plan, tau: tau === 'auto' ? (knownTau ?? 1) : tau, layers: 0 });
    if (tau === 'auto' && knownTau !== undefined) return finish({ ...plan, tau: knownTau });
    const first = tau === 'auto' ? 1 : tau;
    if (first >= plan.frequency) return finish({ ...plan, tau: first, layers: 1 });
    const limits = tau === 'auto' ? LAYERS.autoLimits : LAYERS.askedLimits;
    if (elements > limits.elements || plan.pairs > limits.pairs) {
      return tau === 'auto' ? finish(withFrequency(plan)) : stop({ ...plan, tau, failure: 'past-budget' });
    }
    const searching = { ...plan, tau: first };
    return plan.layered ? announceThen(searching, true) : next(searching, 'layers.share');
  },
  after: {
    'layers.share': (plan) => next(plan, 'layers.halo'),
    'layers.halo': (plan) => tryTau(plan, plan.tau),
    'layers.peel'(before, { sum: { passed, work } }) {
      const plan = countRounds({ ...before, work: before.work + work, remaining: before.remaining - passed }, 'layers');
      if (plan.work > budgetOf(plan)) return giveUp(plan, 'past-budget');
      if (plan.remaining === 0) {
        return next({ ...plan, layers: plan.layer }, 'layers.conclude', { keep: Number(plan.layer > 1) });
      }
      return passed === 0 || isTooDeep(plan, passed) ? giveUp(plan, 'not-snc') : peel(plan);
    },
    'layers.conclude': (plan) => (plan.layers > 1 ? announceThen({ ...plan, layered: true }, false) : stop(plan)),
    'layers.announce': (plan) => next(plan, 'layers.record', plan.command?.params),
    'layers.record': (plan) => (plan.command?.params.search ? next(plan, 'layers.share') : stop(plan)),
  },
};
