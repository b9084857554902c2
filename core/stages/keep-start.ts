// A plain cover leaves the sets of `--start` only where that makes it lighter, so that a nightly result does not churn.
import { spellOut } from '../families/shapes.ts';
import { keepingStart } from '../heuristics/keeping-start.ts';
import { freeProblem, liftSolution, lowerSolution } from '../model/free-problem.ts';
import type { Instance } from '../model/instance.ts';
import { listChosen } from '../model/prune.ts';
import type { Solution } from '../model/set-system.ts';
import { PIPELINE } from '../tuning.ts';
import { type SolveState, type WholeStage, withSolution } from './stage.ts';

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
