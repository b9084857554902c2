import type { StoppingRule } from '../bound/best-certificate.ts';
import { hasSmallCore } from '../bound/relaxation.ts';
import { hasFewSets } from '../exact/worth.ts';
import { type CoverProblem, isPlain } from '../model/problem.ts';
import type { SetSystem } from '../model/set-system.ts';
import { isReducible } from '../presolve/reduce.ts';
import { EFFORT, WORKERS } from '../tuning.ts';

export interface RefineSettings extends StoppingRule {
  readonly seed: number;
  /** In milliseconds since the epoch. Without one, effort is counted in work. */
  readonly deadline?: number;
  /** Without one: the part of its usual budget that each worker gets. */
  readonly effort?: number;
  /** Each worker's budget, in place of what the system's size suggests. */
  readonly work?: number;
  /** The methods to leave out, by their names in `--stats`. */
  readonly without?: readonly string[];
}

/** How many workers search when there is no deadline. The answer depends on it, so it never follows the machine. */
export const SEARCH_WORKERS = 2;

/** The work that a worker may do. */
export function workBudget(
  system: CoverProblem,
  { deadline, work, effort = 1, frame }: RefineSettings,
  worker = 0,
): number {
  if (deadline !== undefined || work !== undefined) return work ?? Number.POSITIVE_INFINITY;
  const pairs = system.setElements.length;
  const whileTiny = pairs * (EFFORT.tinyPasses + EFFORT.tinyPassesPerPair * pairs);
  const whileSmall = (frame?.isReduced ? EFFORT.reducedWork : EFFORT.smallWork) + EFFORT.smallPasses * pairs;
  // Out of the caches a unit takes longer, so the same few seconds buy fewer of them.
  const fewSeconds = EFFORT.mostWork / (1 + system.elementCount / EFFORT.cachedElements);
  let passes = worker === 0 && isPlain(system) && isReducible(system) ? EFFORT.reduciblePasses : 0;
  if (hasSmallCore(system)) passes = EFFORT.pricedPasses;
  const most = hasFewSets(system) ? Math.max(EFFORT.fewSetsWork, EFFORT.pricedPasses * pairs) : whileSmall;
  const budget = effort * Math.min(whileTiny, most, Math.max(fewSeconds, passes * pairs));
  return budget < EFFORT.fewestPasses * pairs ? 0 : budget;
}

/** When workers must stop, in milliseconds since the epoch. */
export function stopTime({ setElements }: SetSystem, { deadline }: RefineSettings): number {
  return (deadline ?? Number.POSITIVE_INFINITY) - WORKERS.windUpMsPerPair * setElements.length;
}
