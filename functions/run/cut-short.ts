// Ending a run early with its best answer: at the owner's ceiling, or after a fault that outlasts its tries.
import { leaveRefinement, phaseOf } from '../../core/run/planner.ts';
import { type Plan, totalsOf } from '../../core/stages/stage.ts';
import type { Cursor } from './cursor.ts';

export const hasAnswer = ({ plan }: Cursor): boolean => plan !== undefined && totalsOf(plan) !== undefined;

/** Whether any of the work that is left could be done without. */
export function mayBeCutShort(cursor: Cursor): boolean {
  const { plan, phase, isStreamed, cutShort } = cursor;
  if (!plan || !hasAnswer(cursor) || cutShort) return false;
  if (isStreamed) return plan.command !== undefined && plan.stage !== 'check';
  return phase !== 'publish' || (plan.request.refine && plan.request.search);
}

/** After the stages on partitions comes the search, if one Lambda holds the instance, and else the shards write. */
function phaseAfter(plan: Plan, { isStreamed }: Cursor): Pick<Cursor, 'phase' | 'writing'> {
  const { refine, search } = plan.request;
  const phase = phaseOf(plan) ?? (plan.paper?.failure && 'publish');
  if (phase) return { phase };
  return isStreamed
    ? { phase: 'write', writing: { step: 'offer' } }
    : { phase: refine && search ? 'refine' : 'publish' };
}

/** The cursor that carries out a plan. One that is cut short takes the shortest way to its result. */
export function following(cursor: Cursor, planned: Plan): Cursor {
  // The publisher tallies what it fetches, so it can take the answer as the shards last saved it.
  if (cursor.cutShort && !cursor.isStreamed) return { ...cursor, plan: planned, phase: 'publish' };
  const plan = cursor.cutShort ? leaveRefinement(planned) : planned;
  return { ...cursor, plan, ...phaseAfter(plan, cursor) };
}

export const cutShort = (cursor: Cursor, reason: string): Cursor =>
  following({ ...cursor, cutShort: reason }, cursor.plan as Plan);
