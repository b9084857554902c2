// The kinds of search, and which one a worker runs.
import type { Work } from '../base/work.ts';
import type { BoundAscent } from '../bound/ascent.ts';
import { hasSmallCore } from '../bound/relaxation.ts';
import type { SearchContext } from '../heuristics/context.ts';
import { demandSearch } from '../heuristics/demand-search.ts';
import { presolvedSearch } from '../heuristics/presolved-search.ts';
import { pricedSearch } from '../heuristics/priced/priced-search.ts';
import { valueSearch } from '../heuristics/value/value-search.ts';
import type { Model } from '../model/goal.ts';
import { type CoverProblem, modelOfProblem } from '../model/problem.ts';
import type { SetSystem } from '../model/set-system.ts';
import { PRICED } from '../tuning.ts';

interface Search {
  /** The problems for which it is sound, with all its reductions and heuristics. */
  readonly soundFor: readonly Model[];
  /** Whether this worker should take it. By default it should. */
  suits?(system: SetSystem, worker: number): boolean;
  /** Whether the linear relaxation guides it, which the worker must then solve. */
  readonly isPriced: boolean;
  run(context: SearchContext, ascent: BoundAscent): Work;
}

/** Where the shape leaves it open which search is better, even workers take the priced one and odd ones the other. */
function suitsPrices(system: SetSystem, worker: number): boolean {
  const { setCount, elementCount, elementSets, weight } = system;
  if (setCount < elementCount || elementSets.length <= 3 * elementCount) return false;
  const isEven = worker % 2 === 0;
  if (weight.every((value) => value === weight[0])) return isEven && setCount >= PRICED.unitWeightsFrom * elementCount;
  return isEven || hasSmallCore(system);
}

const SEARCHES: readonly Search[] = [
  { soundFor: ['plain'], suits: suitsPrices, isPriced: true, run: pricedSearch },
  { soundFor: ['plain'], isPriced: false, run: presolvedSearch },
  { soundFor: ['demand'], isPriced: true, run: demandSearch },
  { soundFor: ['budget', 'partial'], isPriced: true, run: valueSearch },
];

/** The first search that is sound for the problem and suits the worker. */
export function searchFor(problem: CoverProblem, worker: number): Search {
  const model = modelOfProblem(problem);
  return SEARCHES.find(
    ({ soundFor, suits }) => soundFor.includes(model) && (suits?.(problem, worker) ?? true),
  ) as Search;
}
