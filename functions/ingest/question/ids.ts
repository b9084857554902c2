// The ids that the options name. Each shard looks for all of them among its own, and reports the positions of those that it has.
import { MAX_NAMED_ELEMENTS, NoCoverError } from '../../../core/base/errors.ts';
import { quote } from '../../../core/formats/faults.ts';
import { unsplittable } from '../../../core/formats/input/pieces.ts';
import { nameFinder } from '../../../core/formats/name-finder.ts';
import type { ReadOptions } from '../../../core/formats/options.ts';
import { unknownSet } from '../../../core/formats/restrict.ts';
import { NameTable } from '../../../core/model/name-table.ts';
import type { Names } from '../../../core/model/names.ts';
import type { Slot } from '../../run/report.ts';

const KINDS = ['required', 'forbidden', 'universe'] as const;
type Kind = (typeof KINDS)[number];

interface NamedId {
  readonly kind: Kind;
  readonly id: string;
  /** In the list of all the kinds, each without repeats. */
  readonly position: number;
}

export function namedIds(read: ReadOptions): NamedId[] {
  const named = KINDS.flatMap((kind) => [...new Set(read[kind]?.map(String))].map((id) => ({ kind, id })));
  return named.map((entry, position) => ({ ...entry, position }));
}

/** Those of the `named` ids that are among `count` names, each with its index there. */
export function findAmong(named: readonly NamedId[], names: Names, count: number): (NamedId & { index: number })[] {
  const find = nameFinder(names, count);
  return named.map((entry) => ({ ...entry, index: find(entry.id) })).filter(({ index }) => index >= 0);
}

/** The ids of the universe that the input lacks, given what all shards have found. Throws for any other that it lacks. */
export function unknownIds(read: ReadOptions, slots: readonly Slot[]): string[] {
  const named = namedIds(read);
  const finders = new Int32Array(named.length);
  for (const { range = [] } of slots) for (const position of range) finders[position]++;
  const twice = named.find(({ position }) => finders[position] > 1);
  if (twice) throw unsplittable(`two ids that ${quote(twice.id)} may mean`, 'spell its accents as the input does');
  const lacking = named.filter(({ position }) => finders[position] === 0);
  for (const { kind, id } of lacking) if (kind !== 'universe') throw unknownSet(id, kind);
  const ids = lacking.map(({ id }) => id);
  if (ids.length > 0 && !read.skipUncoverable) throw new NoCoverError(ids.slice(0, MAX_NAMED_ELEMENTS), ids.length);
  return ids;
}

/** The elements of the universe, in their order. */
export const universeOf = (read: ReadOptions, unknown: readonly string[]): NamedId[] =>
  namedIds(read).filter(({ kind, id }) => kind === 'universe' && !unknown.includes(id));

export function namesOf(named: readonly NamedId[]): Names {
  const table = new NameTable();
  for (const { id } of named) table.intern(id);
  return table.names();
}
