// Folding, in the general form of the weighted struction (Gellner, Lamm, Schulz, Strash and Zaválnij).
//
// It takes a vertex: a set whose rows all have two sets. A good cover leaves out either the vertex, or an independent
// set of its neighbours that outweighs it. The vertex and its neighbours make way for a clique of new sets, one for each
// such choice. With two neighbours this is the well-known fold of a vertex of degree 2.
import { LOGGED_PRESOLVE } from '../../tuning.ts';
import type { LoggedSystem, Row } from './logged-system.ts';

/** Neighbours that a cover may leave out together, and by how much they outweigh the vertex. */
interface Choice {
  readonly members: number[];
  readonly surplus: number;
}

interface Neighbourhood {
  readonly vertex: number;
  readonly neighbours: number[];
  /** The edges among the vertex and its neighbours. */
  readonly inner: Row[];
  readonly choices: Choice[];
}

/** Nothing, if there are more choices than neighbours or too many independent sets to try. */
function listChoices(
  system: LoggedSystem,
  vertex: number,
  neighbours: number[],
  conflicts: number[],
): Choice[] | undefined {
  const choices: Choice[] = [];
  let tried = 0;
  const extend = (chosen: number, allowed: number, surplus: number): boolean => {
    if (surplus > 0) choices.push({ members: neighbours.filter((_, i) => chosen & (1 << i)), surplus });
    if (++tried > LOGGED_PRESOLVE.mostIndependentSets || choices.length > neighbours.length) return false;
    for (let left = allowed; left !== 0; ) {
      const i = 31 - Math.clz32(left);
      left ^= 1 << i;
      if (!extend(chosen | (1 << i), left & ~conflicts[i], surplus + system.cost[neighbours[i]])) return false;
    }
    return true;
  };
  const isSmall = extend(0, (1 << neighbours.length) - 1, -system.cost[vertex]);
  system.work += 10 * tried;
  return isSmall ? choices : undefined;
}

function survey(system: LoggedSystem, vertex: number): Neighbourhood | undefined {
  const neighbours = [...system.edgesOf(vertex).keys()];
  const inner = system.rowsOf(vertex);
  const total = neighbours.reduce((sum, neighbour) => sum + system.cost[neighbour], 0);
  if (total <= system.cost[vertex]) return { vertex, neighbours, inner, choices: [] };
  if (neighbours.length > LOGGED_PRESOLVE.mostNeighbours || total * neighbours.length > 2 ** 52) return undefined;
  const conflicts = neighbours.map(() => 0);
  for (let i = 0; i < neighbours.length; i++) {
    for (let j = 0; j < i; j++) {
      const edge = system.edgesOf(neighbours[i]).get(neighbours[j]);
      if (!edge) continue;
      inner.push(edge);
      conflicts[i] |= 1 << j;
      conflicts[j] |= 1 << i;
    }
  }
  system.work += 3 * neighbours.length * neighbours.length;
  const choices = listChoices(system, vertex, neighbours, conflicts);
  return choices && { vertex, neighbours, inner, choices };
}

/** A longer row with two neighbours in it would need a copy for each pair of choices. */
function sharesLongRow(system: LoggedSystem, { neighbours, choices }: Neighbourhood): boolean {
  if (choices.length === 0) return false;
  const rows = neighbours.flatMap((neighbour) => [...system.othersOf(neighbour)]);
  system.work += 10 * rows.length;
  return new Set(rows).size < rows.length;
}

/** How many rows the fold would add. Copies that turn out to be the same edge count once, if they are few. */
function growthOf(system: LoggedSystem, { vertex, neighbours, inner, choices }: Neighbourhood): number {
  const own = system.edgesOf(vertex);
  let growth = (choices.length * (choices.length - 1)) / 2 + inner.length - 2 * neighbours.length;
  for (const neighbour of neighbours) growth -= system.degree(neighbour) - 1;
  for (const { members } of choices) {
    const reached = new Set<number>();
    for (const member of members) {
      const edges = system.edgesOf(member);
      growth += system.othersOf(member).size;
      system.work += 8 * Math.min(edges.size, LOGGED_PRESOLVE.longestScan);
      if (edges.size > LOGGED_PRESOLVE.longestScan) growth += edges.size - 1;
      else for (const other of edges.keys()) if (other !== vertex && !own.has(other)) reached.add(other);
    }
    growth += reached.size;
  }
  return growth;
}

/** Each choice's set. Where it can, it takes the place of its busiest member, whose rows then need no copy. */
function placeChoices(system: LoggedSystem, choices: Choice[]): number[] {
  const places: number[] = [];
  for (const { members } of choices) {
    const free = members.filter((member) => !places.includes(member));
    places.push(
      free.length > 0 ? free.reduce((a, b) => (system.degree(b) > system.degree(a) ? b : a)) : system.addSet(),
    );
  }
  return places;
}

function replace(system: LoggedSystem, { vertex, neighbours, inner, choices }: Neighbourhood): void {
  const { cost, variable, log } = system;
  const old = [vertex, ...neighbours].map((set) => variable[set]);
  // A choice's variable is 0 where the cover leaves out its members and no other neighbour.
  const defined = choices.map(({ members }) =>
    log.define(
      old.slice(1),
      neighbours.map((neighbour) => Number(members.includes(neighbour))),
    ),
  );
  const surpluses = choices.map(({ surplus }) => -surplus);
  system.proveCost(
    [...old, ...defined.map((choice) => choice.variable)],
    [cost[vertex], ...neighbours.map((neighbour) => cost[neighbour]), ...surpluses],
    [...neighbours.map((neighbour) => cost[neighbour]), ...surpluses].reduce((sum, term) => sum + term),
    [...inner.map((row) => system.prove(row)), ...defined.map(({ onlyThen }) => onlyThen)],
    old,
  );
  for (const row of inner) system.dropRow(row);

  const places = placeChoices(system, choices);
  const copies = choices.flatMap(({ members }, i) =>
    members
      .filter((member) => member !== places[i])
      .flatMap((member) =>
        system.rowsOf(member).map((row) => ({
          sets: row.sets.map((set) => (set === member ? places[i] : set)),
          hints: [defined[i].ifAny, system.prove(row)],
        })),
      ),
  );
  for (const neighbour of neighbours) if (!places.includes(neighbour)) system.dropRowsOf(neighbour);
  places.forEach((place, i) => {
    if (choices[i].members.includes(place)) system.replaceVariable(place, defined[i].variable, defined[i].ifAny);
    else variable[place] = defined[i].variable;
    cost[place] = choices[i].surplus;
    for (let j = 0; j < i; j++) system.addRow([places[j], place], [defined[j].ifAny, defined[i].ifAny]);
  });
  for (const { sets, hints } of copies) system.addRow(sets, hints);

  system.postsolve.push((chosen) => {
    const leftOut = choices.find((_, i) => chosen[places[i]] === 0);
    for (const neighbour of neighbours) chosen[neighbour] = leftOut?.members.includes(neighbour) ? 0 : 1;
    chosen[vertex] = leftOut ? 1 : 0;
  });
}

/** Folds a vertex if the system loses a set and gains at most `mostGrowth` rows, and says whether it did. */
export function fold(system: LoggedSystem, vertex: number, mostGrowth: number): boolean {
  const neighbourhood = survey(system, vertex);
  if (!neighbourhood || sharesLongRow(system, neighbourhood)) return false;
  if (neighbourhood.choices.length > 1 && growthOf(system, neighbourhood) > mostGrowth) return false;
  replace(system, neighbourhood);
  return true;
}
