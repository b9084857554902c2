// Gives an instance the weights, values or demands that a second file lists.

import { sharedFloats } from '../../base/arrays.ts';
import { InputError } from '../../base/errors.ts';
import type { Instance } from '../../model/instance.ts';
import { type Names, nameOf } from '../../model/names.ts';
import { MAX_COUNT } from '../../model/set-system.ts';
import { addVertices, mayLackVertices } from '../amend/isolated.ts';
import { twinOf } from '../amend/name-twins.ts';
import { quote } from '../faults.ts';
import { type FindName, nameFinder } from '../name-finder.ts';
import type { ReadOptions, Source } from '../options.ts';
import { withConstraints } from '../restrict.ts';
import { type NamedWeights, readOtherWeights } from '../suites/durations.ts';
import { isNumber } from './amounts.ts';
import { listed } from './layout.ts';
import { findListing, type Listed, readListing } from './listing.ts';
import { nounOf } from './nouns.ts';
import { readSecondTable } from './second-table.ts';
import type { Table } from './table.ts';
import { constraintsOf } from './table-instance.ts';
import { readVector } from './vector.ts';

/** Ids with their numbers, from a table or from any other kind of file. */
interface Entries {
  readonly count: number;
  id(entry: number): string;
  readonly numbers: ArrayLike<number>;
  line?(entry: number): number | undefined;
  readonly notes: readonly string[];
  /** What the numbers are called. */
  readonly noun?: string;
  /** By entry. */
  readonly constraints?: Pick<Instance, 'required' | 'forbidden'>;
}

function entriesOf(table: Table, of: Listed, file: string): Entries {
  const side = of === 'weight' ? table.sets : table.elements;
  const names = side.ids.names();
  return {
    count: side.ids.size,
    id: (entry) => nameOf(names, entry),
    numbers: side.numbers(of)?.values ?? [],
    line: (entry) => side.known(of)?.lineOf(entry),
    notes: table.allNotes().map((note) => `In ${file}: ${note}`),
    noun: nounOf(table.layout, of),
    constraints: constraintsOf(table.sets),
  };
}

/** The sets, or the elements. */
interface Ids {
  readonly noun: string;
  readonly names: Names;
  readonly count: number;
  readonly find: FindName;
}

interface Matched {
  readonly entries: Entries;
  /** Each entry's index in the instance, or -1. */
  readonly indexes: Int32Array;
  /** The entries that the instance lacks. */
  readonly spare: number[];
  /** 1 for each of the instance's ids that has an entry. */
  readonly isListed: Uint8Array;
}

/** Spare rows do no harm; but beside an id that has no row, one may be a misspelling. */
function match(entries: Entries, { noun, names, count, find }: Ids): Matched {
  const indexes = new Int32Array(entries.count).map((_, entry) => find(entries.id(entry)));
  const spare = [...indexes.keys()].filter((entry) => indexes[entry] < 0);
  const isListed = new Uint8Array(count);
  for (const index of indexes) if (index >= 0) isListed[index] = 1;
  if (spare.length === 0 || !isListed.includes(0)) return { entries, indexes, spare, isListed };
  const id = entries.id(spare[0]);
  const twin = twinOf(id, names, count);
  const hint =
    twin === undefined
      ? `, and ${quote(nameOf(names, isListed.indexOf(0)))} has no row`
      : `, but it has ${quote(twin)}`;
  throw new InputError(`found ${quote(id)}, expected the id of ${noun}: the instance has none of that name${hint}`, {
    line: entries.line?.(spare[0]),
  });
}

function readMatched(source: Source, of: Listed, ids: Ids, options: ReadOptions, instance: Instance): Promise<Matched> {
  const listing = { of, options, find: ids.find };
  const noun = `the ${of}s`;
  return readSecondTable(source, options, {
    noun,
    find: (grid) => findListing(grid, listing),
    read: async (grid, found) =>
      match(entriesOf(await readListing(grid, found, listing), of, typeof source === 'string' ? source : noun), ids),
    suitability: (_, { opening, layout }) => {
      const id = layout.roles.indexOf(of === 'weight' ? 'set' : 'element');
      const isOfInstance = opening.preview().some(({ cells }) => ids.find(cells[id] ?? '') >= 0);
      const holdsNumbers = opening.preview().some(({ cells }) => isNumber(cells[layout.roles.indexOf(of)] ?? ''));
      return 2 * Number(isOfInstance && holdsNumbers) + Number(opening.cells.filter(Boolean).length === 2);
    },
    readOther: async (text) => {
      const other: NamedWeights | undefined = (await readVector(text, ids)) ?? (await readOtherWeights(text, instance));
      return (
        other &&
        match(
          {
            count: other.ids.length,
            id: (entry) => other.ids[entry],
            numbers: other.weights,
            notes: other.notes ?? [],
            noun: other.noun,
          },
          ids,
        )
      );
    },
  });
}

/** The numbers with those of the entries put in, and notes on the ids that are left at 1 and on the spare entries. */
function merge(
  earlier: ArrayLike<number> | undefined,
  matched: Matched,
  ids: Ids,
  of: Listed,
): { numbers: Float64Array; notes: string[] } {
  const { entries, indexes, isListed } = matched;
  const numbers = sharedFloats(ids.count).fill(1);
  if (earlier) numbers.set(earlier);
  indexes.forEach((index, entry) => {
    if (index >= 0) numbers[index] = entries.numbers[entry];
  });
  const left = [...isListed.keys()].filter((index) => !isListed[index] && numbers[index] === 1);
  const names = left.slice(0, 5).map((index) => quote(nameOf(ids.names, index)));
  const flag = of === 'demand' ? '--demand' : `--${of}s`;
  const note = `${flag} has no row for ${listed(names, left.length)}, so ${left.length > 1 ? 'each has' : 'it has'} a ${of} of 1.`;
  return { numbers, notes: [...entries.notes, ...(left.length > 0 ? [note] : [])] };
}

const spareNames = ({ entries, spare }: Matched): string =>
  listed(
    spare.slice(0, 5).map((entry) => quote(entries.id(entry))),
    spare.length,
  );

/** The instance with the weights that `source` lists. Sets that it leaves out keep theirs. */
export async function applyWeights(stated: Instance, source: Source, options: ReadOptions): Promise<Instance> {
  const ids = {
    noun: 'a set',
    names: stated.setNames,
    count: stated.setCount,
    find: nameFinder(stated.setNames, stated.setCount),
  };
  const matched = await readMatched(source, 'weight', ids, options, stated);
  const { entries, spare, indexes } = matched;
  const { numbers: weight, notes } = merge(stated.weight, matched, ids, 'weight');
  let instance: Instance = stated.system
    ? { ...stated, weight, system: { ...stated.system, weight } }
    : { ...stated, weight };
  if (spare.length > 0 && mayLackVertices(instance)) {
    instance = addVertices(
      instance,
      spare.map(entries.id),
      spare.map((entry) => entries.numbers[entry]),
    );
    spare.forEach((entry, i) => {
      indexes[entry] = stated.setCount + i;
    });
    notes.push(
      `Only --weights names ${spareNames(matched)}: each is taken for a vertex with no edge, which must dominate itself.`,
    );
  } else if (spare.length > 0) notes.push(`--weights names ${spareNames(matched)}, which the instance lacks.`);
  const setsOf = (kind: 'required' | 'forbidden'): number[] =>
    Array.from(entries.constraints?.[kind] ?? [], (entry) => indexes[entry]).filter((set) => set >= 0);
  return {
    ...withConstraints(instance, setsOf('required'), setsOf('forbidden')),
    notes: [...(stated.notes ?? []), ...notes],
    nouns: { ...stated.nouns, weight: entries.noun },
  };
}

/** The instance with the values, or the demands, that `source` lists. Elements that it leaves out keep theirs. */
export async function applyToElements(
  instance: Instance,
  source: Source,
  of: 'value' | 'demand',
  options: ReadOptions,
): Promise<Instance> {
  const { elementNames: names, elementCount: count } = instance;
  const ids = { noun: 'an element', names, count, find: nameFinder(names, count) };
  const matched = await readMatched(source, of, ids, options, instance);
  const { numbers, notes } = merge(instance[of], matched, ids, of);
  if (matched.spare.length > 0)
    notes.push(`The table of ${of}s names ${spareNames(matched)}, which the instance lacks: they count for nothing.`);
  if (of === 'demand' && !numbers.every((count) => Number.isInteger(count) && count <= MAX_COUNT)) {
    throw new InputError('found a demand that is no whole number of sets', {
      file: typeof source === 'string' ? source : undefined,
    });
  }
  const goal = of === 'value' ? { value: numbers } : { demand: Int32Array.from(numbers) };
  const nouns = of === 'value' ? { ...instance.nouns, value: matched.entries.noun } : instance.nouns;
  return { ...instance, ...goal, nouns, notes: [...(instance.notes ?? []), ...notes] };
}
