// Gives an instance the weights, values or demands that a second file lists.
import { sharedFloats } from '../../base/arrays.ts';
import { InputError } from '../../base/errors.ts';
import { exactSumOf } from '../../base/exact-sum.ts';
import { type Note, remark } from '../../base/notes.ts';
import { listed, option, phrase } from '../../base/phrase.ts';
import { demandsOf, isWholeDemand, withDemands } from '../../model/goal.ts';
import type { Instance } from '../../model/instance.ts';
import type { Part } from '../../model/left-out.ts';
import { type Names, nameOf } from '../../model/names.ts';
import { columnsWith } from '../../model/schema.ts';
import { inFile, quote } from '../faults.ts';
import { nameOfSource } from '../input/disk.ts';
import { type FindName, nameFinder } from '../name-finder.ts';
import type { ReadOptions, Source } from '../options.ts';
import { withConstraints } from '../restrict.ts';
import { type NamedWeights, readOtherWeights } from '../suites/durations.ts';
import { isNumber } from '../tables/cells/amounts.ts';
import type { Grid } from '../tables/cells/grid.ts';
import { nounOf, withTable } from '../tables/describe.ts';
import { inferListing } from '../tables/infer/index.ts';
import type { Listed } from '../tables/infer/listing.ts';
import { constraintsOf } from '../tables/reader/instance.ts';
import { ListingRows } from '../tables/reader/listing.ts';
import { pointsOf, withSetColumns } from '../tables/reader/rules.ts';
import { type Plan, Table } from '../tables/reader/table.ts';
import { fileNameOf, readSecondTable } from '../tables/second-table.ts';
import { addEmptySets, addVertices, mayLackEmptySets, mayLackVertices } from './isolated.ts';
import { lackingNote, misspeltId, spareNote } from './listing-notes.ts';
import { twinOf } from './name-twins.ts';
import { readVector } from './vector.ts';

const MAX_NAMED = 5;

/** Ids with their numbers, from a table or from any other kind of file. */
interface Entries {
  readonly count: number;
  id(entry: number): string;
  /** Absent where a table only says which sets are required or forbidden. */
  readonly numbers?: ArrayLike<number>;
  line?(entry: number): number | undefined;
  readonly notes?: readonly Note[];
  /** What the numbers are called. */
  readonly noun?: string;
  /** By entry. */
  readonly constraints?: Pick<Instance, 'required' | 'forbidden'>;
  readonly table?: Table;
}

async function readEntries(grid: Grid, table: Table, of: Listed, find: FindName): Promise<Entries> {
  const rows = new ListingRows(table, find);
  await table.read(grid, rows);
  const { entities } = rows;
  return {
    count: entities.size,
    id: (entry) => entities.idOf(entry),
    numbers: entities.numbers(of)?.values,
    line: (entry) => entities.known(of)?.lineOf(entry),
    noun: nounOf(table.schema, of),
    constraints: constraintsOf(table),
    table,
  };
}

const entriesOf = ({ ids, weights, notes, noun }: NamedWeights): Entries => ({
  count: ids.length,
  id: (entry) => ids[entry],
  numbers: weights,
  notes,
  noun,
});

/** The sets, or the elements. */
interface Ids {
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
function match(entries: Entries, { names, count, find }: Ids, of: Listed): Matched {
  const indexes = new Int32Array(entries.count).map((_, entry) => find(entries.id(entry)));
  const spare = [...indexes.keys()].filter((entry) => indexes[entry] < 0);
  const isListed = new Uint8Array(count);
  for (const index of indexes) if (index >= 0) isListed[index] = 1;
  if (spare.length === 0 || !isListed.includes(0)) return { entries, indexes, spare, isListed };
  const id = entries.id(spare[0]);
  const twin = twinOf(id, names, count);
  throw misspeltId(of, { id, twin, line: entries.line?.(spare[0]) }, nameOf(names, isListed.indexOf(0)));
}

/** A sheet suits best if it has the instance's ids with numbers, and nothing else. */
async function suitability(grid: Grid, { schema }: Plan, find: FindName): Promise<number> {
  const rows = await grid.sample(schema);
  const [id] = columnsWith(schema, 'set', 'element');
  const [number = id] = columnsWith(schema, 'weight', 'value', 'demand');
  const isOfInstance = rows.some(
    ({ cells }) => find(cells[id.index] ?? '') >= 0 && isNumber(cells[number.index] ?? ''),
  );
  return 2 * Number(isOfInstance) + Number(rows[0].cells.filter(Boolean).length === 2);
}

function readMatched(source: Source, of: Listed, ids: Ids, options: ReadOptions, instance: Instance): Promise<Matched> {
  const { find } = ids;
  return readSecondTable(source, options, {
    name: `${of}s`,
    infer: (grid) => inferListing(grid, options, { of, find }),
    read: async (grid, plan) => match(await readEntries(grid, new Table(plan, options), of, find), ids, of),
    suitability: (grid, plan) => suitability(grid, plan, find),
    readOther: async (text) => {
      const other = (await readVector(text, ids)) ?? (await readOtherWeights(text, instance));
      return other && match(entriesOf(other), ids, of);
    },
  });
}

/** The numbers with those of the entries put in, and a note on the ids that have no entry. */
function merge(earlier: ArrayLike<number> | undefined, matched: Matched, ids: Ids, of: Listed): [Float64Array, Note[]] {
  const { entries, indexes, isListed } = matched;
  const numbers = sharedFloats(ids.count).fill(1);
  if (earlier) numbers.set(earlier);
  if (!entries.numbers && entries.count > 0) return [numbers, []];
  for (const [entry, index] of indexes.entries()) if (index >= 0) numbers[index] = entries.numbers?.[entry] ?? 1;
  const lacking = [...isListed.keys()].filter((index) => !isListed[index]);
  if (lacking.length === 0) return [numbers, []];
  // Those that are left at 1 come first, as that is seldom meant.
  const atOne = lacking.filter((index) => numbers[index] === 1);
  const named = atOne.length > 0 ? atOne : lacking;
  const names = listed(
    named.slice(0, MAX_NAMED).map((index) => quote(nameOf(ids.names, index))),
    named.length,
  );
  return [numbers, [lackingNote(of, names, named.length, atOne.length > 0)]];
}

const spareNames = ({ entries, spare }: Matched): string =>
  listed(
    spare.slice(0, MAX_NAMED).map((entry) => quote(entries.id(entry))),
    spare.length,
  );

/** The instance with the record of the second file, and then these notes. */
function withEntries(
  instance: Instance,
  { table, notes: own = [] }: Entries,
  source: Source,
  of: Listed,
  notes: readonly Note[],
): Instance {
  const recorded = table ? withTable(instance, `${of}s`, table, fileNameOf(source, `${of}s`)) : instance;
  return { ...recorded, notes: [...(recorded.notes ?? []), ...own, ...notes] };
}

/**
 * Adds the sets that only the table of weights names, where they can change the answer: a graph's vertices, and sets
 * that are required or in a group. It gives those their `indexes`.
 */
function withSpareSets(instance: Instance, matched: Matched): [Instance, Note[]] {
  const { entries, spare, indexes } = matched;
  const areVertices = mayLackVertices(instance);
  const [required, group] = [new Set(entries.constraints?.required), entries.table?.sets.known('group')];
  const matters = (entry: number): boolean => areVertices || required.has(entry) || (group?.of(entry) ?? -1) >= 0;
  const [added, dropped] = [spare.filter(matters), spare.filter((entry) => !matters(entry))];
  const notes = dropped.length > 0 ? [spareNote('weight', spareNames({ ...matched, spare: dropped }))] : [];
  if (added.length === 0) return [instance, notes];
  if (!areVertices && !mayLackEmptySets(instance)) {
    const reason = `found ${quote(entries.id(added[0]))}, which is required or in a group, expected the id of a set of the input`;
    throw new InputError(reason, { line: entries.line?.(added[0]) });
  }
  for (const [i, entry] of added.entries()) indexes[entry] = instance.setCount + i;
  const weights = added.map((entry) => entries.numbers?.[entry] ?? 1);
  const reading = areVertices
    ? 'a vertex with no edge, which must dominate itself'
    : 'a set that holds nothing, as it is required or in a group';
  const text = phrase`Only ${option('weights')} names ${spareNames({ ...matched, spare: added })}: each is taken for ${reading}.`;
  return [
    (areVertices ? addVertices : addEmptySets)(instance, added.map(entries.id), weights),
    [...notes, remark('isolated', text)],
  ];
}

/** The instance with the weights that `source` lists. Sets that it leaves out keep theirs. */
export async function applyWeights(stated: Instance, source: Source, options: ReadOptions): Promise<Instance> {
  const ids = {
    names: stated.setNames,
    count: stated.setCount,
    find: nameFinder(stated.setNames, stated.setCount),
  };
  const matched = await readMatched(source, 'weight', ids, options, stated);
  const { entries, indexes } = matched;
  const [weight, lacking] = merge(stated.weight, matched, ids, 'weight');
  const weighed: Instance = stated.system
    ? { ...stated, weight, system: { ...stated.system, weight } }
    : { ...stated, weight };
  const [whole, spare] = await inFile(nameOfSource(source), async () => withSpareSets(weighed, matched));
  const instance = entries.table ? withSetColumns(whole, entries.table, indexes) : whole;
  const setsOf = (kind: 'required' | 'forbidden'): number[] =>
    Array.from(entries.constraints?.[kind] ?? [], (entry) => indexes[entry]).filter((set) => set >= 0);
  const constrained = withConstraints(instance, setsOf('required'), setsOf('forbidden'));
  const nouns = { ...stated.nouns, weight: entries.noun };
  return withEntries({ ...constrained, nouns, notes: stated.notes }, entries, source, 'weight', [...lacking, ...spare]);
}

/** The values of ids that the instance lacks. Outside a universe they are no part of the whole. */
function spareValues({ entries, spare }: Matched, { universe }: ReadOptions): Part | undefined {
  const wanted = universe && new Set(universe.map(String));
  const values = spare
    .filter((entry) => wanted?.has(entries.id(entry)) ?? true)
    .map((entry) => entries.numbers?.[entry] ?? 1);
  return values.length > 0 ? { elements: values.length, value: exactSumOf(values) } : undefined;
}

/** The instance with the values, or the demands, that `source` lists. Elements that it leaves out keep theirs. */
export async function applyToElements(
  instance: Instance,
  source: Source,
  of: 'value' | 'demand',
  options: ReadOptions,
): Promise<Instance> {
  const { elementNames: names, elementCount: count } = instance;
  const ids = { names, count, find: nameFinder(names, count) };
  const matched = await readMatched(source, of, ids, options, instance);
  const { entries, indexes, spare } = matched;
  const [numbers, notes] = merge(of === 'value' ? instance.value : demandsOf(instance), matched, ids, of);
  if (spare.length > 0) notes.push(spareNote(of, spareNames(matched)));
  if (of === 'demand' && !options.hasAmounts && !numbers.every(isWholeDemand)) {
    throw new InputError('found a demand that is no whole number of sets', { file: nameOfSource(source) });
  }
  const nouns = { ...instance.nouns, value: entries.noun };
  const stated =
    of === 'value'
      ? { ...instance, value: numbers, leftOut: spareValues(matched, options), nouns }
      : withDemands(instance, numbers);
  const elementPoints = entries.table && pointsOf(entries.table, 'element', count, indexes);
  return withEntries(elementPoints ? { ...stated, elementPoints } : stated, entries, source, of, notes);
}
