// Where no Lambda holds the instance, the shards write the result themselves, in pieces that the publisher only joins.
//
//   offer   each chosen set tells the elements that it holds, and the open elements' prices go back to their first owners
//   assign  each element gets its set. The shard writes its piece of the certificate, and its part of `assignments`
//   list    the shard writes its piece of the cover, and its part of `chosen`
import type { Summary } from '../../core/engine/summary.ts';
import { resultMultiplier } from '../../core/model/free-problem.ts';
import { stateOf } from '../../core/run/planner.ts';
import type { Plan } from '../../core/stages/stage.ts';
import type { Cursor } from '../run/cursor.ts';

export const WRITING_STEPS = ['offer', 'assign', 'list'] as const;

/** How far the writing is, and what it has found for `result.json`. */
export interface Writing {
  readonly step: (typeof WRITING_STEPS)[number];
  /** The result's λ, from `assign` on. */
  readonly multiplier?: number;
  /** How many elements of no value the choice covers. */
  readonly worthlessCovered?: number;
}

export function afterWritingStep(cursor: Cursor, writing: Writing, { sum, max }: Required<Summary>): Cursor {
  const plan = cursor.plan as Plan;
  if (writing.step === 'list') return { ...cursor, phase: 'publish' };
  if (writing.step === 'assign')
    return { ...cursor, writing: { ...writing, step: 'list', worthlessCovered: sum.worthlessCovered } };
  const multiplier = resultMultiplier(plan.request.frame, stateOf(plan).totals.multiplier, () => max.price);
  return { ...cursor, writing: { step: 'assign', multiplier } };
}
