import type { Rows } from '../../base/rows.ts';
import { SLICE, type Work } from '../../base/work.ts';
import type { SetSystem } from '../../model/set-system.ts';
import { CLIQUES } from '../../tuning.ts';
import type { HeuristicContext } from '../context.ts';
import { MinConflicts, tableSize } from './min-conflicts.ts';
import { splitIntoCliques } from './partition.ts';

function isDenseAndUnweighted({ setCount, weight }: SetSystem, neighbours: Rows): boolean {
  const isDense = setCount <= CLIQUES.mostVertices && neighbours.items.length >= CLIQUES.leastDegree * setCount;
  return isDense && weight.every((value) => value === weight[0]);
}

function* runFor(search: MinConflicts, effort: number, { offer }: HeuristicContext): Work {
  for (let done = 0; done < effort && !search.isPerfect; done += SLICE) {
    const before = search.mostLeftOut;
    yield search.advance();
    if (search.mostLeftOut > before) yield* offer(search.bestCover());
  }
}

/** For a graph that falls into about as many cliques as its covers leave out vertices. */
export function* searchCliques(context: HeuristicContext): Work {
  const { system, neighbours, incumbent, random } = context;
  if (!neighbours || !isDenseAndUnweighted(system, neighbours)) return;
  const leftOut = (): number => system.setCount - incumbent.weight / system.weight[0];
  let search: MinConflicts | undefined;
  for (let passes = CLIQUES.firstPasses; !search?.isPerfect; passes *= 2) {
    // A split can go astray, and the search suffers from every clique too many, so each round tries for a better one.
    const most: number = search ? search.pick.length - 1 : Math.ceil(leftOut() / CLIQUES.leastFilled);
    const cliques: Rows | undefined = yield* splitIntoCliques(neighbours, most, random);
    if (cliques && tableSize(cliques) <= CLIQUES.largestTable) {
      search = new MinConflicts(cliques, random);
      yield* search.prepare(neighbours);
    }
    if (!search) return;
    yield* runFor(search, passes * neighbours.items.length, context);
    if (passes >= CLIQUES.longPasses && search.mostLeftOut < leftOut()) return;
  }
  incumbent.isOptimal = true;
}
