// A choice by the ids of its sets, as results have it.
import { nameFinder } from '../formats/name-finder.ts';
import type { Instance } from '../model/instance.ts';
import { nameOf } from '../model/names.ts';
import { hasCapacities, type Selection } from '../model/rules.ts';

export interface NamedChoice {
  /** Each set's id, once for each time that it is chosen. */
  readonly cover: readonly string[];
  /** With capacities: the set that serves each element, in the elements' order, or null. */
  readonly assignment?: readonly (string | null)[];
}

/** Ids that the instance does not have are left out, and so is an assignment that does not suit it. */
export function selectionOf(instance: Instance, named: NamedChoice): { selection: Selection; unknown: string[] } {
  const { setNames, setCount, elementCount, rules = {} } = instance;
  const findSet = nameFinder(setNames, setCount);
  const unknown = new Set<string>();
  const find = (id: string | null): number => {
    const set = id === null ? -1 : findSet(id);
    if (set < 0 && id !== null) unknown.add(id);
    return set;
  };
  const times = new Float64Array(setCount);
  for (const set of named.cover.map(find)) if (set >= 0) times[set]++;
  const suits = hasCapacities(rules) && named.assignment?.length === elementCount;
  const assignment = suits ? Int32Array.from(named.assignment, find) : undefined;
  return { selection: { times, assignment }, unknown: [...unknown] };
}

export function namedChoice({ setNames }: Instance, { times, assignment }: Selection): NamedChoice {
  const cover = [...times.keys()].flatMap((set) =>
    times[set] > 0 ? new Array(times[set]).fill(nameOf(setNames, set)) : [],
  );
  return {
    cover,
    ...(assignment && { assignment: Array.from(assignment, (set) => (set < 0 ? null : nameOf(setNames, set))) }),
  };
}
