import { startPlan } from '../../core/run/planner.ts';
import type { Plan, Request } from '../../core/run/stage.ts';
import { tailLimit } from '../run/sizing.ts';
import type { Run } from '../run/state.ts';

/** A user who names a number of shards gets every round on them. Otherwise one shard finishes what fits in it. */
export function firstPlan({ settings, layout }: Run, memoryMb: number, extras?: Pick<Request, 'knownTau'>): Plan {
  const finishPairs = (settings.shards ?? 1) > 1 ? undefined : tailLimit(memoryMb);
  return startPlan(settings, { elements: layout.elements, finishPairs, ...extras });
}
