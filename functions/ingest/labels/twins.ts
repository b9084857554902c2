// Ids that differ only in case or spacing share a registrar. Each tells the first shard of those that it has found.
import type { Note } from '../../../core/base/notes.ts';
import { twinNote, twinsIn } from '../../../core/formats/amend/name-twins.ts';
import { nameOf } from '../../../core/model/names.ts';
import type { Register } from './numbering.ts';

const EXAMPLES = 3;

export interface Twins {
  readonly count: number;
  /** The first few, each with the number of the later id. */
  readonly first: readonly { readonly ids: readonly string[]; readonly number: number }[];
}

export function twinsOf({ bytes, start }: Register, numbers: Int32Array): Twins {
  const names = { kind: 'text', bytes, start } as const;
  const twins = twinsIn(names, numbers.length);
  const first = twins
    .slice(0, EXAMPLES)
    .map((pair) => ({ ids: pair.map((id) => nameOf(names, id)), number: numbers[pair[1]] }));
  return { count: twins.length, first };
}

/** `noun` is plural. */
export function notesOnTwins(found: readonly Twins[], noun: string): Note[] {
  const count = found.reduce((sum, twins) => sum + twins.count, 0);
  const first = found.flatMap((twins) => twins.first).sort((one, other) => one.number - other.number);
  const examples = first.map(({ ids }) => ids);
  return count === 0 ? [] : [twinNote(examples, count, noun)];
}
