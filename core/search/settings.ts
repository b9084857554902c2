import { hasSmallCore } from '../bound/relaxation.ts';
import type { SetSystem } from '../model/set-system.ts';

export interface RefineSettings {
  readonly seed: number;
  /** Stop once (weight − bound) / weight is at most this. */
  readonly gap: number;
  /** In milliseconds since the epoch. Without one, effort is counted in work. */
  readonly deadline?: number;
  /** The weight of the required sets, which counts toward the gap. */
  readonly baseWeight?: number;
}

/** The work that each lane may do. A unit is about one pair visited, and a core does about 10^8 a second. */
export function workBudget(system: SetSystem, { deadline }: RefineSettings): number {
  if (deadline !== undefined) return Number.POSITIVE_INFINITY;
  const pairs = system.setElements.length;
  const whileTiny = pairs * (4000 + 40 * pairs);
  const whileSmall = 8e7 + 1000 * pairs;
  // Out of the caches a unit takes longer, so the same few seconds buy fewer of them.
  const fewSeconds = 4e8 / (1 + system.elementCount / 1e5);
  const whileLarge = (hasSmallCore(system) ? 100 : 14) * pairs;
  return Math.min(whileTiny, whileSmall, Math.max(fewSeconds, whileLarge));
}

/** Winding up (unfolding the best cover, pruning and weighing it) takes about this long, so lanes stop this early. */
const WIND_UP_MS_PER_PAIR = 2e-5;

/** When lanes must stop, in milliseconds since the epoch. */
export function stopTime({ setElements }: SetSystem, { deadline }: RefineSettings): number {
  return (deadline ?? Number.POSITIVE_INFINITY) - WIND_UP_MS_PER_PAIR * setElements.length;
}
