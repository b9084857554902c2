// The options that say what most formats cannot: required and forbidden sets, and the universe.

import { IntList } from '../base/arrays.ts';
import { MAX_NAMED_ELEMENTS, NoCoverError, SncCoverError } from '../base/errors.ts';
import { countIncidences, rankLine } from '../families/line.ts';
import { spellOut } from '../families/shapes.ts';
import type { Instance } from '../model/instance.ts';
import { NameTable } from '../model/name-table.ts';
import { nameOf } from '../model/names.ts';
import type { LineShape } from '../model/shape.ts';
import { buildSystem } from './build.ts';
import { quote } from './faults.ts';
import { nameFinder } from './name-finder.ts';
import type { ReadOptions } from './options.ts';

type Ids = NonNullable<ReadOptions['universe']>;

/** Adds the sets that the options require and forbid to those of the input. */
export function constrain(instance: Instance, options: ReadOptions): Instance {
  const findSet = nameFinder(instance.setNames, instance.setCount);
  const setsOf = (kind: 'required' | 'forbidden'): Set<number> => {
    const sets = new Set(instance[kind]);
    for (const id of options[kind] ?? []) {
      const set = findSet(String(id));
      if (set < 0)
        throw new SncCoverError('BAD_OPTION', `found ${quote(String(id))} in --${kind}, expected a set's id`);
      sets.add(set);
    }
    return sets;
  };
  const required = setsOf('required');
  const forbidden = setsOf('forbidden');
  for (const set of required) {
    if (!forbidden.has(set)) continue;
    throw new SncCoverError(
      'BAD_OPTION',
      `set ${quote(nameOf(instance.setNames, set))} is both required and forbidden`,
    );
  }
  const ascending = (sets: Set<number>): Int32Array | undefined =>
    sets.size > 0 ? Int32Array.from(sets).sort() : undefined;
  return { ...instance, required: ascending(required), forbidden: ascending(forbidden) };
}

function keepOnLine(shape: LineShape, kept: Int32Array): LineShape {
  const pick = (values: Float64Array): Float64Array => Float64Array.from(kept, (element) => values[element]);
  if (shape.kind === 'interval-cover') return { ...shape, at: pick(shape.at) };
  return { ...shape, start: pick(shape.start), end: pick(shape.end) };
}

/** The instance's pairs or shape over the `kept` elements alone. */
function keepElements(instance: Instance, kept: Int32Array): Instance {
  if (instance.shape && instance.shape.kind !== 'tree-cover') {
    const shape = keepOnLine(instance.shape, kept);
    return { ...instance, shape, pairCount: countIncidences(rankLine(shape)) };
  }
  const { elementStart, elementSets } = spellOut(instance);
  const start = new IntList(kept.length + 1);
  const items = new IntList();
  start.push(0);
  for (const element of kept) {
    for (let i = elementStart[element]; i < elementStart[element + 1]; i++) items.push(elementSets[i]);
    start.push(items.length);
  }
  const system = buildSystem(instance.weight, {
    layout: 'elements',
    rows: { start: start.view(), items: items.view() },
  });
  // With some vertices left undominated, elements and sets are no longer the same vertices.
  const problem = instance.problem === 'dominating-set' ? 'set-cover' : instance.problem;
  return { ...instance, problem, shape: undefined, system, pairCount: items.length };
}

/** The instance in which only these elements need a cover. One that the input lacks has none. */
export function narrowUniverse(instance: Instance, universe: Ids): Instance {
  const table = new NameTable();
  for (const id of universe) table.intern(String(id));
  const elementNames = table.names();
  const findElement = nameFinder(instance.elementNames, instance.elementCount);
  const kept = new Int32Array(table.size).map((_, i) => findElement(nameOf(elementNames, i)));
  const unknown = Array.from(kept.keys()).filter((i) => kept[i] < 0);
  if (unknown.length > 0) {
    const names = unknown.slice(0, MAX_NAMED_ELEMENTS).map((i) => nameOf(elementNames, i));
    throw new NoCoverError(names, unknown.length);
  }
  const { knownLayers } = instance;
  const layer = knownLayers?.layer;
  return {
    ...keepElements(instance, kept),
    elementCount: kept.length,
    elementNames,
    // The SNC property is hereditary, so a family's layers hold for any part of it.
    knownLayers: layer ? { ...knownLayers, layer: kept.map((element) => layer[element]) } : knownLayers,
  };
}
