// What is said of a second table whose ids are not quite the instance's, by one reader and by shards alike.
import { InputError } from '../../base/errors.ts';
import { guess, type Note, remark } from '../../base/notes.ts';
import { option, phrase } from '../../base/phrase.ts';
import { quote } from '../faults.ts';
import type { Listed } from '../tables/infer/listing.ts';

/** An id that the instance lacks, while `lacking`, one that it has, has no row. */
export function misspeltId(
  of: Listed,
  { id, twin, line }: { readonly id: string; readonly twin?: string; readonly line?: number },
  lacking: string,
): InputError {
  const noun = of === 'weight' ? 'a set' : 'an element';
  const hint = twin === undefined ? `, and ${quote(lacking)} has no row` : `, but it has ${quote(twin)}`;
  return new InputError(`found ${quote(id)}, expected the id of ${noun}: the instance has none of that name${hint}`, {
    line,
  });
}

/** `names` lists the `count` ids that have no row: those that are left at 1, or else those that keep their own. */
export function lackingNote(of: Listed, names: string, count: number, areAtOne: boolean): Note {
  const outcome = areAtOne ? `has a ${of} of 1` : `keeps its own ${of}`;
  const table = option(of === 'demand' ? 'demandFile' : `${of}s`);
  return guess(`lacking ${of}s`, phrase`${table} has no row for ${names}, so ${count > 1 ? 'each' : 'it'} ${outcome}.`);
}

export const spareNote = (of: Listed, names: string): Note =>
  of === 'weight'
    ? remark('spare weights', phrase`${option('weights')} names ${names}, which the instance lacks.`)
    : guess(`spare ${of}s`, `The table of ${of}s names ${names}, which the instance lacks: they count for nothing.`);
