import { properPrice } from '../../core/model/start.ts';
import { startPlan } from '../../core/run/planner.ts';
import type { Plan, Request } from '../../core/stages/stage.ts';
import { searchLimit, tailLimit } from '../run/sizing.ts';
import type { Run } from '../run/state.ts';

/**
 * A user who names a number of shards gets every round on them. Otherwise one shard finishes what fits in it. Unless
 * `isHeld`, no Lambda can hold the instance, and only a core of it may be searched.
 */
export function firstPlan(
  { settings, layout: { elements, sets }, start: earlier }: Pick<Run, 'settings' | 'layout' | 'start'>,
  { memoryMb, isHeld }: { readonly memoryMb: number; readonly isHeld: boolean },
  extras: Pick<Request, 'knownTau' | 'frame'>,
): Plan {
  const finishPairs = (settings.shards ?? 1) > 1 ? undefined : tailLimit(memoryMb);
  const coreLimit = settings.search && !isHeld ? searchLimit(memoryMb) : undefined;
  const search = settings.search && isHeld;
  const start = earlier && { multiplier: properPrice(earlier.multiplier) };
  return startPlan({ ...settings, search }, { elements, sets, finishPairs, coreLimit, start, ...extras });
}
