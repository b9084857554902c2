// Where `--start` enters the solve of a plain cover.
import { spellOut } from '../families/shapes.ts';
import { freeProblem, liftSolution } from '../model/constraints.ts';
import type { Instance } from '../model/instance.ts';
import { searchStage } from '../stages/search.ts';
import type { StageContext, Standing } from '../stages/stage.ts';
import { MODELS } from '../tuning.ts';
import { dualOver, keepingEarlier, mendedCover, type Start, withEarlier } from './start.ts';

/** Runs the search stage from the better of the standing and the start. */
export async function searchFrom(
  start: Start,
  standing: Standing,
  context: StageContext,
  instance: Instance,
): Promise<Standing> {
  const { problem } = context;
  const earlier = mendedCover(problem.system, start);
  const resumed = withEarlier(standing, problem, earlier, dualOver(start, problem.elements));
  return withEarlier(await searchStage.run(resumed, context, instance), problem, earlier);
}

/** An optimal answer to the instance, with as many of the start's sets as leave it optimal. */
export function optimumNear(start: Start, instance: Instance, optimum: Standing): Standing {
  if (instance.pairCount > MODELS.mostResumedPairs) return optimum;
  const problem = freeProblem(instance, spellOut(instance));
  const found = optimum.solution.chosen.slice();
  for (const set of instance.required ?? []) found[set] = 0;
  const free = keepingEarlier(problem.system, mendedCover(problem.system, start), found);
  const { chosen } = liftSolution(instance, problem, { ...optimum.solution, chosen: free });
  const coverSize = chosen.reduce((count, bit) => count + bit, 0);
  return { ...optimum, solution: { ...optimum.solution, chosen }, tally: { ...optimum.tally, coverSize } };
}
