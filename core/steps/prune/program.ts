import { randomKey } from '../../base/random.ts';
import { next, type Position, type Program, programOf, stop } from '../../engine/step.ts';
import { asSteps } from '../state.ts';
import { pruneSteps } from './steps.ts';

export interface PrunePlan extends Position {
  /** Orders the sets of equal weight. */
  readonly key: number;
  readonly round: number;
  readonly endsAfterRound?: boolean;
}

export const startPrune = (seed: number): PrunePlan => next({ key: randomKey(seed, 'prune'), round: 0 }, 'prune.enter');

/**
 * Drops the sets that are marked in `doubtful`, given each element's `holders`. A set may leave what it alone covers
 * uncovered, but of several that share an element and are all doubtful, one stays.
 */
export const startOneRound = (seed: number): PrunePlan =>
  next({ ...startPrune(seed), endsAfterRound: true }, 'prune.propose');

export const pruneProgram: Program<PrunePlan> = programOf<PrunePlan>(asSteps(pruneSteps), {
  'prune.enter': (plan) => next(plan, 'prune.count'),
  'prune.count': (plan) => next(plan, 'prune.propose'),
  'prune.propose': (plan, { sum }) => (sum.doubtful === 0 ? stop(plan) : next(plan, 'prune.judge', { key: plan.key })),
  'prune.judge': (plan) => next(plan, 'prune.drop'),
  'prune.drop': (plan) =>
    plan.endsAfterRound ? stop(plan) : next({ ...plan, round: plan.round + 1 }, 'prune.recount'),
  'prune.recount': (plan) => next(plan, 'prune.propose'),
});
