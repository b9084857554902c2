// A plain cover leaves the sets of `--start` only where that makes it lighter, so that a nightly result does not churn.
import { finish } from '../base/work.ts';
import { spellOut } from '../families/shapes.ts';
import { recombine } from '../heuristics/recombine.ts';
import { repaired } from '../heuristics/repair.ts';
import { freeProblem, liftSolution, lowerSolution } from '../model/free-problem.ts';
import { isLighter } from '../model/incumbent.ts';
import type { Instance } from '../model/instance.ts';
import { listChosen, withoutRemovable } from '../model/prune.ts';
import type { SetSystem, Solution } from '../model/set-system.ts';
import { PIPELINE } from '../tuning.ts';
import { type SolveState, type WholeStage, withSolution } from './stage.ts';

/** A cover that is no heavier than `found` or the repaired `start`, and has the start's sets wherever they do as well. */
function keepingStart(system: SetSystem, start: Uint8Array, found: Uint8Array): Uint8Array {
  const earlier = finish(repaired(system, start));
  const lighter = isLighter(system, found, earlier) ? found : earlier;
  const joined = finish(recombine(system, earlier, found));
  if (!joined) return lighter;
  const pruned = finish(withoutRemovable(system, listChosen(joined)));
  return isLighter(system, lighter, pruned) || !isLighter(system, pruned, earlier) ? lighter : pruned;
}

export const keepStartStage: WholeStage = {
  name: 'keep start',
  soundFor: ['plain'],
  async run(state, { problem, settings, start }) {
    if (!start || !settings.search) return state;
    const chosen = keepingStart(problem.system, start.chosen, state.solution.chosen);
    return withSolution(state, { ...state.solution, chosen }, problem);
  },
};

/** A family's optimum, with as many of the start's sets as leave it optimal. Both solutions are of the instance. */
export function optimumNear(start: Solution, instance: Instance, optimum: SolveState): SolveState {
  if (instance.pairCount > PIPELINE.mostResumedPairs) return optimum;
  const problem = freeProblem(instance, spellOut(instance));
  const [earlier, found] = [start, optimum.solution].map((solution) => lowerSolution(problem, solution));
  const chosen = keepingStart(problem.system, earlier.chosen, found.chosen);
  const solution = { ...optimum.solution, chosen: liftSolution(instance, problem, { ...found, chosen }).chosen };
  return { ...optimum, solution, totals: { ...optimum.totals, coverSize: listChosen(chosen).length } };
}
