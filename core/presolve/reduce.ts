import { Statistics } from '../base/statistics.ts';
import type { Work } from '../base/work.ts';
import type { SetSystem } from '../model/set-system.ts';
import { PRESOLVE } from '../tuning.ts';
import { isGraph } from './graph.ts';
import { reduceGraph } from './graph-rules.ts';
import type { Kernel } from './postsolve.ts';
import { reduceSets } from './set-rules.ts';

/** How many of some sets have one element or two. Most reductions start from such a set. */
export function countSmallSets(setStart: Int32Array): number {
  let small = 0;
  for (let set = 1; set < setStart.length; set++) {
    const size = setStart[set] - setStart[set - 1];
    if (size === 1 || size === 2) small++;
  }
  return small;
}

/** Whether reductions promise much. */
export const isReducible = ({ setCount, setStart }: SetSystem): boolean =>
  countSmallSets(setStart) >= PRESOLVE.reducibleSets * setCount;

/**
 * Applies every reduction that suits a system with whole weights. The costly graph rules end after `mostWork`. In
 * `guess`, which is a cover, a dominated set hands its place to one that dominates it.
 */
export function* reduce(
  system: SetSystem,
  statistics = new Statistics(),
  mostWork = Number.POSITIVE_INFINITY,
  guess?: Uint8Array,
): Work<Kernel> {
  if (isGraph(system)) return yield* reduceGraph(system, statistics, mostWork);
  const outer = yield* reduceSets(system, statistics, guess);
  if (!isGraph(outer.system)) return outer;
  const inner = yield* reduceGraph(outer.system, statistics, mostWork);
  const sets = inner.sets.map((set) => outer.sets[set] ?? system.setCount);
  return { system: inner.system, sets, lift: (cover) => outer.lift(inner.lift(cover)) };
}
