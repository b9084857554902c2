// A y may load a set past its weight, and the bound then pays for the excess. The sets that the cheap reductions have
// left out would each pay again, so a reduced problem's y must have no excess. Scaling it away costs no more than it
// did.
import { addLoad, isOverloaded } from '../certificate/tally.ts';
import type { SetSystem } from '../model/set-system.ts';
import { type WholeStage, withSolution } from './stage.ts';

/** More than the quotient and each product can be rounded up by. */
const MARGIN = 1 - 4 * Number.EPSILON;

function withoutOverloads({ setCount, weight, setStart, setElements }: SetSystem, given: Float64Array): Float64Array {
  const dual = given.slice();
  const load = new Float64Array(2);
  for (let set = 0; set < setCount; set++) {
    const from = setStart[set];
    const to = setStart[set + 1];
    if (from === to) continue;
    load.fill(0);
    for (let i = from; i < to; i++) addLoad(load, 0, dual[setElements[i]]);
    if (!isOverloaded(load, 0, to - from, weight[set])) continue;
    const factor = (MARGIN * weight[set]) / (load[0] + load[1]);
    for (let i = from; i < to; i++) dual[setElements[i]] *= factor;
  }
  return dual;
}

export const unloadStage: WholeStage = {
  name: 'unload',
  async run(state, { problem }) {
    if (!problem.frame.isReduced) return state;
    return withSolution(
      state,
      { ...state.solution, dual: withoutOverloads(problem.system, state.solution.dual) },
      problem,
    );
  },
};
