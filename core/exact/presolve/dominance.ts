// Forced sets, and the three kinds of dominance.
import { LOGGED_PRESOLVE } from '../../tuning.ts';
import type { LoggedSystem, Row } from './logged-system.ts';

/** Puts a set into the cover. The caller has proved its cost. */
export function take(system: LoggedSystem, set: number): void {
  system.dropRowsOf(set);
  system.postsolve.push((chosen) => {
    chosen[set] = 1;
  });
}

export function takeForcedSet(system: LoggedSystem, row: Row): void {
  const [set] = row.sets;
  const cost = system.cost[set];
  system.proveCost([system.variable[set]], [cost], cost, [system.prove(row)]);
  take(system, set);
}

function holds(system: LoggedSystem, row: Row, set: number): boolean {
  system.work += 5;
  return row.sets.length <= 8 ? row.sets.includes(set) : system.othersOf(set).has(row);
}

/** A row that holds all the sets of this one says nothing more. */
export function dropWeakerRows(system: LoggedSystem, row: Row): void {
  const rarest = row.sets.reduce((a, b) => (system.othersOf(b).size < system.othersOf(a).size ? b : a));
  const rivals = system.othersOf(rarest);
  system.work += 10 * row.sets.length;
  if (row.sets.length > 2 && rivals.size > LOGGED_PRESOLVE.longestScan) return;
  for (const other of rivals) {
    if (other === row || other.sets.length < row.sets.length) continue;
    if (row.sets.every((set) => holds(system, other, set))) system.dropRow(other);
  }
}

/** Merges a set into another that holds all its elements and costs no more. The merged variable is "either". */
export function mergeDominatedSet(system: LoggedSystem, set: number): boolean {
  const { cost, variable, log } = system;
  if (system.edgesOf(set).size > 1) return false;
  const rows = system.rowsOf(set);
  const shortest = rows.reduce((a, b) => (b.sets.length < a.sets.length ? b : a));
  if (shortest.sets.length > LOGGED_PRESOLVE.longestScan) return false;
  system.work += 3 * shortest.sets.length;
  const better = shortest.sets.find(
    (other) =>
      other !== set &&
      cost[other] <= cost[set] &&
      system.degree(other) >= rows.length &&
      rows.every((row) => holds(system, row, other)),
  );
  if (better === undefined) return false;
  const pair = [variable[set], variable[better]];
  const either = log.define(pair, [1, 1]);
  system.proveCost([...pair, either.variable], [cost[set], cost[better], -cost[better]], 0, [either.onlyThen]);
  system.replaceVariable(set, either.variable, either.ifAny);
  system.replaceVariable(better, either.variable, either.ifAny);
  for (const row of rows) system.removeFromRow(row, set);
  system.postsolve.push((chosen) => {
    chosen[set] = 0;
  });
  return true;
}

/**
 * Takes a neighbour that costs no more than this vertex and is adjacent to all its other neighbours. The vertex's
 * variable becomes "some other neighbour is left out", which cannot be where the cover left out the taken one.
 */
export function takeDominatingNeighbour(system: LoggedSystem, vertex: number): boolean {
  const { cost, variable, log } = system;
  const neighbours = [...system.edgesOf(vertex).keys()];
  const dominates = (candidate: number): boolean => {
    const edges = system.edgesOf(candidate);
    system.work += 8;
    if (cost[candidate] > cost[vertex] || edges.size < neighbours.length) return false;
    return neighbours.every((other) => {
      system.work += 4;
      return other === candidate || edges.has(other);
    });
  };
  const taken = neighbours.find(dominates);
  if (taken === undefined) return false;
  const rest = neighbours.filter((other) => other !== taken);
  const triangles = rest.map((other) => system.edgesOf(taken).get(other) as Row);
  const hints = [...system.rowsOf(vertex), ...triangles].map((row) => system.prove(row));
  const needed = log.define(
    rest.map((other) => variable[other]),
    rest.map(() => 0),
  );
  const pair = [variable[taken], variable[vertex]];
  const coefficients = [cost[taken], cost[vertex], -cost[vertex]];
  system.proveCost([...pair, needed.variable], coefficients, cost[taken], [...hints, needed.onlyThen], pair);
  take(system, taken);
  system.dropRowsOf(vertex);
  variable[vertex] = needed.variable;
  for (const other of rest) system.addRow([vertex, other], [needed.ifAny]);
  return true;
}
