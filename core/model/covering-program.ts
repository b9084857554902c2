// Any problem as a cover, for the linear relaxation and the prover. Under a limit, leaving an element uncovered is one
// more set, and one more row holds down the loss of those sets, or the weight of the others.
import { floatAbove } from '../base/expansions.ts';
import type { Work } from '../base/work.ts';
import { type CoverProblem, countHolders, limitedBy, objectiveUnder } from './problem.ts';
import { listChosen } from './prune.ts';
import type { SetSystem } from './set-system.ts';
import { assemble } from './subsystem.ts';

/** The row Σ use(S) x(S) ≤ most. */
export interface Knapsack {
  /** [m] */
  readonly use: Float64Array;
  readonly most: number;
}

/** Asks for the least weight that meets each element's demand, and keeps to the knapsack row. */
export interface CoveringProgram extends SetSystem, Pick<CoverProblem, 'demand'> {
  readonly knapsack?: Knapsack;
}

/** Under a limit, set m + e leaves element e uncovered, and a set's weight is its part in the objective. */
export function* coveringProgram(problem: CoverProblem): Work<CoveringProgram> {
  const { setCount, elementCount, setStart, elementStart, elementSets, value, limit } = problem;
  if (!limit || !value) return problem;
  const start = elementStart.map((at, element) => at + element);
  const items = new Int32Array(elementSets.length + elementCount);
  for (let element = 0; element < elementCount; element++) {
    for (let i = elementStart[element]; i < elementStart[element + 1]; i++) items[i + element] = elementSets[i];
    items[start[element + 1] - 1] = setCount + element;
  }
  const parts = { weight: new Float64Array(setCount + elementCount), loss: new Float64Array(setCount + elementCount) };
  // An empty set is never chosen, and its weight would only shorten the steps of the relaxation.
  for (let set = 0; set < setCount; set++)
    if (setStart[set] < setStart[set + 1]) parts.weight[set] = problem.weight[set];
  parts.loss.set(value, setCount);
  const knapsack = { use: parts[limitedBy(limit)], most: floatAbove(limit.most) };
  return { ...(yield* assemble(parts[objectiveUnder(limit)], { start, items })), knapsack };
}

/** A choice of a problem's sets as a cover of its program. */
export function asProgramCover(problem: CoverProblem, chosen: Uint8Array): Uint8Array {
  if (!problem.limit) return chosen;
  const cover = new Uint8Array(problem.setCount + problem.elementCount);
  cover.set(chosen);
  countHolders(problem, listChosen(chosen)).forEach((holders, element) => {
    cover[problem.setCount + element] = Number(holders === 0);
  });
  return cover;
}
