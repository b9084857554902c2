// Each model as a cover. Leaving an element uncovered is one more set, and one more row limits what those sets lose, or
// what the others spend.

import { roundExpansion } from '../base/exact-sum.ts';
import type { Work } from '../base/work.ts';
import type { SetSystem } from '../model/set-system.ts';
import { assemble } from '../model/subsystem.ts';
import { minus } from './expansions.ts';
import type { ModelProblem } from './problem.ts';

/** The row Σ use(S) x(S) ≤ most. */
export interface Knapsack {
  /** [m] */
  readonly use: Float64Array;
  readonly most: number;
}

/** The least weight for a cover of `system`: with these demands, or within the knapsack row. */
export interface Program {
  readonly system: SetSystem;
  readonly demand?: Int32Array;
  readonly knapsack?: Knapsack;
}

/** Set m + e leaves element e uncovered. A budget limits the sets and pays for these; a share does the reverse. */
export function* programOf({ model, system, demand, value, limit, reachable }: ModelProblem): Work<Program> {
  if (model === 'demand') return { system, demand };
  const { setCount, elementCount, elementStart, elementSets } = system;
  const start = elementStart.map((at, element) => at + element);
  const items = new Int32Array(elementSets.length + elementCount);
  for (let element = 0; element < elementCount; element++) {
    for (let i = elementStart[element]; i < elementStart[element + 1]; i++) items[i + element] = elementSets[i];
    items[start[element + 1] - 1] = setCount + element;
  }
  const spent = new Float64Array(setCount + elementCount);
  const lost = new Float64Array(setCount + elementCount);
  // An empty set is never chosen, and its weight would only shorten the steps.
  for (let set = 0; set < setCount; set++)
    if (system.setStart[set] < system.setStart[set + 1]) spent[set] = system.weight[set];
  lost.set(value, setCount);
  const [cost, use, most] = model === 'budget' ? [lost, spent, limit] : [spent, lost, minus(reachable, limit)];
  return { system: yield* assemble(cost, { start, items }), knapsack: { use, most: roundExpansion(most) } };
}
