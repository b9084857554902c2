import type { Rows } from '../../base/rows.ts';
import { SLICE, type Work } from '../../base/work.ts';
import type { SetSystem } from '../../model/set-system.ts';
import type { SearchContext } from '../context.ts';
import { MinConflicts, tableSize } from './min-conflicts.ts';
import { splitIntoCliques } from './partition.ts';

const MOST_VERTICES = 20_000;
const LEAST_DEGREE = 16;
const LARGEST_TABLE = 1 << 23;
/** The walk is of use where covers leave out a vertex of nearly every clique. */
const LEAST_FILLED = 0.7;
/** Rounds, in passes over the edges, double from the first. After a long one, a walk that is behind gives up. */
const FIRST_ROUND = 10;
const LONG_ROUND = 1000;

function isDenseAndUnweighted({ setCount, weight }: SetSystem, neighbours: Rows): boolean {
  const isDense = setCount <= MOST_VERTICES && neighbours.items.length >= LEAST_DEGREE * setCount;
  return isDense && weight.every((value) => value === weight[0]);
}

function* walkFor(walk: MinConflicts, effort: number, { offer }: SearchContext): Work {
  for (let done = 0; done < effort && !walk.isPerfect; done += SLICE) {
    const before = walk.mostLeftOut;
    yield walk.advance();
    if (walk.mostLeftOut > before) yield* offer(walk.bestCover());
  }
}

/** For a graph that falls into about as many cliques as its covers leave out vertices. */
export function* pickFromCliques(context: SearchContext): Work {
  const { system, neighbours, incumbent, random } = context;
  if (!neighbours || !isDenseAndUnweighted(system, neighbours)) return;
  const leftOut = (): number => system.setCount - incumbent.weight / system.weight[0];
  let walk: MinConflicts | undefined;
  for (let passes = FIRST_ROUND; !walk?.isPerfect; passes *= 2) {
    // A split can go astray, and the walk suffers from every clique too many, so each round tries for a better one.
    const most: number = walk ? walk.pick.length - 1 : Math.ceil(leftOut() / LEAST_FILLED);
    const cliques: Rows | undefined = yield* splitIntoCliques(neighbours, most, random);
    if (cliques && tableSize(cliques) <= LARGEST_TABLE) {
      walk = new MinConflicts(cliques, random);
      yield* walk.prepare(neighbours);
    }
    if (!walk) return;
    yield* walkFor(walk, passes * neighbours.items.length, context);
    if (passes >= LONG_ROUND && walk.mostLeftOut < leftOut()) return;
  }
  incumbent.isOptimal = true;
}
