// The options that say what most formats cannot: required and forbidden sets, and the universe.
import { gather, IntList } from '../base/arrays.ts';
import { badOption, MAX_NAMED_ELEMENTS, NoCoverError, type SncCoverError } from '../base/errors.ts';
import { option, phrase } from '../base/phrase.ts';
import { pickRows } from '../base/rows.ts';
import { countIncidences, rankLine } from '../families/line.ts';
import { spellOut } from '../families/shapes.ts';
import { goalOver } from '../model/goal.ts';
import type { Instance } from '../model/instance.ts';
import { joinParts, type Part } from '../model/left-out.ts';
import { NameTable } from '../model/name-table.ts';
import { type Names, nameOf } from '../model/names.ts';
import { withRules } from '../model/rules.ts';
import type { LineShape } from '../model/shape.ts';
import { twinOf } from './amend/name-twins.ts';
import { joinNamed, type Named, skippedNote } from './amend/shortfalls.ts';
import { buildSystem } from './build.ts';
import { quote } from './faults.ts';
import { nameFinder } from './name-finder.ts';
import type { ReadOptions } from './options.ts';

type Ids = NonNullable<ReadOptions['universe']>;

export function unknownSet(id: string, kind: 'required' | 'forbidden', twin?: string): SncCoverError {
  const hint = twin === undefined ? '' : `, such as ${quote(twin)}`;
  return badOption(phrase`found ${quote(id)} in ${option(kind)}, expected a set's id${hint}`);
}

export const requiredAndForbidden = (id: string): SncCoverError =>
  badOption(`set ${quote(id)} is both required and forbidden`);

/** Adds required and forbidden sets to those that the instance has. */
export function withConstraints(
  instance: Instance,
  moreRequired: readonly number[],
  moreForbidden: readonly number[],
): Instance {
  const required = new Set([...(instance.required ?? []), ...moreRequired]);
  const forbidden = new Set([...(instance.forbidden ?? []), ...moreForbidden]);
  for (const set of required) {
    if (!forbidden.has(set)) continue;
    throw requiredAndForbidden(nameOf(instance.setNames, set));
  }
  const ascending = (sets: Set<number>): Int32Array | undefined =>
    sets.size > 0 ? Int32Array.from(sets).sort() : undefined;
  return { ...instance, required: ascending(required), forbidden: ascending(forbidden) };
}

/** Adds the sets that the options require and forbid to those of the input. */
export function constrain(instance: Instance, options: ReadOptions): Instance {
  const { setNames, setCount } = instance;
  const findSet = nameFinder(setNames, setCount);
  const setsOf = (kind: 'required' | 'forbidden'): number[] =>
    (options[kind] ?? []).map(String).map((id) => {
      const set = findSet(id);
      if (set >= 0) return set;
      throw unknownSet(id, kind, twinOf(id, setNames, setCount));
    });
  return withConstraints(instance, setsOf('required'), setsOf('forbidden'));
}

function keepOnLine(shape: LineShape, kept: Int32Array): LineShape {
  const pick = (values: Float64Array): Float64Array => Float64Array.from(kept, (element) => values[element]);
  if (shape.kind === 'interval-cover') return { ...shape, at: pick(shape.at) };
  return { ...shape, start: pick(shape.start), end: pick(shape.end) };
}

/** The instance's pairs or shape over the `kept` elements alone. */
function keepPairs(instance: Instance, kept: Int32Array): Instance {
  if (instance.shape && instance.shape.kind !== 'tree-cover') {
    const shape = keepOnLine(instance.shape, kept);
    return { ...instance, shape, pairCount: countIncidences(rankLine(shape)) };
  }
  const { elementStart, elementSets } = spellOut(instance);
  const rows = pickRows({ start: elementStart, items: elementSets }, kept);
  const system = buildSystem(instance.weight, { layout: 'elements', rows });
  // With some vertices left undominated, elements and sets are no longer the same vertices.
  const problem = instance.problem === 'dominating-set' ? 'set-cover' : instance.problem;
  const { distance, rules } = instance;
  const positions = (distance ?? rules?.amount) && elementSets.map((_, pair) => pair);
  const pairs = positions ? pickRows({ start: elementStart, items: positions }, kept).items : [];
  return {
    ...instance,
    problem,
    shape: undefined,
    system,
    pairCount: rows.items.length,
    ...(distance && { distance: gather(distance, pairs) }),
    ...(rules?.amount && { rules: { ...rules, amount: gather(rules.amount, pairs) } }),
  };
}

/** The instance over the `kept` elements alone, in their order. */
export function keepElements(instance: Instance, kept: Int32Array, elementNames: Names): Instance {
  const { knownLayers, map } = instance;
  const withPairs = keepPairs(instance, kept);
  const { need, ceiling } = withPairs.rules ?? {};
  const layer = knownLayers?.layer;
  const pointsOf = (points: Float64Array): Float64Array =>
    new Float64Array(2 * kept.length).map((_, i) => points[2 * kept[i >> 1] + (i & 1)]);
  return {
    ...withRules(withPairs, { need: need && gather(need, kept), ceiling: ceiling && gather(ceiling, kept) }),
    ...goalOver(instance, kept),
    elementCount: kept.length,
    elementNames,
    map: map && { ...map, elements: pointsOf(map.elements) },
    // The SNC property is hereditary, so a family's layers hold for any part of it.
    knownLayers: layer ? { ...knownLayers, layer: kept.map((element) => layer[element]) } : knownLayers,
  };
}

/** Records that some elements were skipped. `part` is what that adds to all that was left out. */
export function withSkipped(instance: Instance, named: Named, part: Part): Instance {
  const { skipped, leftOut, notes = [], demand } = instance;
  return {
    ...instance,
    skipped: joinNamed(skipped ? [skipped, named] : [named]),
    leftOut: joinParts(leftOut, part),
    notes: [...notes, skippedNote(named, demand !== undefined)],
  };
}

/** The instance in which only these elements need a cover. One that the input lacks has none, unless it is skipped. */
export function narrowUniverse(instance: Instance, universe: Ids, skipsUnknown = false): Instance {
  const findElement = nameFinder(instance.elementNames, instance.elementCount);
  const known = new NameTable();
  const kept = new IntList();
  const unknown = new Set<string>();
  for (const id of universe.map(String)) {
    const element = findElement(id);
    if (element < 0) unknown.add(id);
    else if (known.intern(id) === kept.length) kept.push(element);
  }
  const names = [...unknown].slice(0, MAX_NAMED_ELEMENTS);
  if (unknown.size > 0 && !skipsUnknown) throw new NoCoverError(names, unknown.size);
  const narrowed = keepElements(instance, kept.view(), known.names());
  if (unknown.size === 0) return narrowed;
  // Those that a table of values names are counted as left out already, with their values.
  const unvalued = unknown.size - (instance.leftOut?.elements ?? 0);
  return withSkipped(narrowed, { count: unknown.size, elements: names }, { elements: unvalued, value: [unvalued] });
}
