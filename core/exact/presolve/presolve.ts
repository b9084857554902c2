// Shrinks a system by rules that each write their own proof. The search's presolve (core/presolve/) has more rules and
// is faster, as it proves nothing.
import { SLICE, type Work } from '../../base/work.ts';
import type { Knapsack } from '../../model/covering-program.ts';
import type { SetSystem } from '../../model/set-system.ts';
import { LOGGED_PRESOLVE, PROVER } from '../../tuning.ts';
import type { Kernel, KernelRow } from '../kernel.ts';
import type { ProofLog } from '../proof/log.ts';
import type { WholeProgram } from '../proof/whole-program.ts';
import { dropWeakerRows, mergeDominatedSet, take, takeDominatingNeighbour, takeForcedSet } from './dominance.ts';
import { fold } from './folding.ts';
import { LoggedSystem } from './logged-system.ts';

function setsOf({ elementStart, elementSets }: SetSystem, element: number): number[] {
  const sets: number[] = [];
  for (let i = elementStart[element]; i < elementStart[element + 1]; i++) sets.push(elementSets[i]);
  return sets;
}

/** The knapsack row with its signs turned, as all rows ask for at least so much. There is none if nothing uses it. */
function knapsackRows({ use, most }: Knapsack, row: number): KernelRow[] {
  const sets = [...use.keys()].filter((set) => use[set] > 0);
  return sets.length === 0
    ? []
    : [{ sets, coefficients: sets.map((set) => -use[set]), least: -most, derive: () => row }];
}

/** The program as its own kernel. */
export function* unreduced({ program, cost, knapsack }: WholeProgram): Work<Kernel> {
  const rows: KernelRow[] = [];
  for (let element = 0; element < program.elementCount; element++) {
    rows.push({ sets: setsOf(program, element), least: program.demand?.[element] ?? 1, derive: () => element });
    yield 10 + 2 * rows[element].sets.length;
  }
  if (knapsack) rows.push(...knapsackRows(knapsack, rows.length));
  return { rows, cost, variable: cost.map((_, set) => set), offset: 0, lift: (chosen) => chosen };
}

/** The rules start from short rows. Where all rows are long, they cost much and find nothing. */
export function hasShortRow({ elementCount, elementStart }: SetSystem): boolean {
  for (let element = 0; element < elementCount; element++) {
    if (elementStart[element + 1] - elementStart[element] <= LOGGED_PRESOLVE.shortRow) return true;
  }
  return false;
}

function reduceAt(system: LoggedSystem, set: number, mostGrowth: number): void {
  system.work += 10;
  if (system.degree(set) === 0) return;
  if (system.cost[set] === 0) take(system, set);
  else if (system.othersOf(set).size > 0) mergeDominatedSet(system, set);
  else if (system.degree(set) <= 2 || !takeDominatingNeighbour(system, set)) fold(system, set, mostGrowth);
}

/** Rows come first, as their rules are the cheapest. */
function* reduceChanged(system: LoggedSystem, mostGrowth: number, mostWork: number): Work {
  const { changedRows, changedSets } = system;
  let reported = system.work;
  for (const set of changedSets) {
    for (let row = changedRows.pop(); row; row = changedRows.pop()) {
      row.isQueued = false;
      if (row.isAlive) (row.sets.length === 1 ? takeForcedSet : dropWeakerRows)(system, row);
      if (system.work - reported < SLICE) continue;
      yield system.work - reported;
      reported = system.work;
    }
    changedSets.delete(set);
    reduceAt(system, set, mostGrowth);
    if (system.work > mostWork || system.log.byteCount > PROVER.mostStepBytes / 2) break;
    if (system.work - reported < SLICE) continue;
    yield system.work - reported;
    reported = system.work;
  }
}

export function* presolve(original: SetSystem, cost: Float64Array, log: ProofLog): Work<Kernel> {
  const system = new LoggedSystem(log, cost, original.elementCount);
  for (let element = 0; element < original.elementCount; element++) {
    const before = system.work;
    system.addRow(setsOf(original, element), [element]);
    yield system.work - before;
  }
  const mostWork = 1e6 + LOGGED_PRESOLVE.workPerPair * original.setElements.length;
  for (const mostGrowth of LOGGED_PRESOLVE.growth) {
    for (let set = 0; set < system.cost.length; set++) if (system.degree(set) > 0) system.changedSets.add(set);
    yield* reduceChanged(system, mostGrowth, mostWork);
  }
  return {
    rows: system.rows
      .filter((row) => row.isAlive)
      .map((row) => ({ sets: row.sets, least: 1, derive: () => system.prove(row) })),
    variable: system.variable,
    cost: system.cost,
    offset: system.offset,
    lift(chosen) {
      for (let i = system.postsolve.length - 1; i >= 0; i--) system.postsolve[i](chosen);
      return chosen.slice(0, original.setCount);
    },
  };
}
