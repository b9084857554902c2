import { Statistics } from '../base/statistics.ts';
import type { Work } from '../base/work.ts';
import type { SetSystem } from '../model/set-system.ts';
import { isGraph } from './graph.ts';
import { reduceGraph } from './graph-rules.ts';
import type { Kernel } from './postsolve.ts';
import { reduceSets } from './set-rules.ts';

/** Applies every reduction that suits a system with whole weights. The costly graph rules end after `mostWork`. */
export function* reduce(
  system: SetSystem,
  statistics = new Statistics(),
  mostWork = Number.POSITIVE_INFINITY,
): Work<Kernel> {
  if (isGraph(system)) return yield* reduceGraph(system, statistics, mostWork);
  const outer = yield* reduceSets(system, statistics);
  if (!isGraph(outer.system)) return outer;
  const inner = yield* reduceGraph(outer.system, statistics, mostWork);
  const sets = inner.sets.map((set) => outer.sets[set] ?? system.setCount);
  return { system: inner.system, sets, lift: (cover) => outer.lift(inner.lift(cover)) };
}
