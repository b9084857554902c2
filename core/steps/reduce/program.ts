// The cheap reductions as a runner sees them. They come before the free problem is made, which then leaves out what
// they have marked. A sample shows whether they are worth their three other steps.
//
//   sample ─► estimate ─► imply ─► gather ─► compare ─► mark
import { next, type Position, type Program, programOf, stop } from '../../engine/step.ts';
import type { Problem } from '../../model/instance.ts';
import type { SolveSettings } from '../../options.ts';
import { REDUCTIONS } from '../../tuning.ts';
import { asSteps } from '../state.ts';
import { reduceSteps } from './steps.ts';

/** Counts are of items: pairs, sets and elements together. */
export interface ReducePlan extends Position {
  /** Whether the marks are wanted however few they are. */
  readonly isWanted: boolean;
  readonly items: number;
  /** Those that might go, and the sets of one element among them. */
  readonly promised: number;
  readonly singletons: number;
  /** Whether it has ended with marks that are to be applied. */
  readonly pays?: boolean;
}

/** A family has its own methods, and its layers are given for all of its elements. */
const REDUCED_PROBLEMS: readonly Problem[] = ['set-cover', 'hitting-set', 'dominating-set'];

/**
 * Whether to look at a plain cover. A small one is left to presolve, and to the prover, whose proofs are of the
 * instance as it is. The sets of a start must stay, and a τ that was asked for is about all the sets.
 */
export const mayReduce = (
  problem: Problem,
  pairs: number,
  { refine, tau }: SolveSettings,
  hasStart: boolean,
): boolean =>
  REDUCED_PROBLEMS.includes(problem) && pairs > REDUCTIONS.fromPairs && refine && tau === 'auto' && !hasStart;

export const startReducing = (isWanted = false): ReducePlan =>
  next({ isWanted, items: 0, promised: 0, singletons: 0 }, 'reduce.sample');

export const reduceProgram: Program<ReducePlan> = programOf<ReducePlan>(asSteps(reduceSteps), {
  'reduce.sample'(plan, { sum: { pairs, rowItems }, min: { lightestLarger } }) {
    // The pairs that a file repeats have counted until now.
    if (pairs <= REDUCTIONS.fromPairs && !plan.isWanted) return stop(plan);
    return next({ ...plan, items: rowItems - pairs, promised: rowItems }, 'reduce.estimate', { lightestLarger });
  },
  'reduce.estimate': (plan, { sum: { distinct, singletons } }) =>
    next({ ...plan, singletons, promised: Math.max(0, plan.promised - distinct) + 2 * singletons }, 'reduce.imply'),
  'reduce.imply'(plan, { sum: { implied } }) {
    const isPromising = plan.promised + implied >= REDUCTIONS.leastPromised * plan.items;
    return isPromising || plan.isWanted ? next(plan, 'reduce.gather', { singletons: plan.singletons }) : stop(plan);
  },
  'reduce.gather': (plan) => next(plan, 'reduce.compare'),
  'reduce.compare': (plan) => next(plan, 'reduce.mark'),
  'reduce.mark': (plan, { sum: { marked } }) =>
    stop({ ...plan, pays: plan.isWanted || marked >= REDUCTIONS.leastMarked * plan.items }),
});
