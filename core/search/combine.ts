import { finish } from '../base/work.ts';
import { closesGap } from '../bound/best-dual.ts';
import { boundOf } from '../certificate/tally.ts';
import { recombine } from '../heuristics/recombine.ts';
import { Incumbent, isLighter } from '../model/incumbent.ts';
import { listChosen, withoutRemovable } from '../model/prune.ts';
import type { SetSystem, Solution } from '../model/set-system.ts';
import { WORKERS } from '../tuning.ts';
import type { WorkerResult } from './search-worker.ts';
import type { RefineSettings } from './settings.ts';

/** The lighter of two covers, or the better regions of both where that is lighter still. */
function joinCovers(system: SetSystem, first: Uint8Array, second: Uint8Array): Uint8Array {
  const [lighter, heavier] = isLighter(system, second, first) ? [second, first] : [first, second];
  const joined =
    system.setElements.length <= WORKERS.mostRecombinedPairs && finish(recombine(system, lighter, heavier));
  return joined && isLighter(system, joined, lighter) ? finish(withoutRemovable(system, listChosen(joined))) : lighter;
}

/** The best of the workers' covers and the highest bound, the earlier worker's among equals. */
export function combineResults(
  system: SetSystem,
  results: readonly Omit<WorkerResult, 'stats'>[],
  settings: RefineSettings,
): Solution {
  const [leader] = results;
  // Worker 0 stops the others when it closes the gap, and how far they had come by then depends on the clock.
  const isAlone =
    settings.deadline === undefined && closesGap(new Incumbent(system, leader.chosen).weight, leader.proof, settings);
  const counted = isAlone ? [leader] : results;
  const chosen = counted.map((result) => result.chosen).reduce((best, other) => joinCovers(system, best, other));
  const { dual } = counted.reduce((best, other) => (other.proof.bound > best.proof.bound ? other : best));
  return { chosen, dual };
}

/** Joins the answers of `runWorker`, in the workers' order. Without a deadline this is exactly the answer of `refine`. */
export function keepBest(
  system: SetSystem,
  start: Solution,
  solutions: readonly Solution[],
  settings: RefineSettings,
): Solution {
  const results = solutions.map((solution) => ({ ...solution, proof: finish(boundOf(system, solution.dual)) }));
  return results.length === 0 ? start : combineResults(system, results, settings);
}
