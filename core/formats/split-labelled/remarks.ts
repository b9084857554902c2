// What the registrars notice of their ids, and tell the first partition: those that differ only in case or spacing,
// which share a registrar, those that lack a demand or a value, and those that are required or forbidden.
import type { Note } from '../../base/notes.ts';
import { listed } from '../../base/phrase.ts';
import { nameOf } from '../../model/names.ts';
import { twinNote, twinsIn } from '../amend/name-twins.ts';
import { quote } from '../faults.ts';
import { constraintNotes, MAX_NAMED, missingNote, requiredAndForbiddenSet } from '../tables/reader/instance.ts';
import type { Register } from './numbering.ts';
import type { SplitFact } from './range.ts';
import { isYesOrNo } from './range.ts';
import type { SplitTable } from './table.ts';

/** How many things of a kind one partition has, and the first few, each with its place in the order of all. */
export interface Noticed<Thing> {
  readonly count: number;
  readonly first: readonly (Thing & { readonly place: number })[];
}

/** `things` are in any order, and only the first few by their `placeOf` are described. */
export function notice<Thing>(
  things: Iterable<number>,
  placeOf: (thing: number) => number,
  describe: (thing: number) => Thing,
): Noticed<Thing> {
  let first: number[] = [];
  let count = 0;
  for (const thing of things) {
    if (count++ >= MAX_NAMED && placeOf(thing) > placeOf(first[MAX_NAMED - 1])) continue;
    first = [...first, thing].sort((one, other) => placeOf(one) - placeOf(other)).slice(0, MAX_NAMED);
  }
  return { count, first: first.map((thing) => ({ ...describe(thing), place: placeOf(thing) })) };
}

export function* indexesWhere(count: number, holds: (index: number) => boolean): Iterable<number> {
  for (let index = 0; index < count; index++) if (holds(index)) yield index;
}

export function joinNoticed<Thing>(all: readonly Noticed<Thing>[]): Noticed<Thing> {
  const first = all.flatMap((noticed) => noticed.first).sort((one, other) => one.place - other.place);
  return { count: all.reduce((sum, { count }) => sum + count, 0), first: first.slice(0, MAX_NAMED) };
}

export type NoticedIds = Noticed<{ readonly id: string }>;

export const listIds = ({ count, first }: NoticedIds): string =>
  listed(
    first.map(({ id }) => quote(id)),
    count,
  );

export interface Remarks {
  readonly twins: Noticed<{ readonly ids: readonly string[] }>;
  /** For each fact that the input gives: the ids that have a yes, or that lack a number. */
  readonly facts: readonly NoticedIds[];
}

export function remarksOn(
  { bytes, start, facts }: Register,
  numbers: Int32Array,
  given: readonly SplitFact[],
  seeksTwins: boolean,
): Remarks {
  const idOf = (index: number): string => nameOf({ kind: 'text', bytes, start }, index);
  const factOf = (index: number, name: SplitFact): number =>
    given.includes(name) ? facts[given.length * index + given.indexOf(name)] : Number.NaN;
  if (given.includes('required') && given.includes('forbidden')) {
    const both = numbers.findIndex((_, index) => factOf(index, 'required') + factOf(index, 'forbidden') === 2);
    if (both >= 0) throw requiredAndForbiddenSet(idOf(both));
  }
  const twins = seeksTwins ? twinsIn({ kind: 'text', bytes, start }, numbers.length) : [];
  const stands = (name: SplitFact) => (index: number) =>
    isYesOrNo(name) ? factOf(index, name) === 1 : Number.isNaN(factOf(index, name));
  return {
    twins: notice(
      twins.keys(),
      (pair) => numbers[twins[pair][1]],
      (pair) => ({ ids: twins[pair].map(idOf) }),
    ),
    facts: given.map((name) =>
      notice(
        indexesWhere(numbers.length, stands(name)),
        (index) => numbers[index],
        (index) => ({ id: idOf(index) }),
      ),
    ),
  };
}

interface OfSide {
  readonly facts: readonly SplitFact[];
  readonly remarks: readonly Remarks[];
}

function notesOnFacts({ table, isInferred }: SplitTable, { facts, remarks }: OfSide): Note[] {
  return facts.flatMap((name, i) => {
    const ids = joinNoticed(remarks.map((own) => own.facts[i]));
    if (ids.count === 0 || name === 'weight') return [];
    if (!isYesOrNo(name)) return [missingNote(name, listIds(ids))];
    return isInferred ? constraintNotes(table, name, listIds(ids)) : [];
  });
}

/** `noun` is plural. */
function notesOnTwins({ remarks }: OfSide, noun: string): Note[] {
  const { count, first } = joinNoticed(remarks.map(({ twins }) => twins));
  const examples = first.map(({ ids }) => ids);
  return count === 0 ? [] : [twinNote(examples, count, noun)];
}

/** In the order of a reader of the whole table. */
export const notesOnIds = (plan: SplitTable, sets: OfSide, elements: OfSide): Note[] => [
  ...notesOnFacts(plan, elements),
  ...notesOnFacts(plan, sets),
  ...notesOnTwins(sets, 'sets'),
  ...notesOnTwins(elements, 'elements'),
];
