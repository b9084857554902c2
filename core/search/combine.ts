import { roundExpansion } from '../base/exact-sum.ts';
import { finish, type Work } from '../base/work.ts';
import { closesGap } from '../bound/best-certificate.ts';
import { boundOf } from '../certificate/tally.ts';
import { draftOf, joinDifferences } from '../heuristics/differences.ts';
import { recombine } from '../heuristics/recombine.ts';
import { repaired } from '../heuristics/repair.ts';
import { Incumbent, isBetter, isLighter } from '../model/incumbent.ts';
import { type CoverProblem, isPlain } from '../model/problem.ts';
import { listChosen, withoutRemovable } from '../model/prune.ts';
import type { Solution } from '../model/set-system.ts';
import { WORKERS } from '../tuning.ts';
import type { WorkerResult } from './search-worker.ts';
import type { RefineSettings } from './settings.ts';

/** A feasible choice with no removable set, made of the better parts of two. */
function* recombined(problem: CoverProblem, better: Uint8Array, worse: Uint8Array): Work<Uint8Array> {
  if (isPlain(problem)) {
    const joined = yield* recombine(problem, better, worse);
    return joined && isLighter(problem, joined, better) ? yield* withoutRemovable(problem, listChosen(joined)) : better;
  }
  const base = yield* draftOf(problem, better);
  const mostWeight = problem.limit?.model === 'budget' ? roundExpansion(problem.limit.most) : base.weight;
  return yield* repaired(problem, (yield* joinDifferences(problem, base, worse, mostWeight)).chosen);
}

/** The better of two choices, or their better parts where that is better still. */
function joinChoices(problem: CoverProblem, first: Uint8Array, second: Uint8Array): Uint8Array {
  const [better, worse] = isBetter(problem, second, first) ? [second, first] : [first, second];
  if (problem.setElements.length > WORKERS.mostRecombinedPairs) return better;
  const joined = finish(recombined(problem, better, worse));
  return isBetter(problem, joined, better) ? joined : better;
}

/** The best of the workers' choices and the highest bound, the earlier worker's among equals. */
export function combineResults(
  problem: CoverProblem,
  results: readonly Omit<WorkerResult, 'stats'>[],
  settings: RefineSettings,
): Solution {
  const [leader] = results;
  // Worker 0 stops the others when it closes the gap, and how far they had come by then depends on the clock.
  const isAlone =
    settings.deadline === undefined && closesGap(new Incumbent(problem, leader.chosen), leader.proof, settings);
  const counted = isAlone ? [leader] : results;
  const chosen = counted.map((result) => result.chosen).reduce((best, other) => joinChoices(problem, best, other));
  const { dual, multiplier } = counted.reduce((best, other) => (other.proof.bound > best.proof.bound ? other : best));
  return { chosen, dual, multiplier };
}

/** Joins the answers of `runWorker`, in the workers' order. Without a deadline this is exactly the answer of `refine`. */
export function keepBest(
  problem: CoverProblem,
  start: Solution,
  solutions: readonly Solution[],
  settings: RefineSettings,
): Solution {
  const results = solutions.map((solution) => ({ ...solution, proof: finish(boundOf(problem, solution)) }));
  return results.length === 0 ? start : combineResults(problem, results, settings);
}
