// What the registrars notice of their ids, and tell the first shard: those that differ only in case or spacing, which
// share a registrar, and those that lack a demand or a value.
import type { Note } from '../../../core/base/notes.ts';
import { listed } from '../../../core/base/phrase.ts';
import { twinNote, twinsIn } from '../../../core/formats/amend/name-twins.ts';
import { quote } from '../../../core/formats/faults.ts';
import type { SplitFact } from '../../../core/formats/split-labelled/range.ts';
import { MAX_NAMED, missingNote } from '../../../core/formats/tables/reader/instance.ts';
import { nameOf } from '../../../core/model/names.ts';
import type { Register } from './numbering.ts';

const EXAMPLES = 3;

interface Twins {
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
function notesOnTwins(found: readonly Twins[], noun: string): Note[] {
  const count = found.reduce((sum, twins) => sum + twins.count, 0);
  const first = found.flatMap((twins) => twins.first).sort((one, other) => one.number - other.number);
  const examples = first.map(({ ids }) => ids);
  return count === 0 ? [] : [twinNote(examples, count, noun)];
}

interface Missing {
  readonly count: number;
  readonly first: readonly { readonly id: string; readonly number: number }[];
}

export interface Remarks {
  readonly twins: Twins;
  /** For each fact that the file gives. */
  readonly missing: readonly Missing[];
}

export function missingIn(
  { bytes, start, facts }: Register,
  numbers: Int32Array,
  given: readonly SplitFact[],
): Missing[] {
  return given.map((_, fact) => {
    const lacking = numbers.map((_, id) => id).filter((id) => Number.isNaN(facts[given.length * id + fact]));
    const first = Array.from(lacking.subarray(0, MAX_NAMED), (id) => ({
      id: nameOf({ kind: 'text', bytes, start }, id),
      number: numbers[id],
    }));
    return { count: lacking.length, first };
  });
}

function notesOnMissing(found: readonly Missing[], name: SplitFact): Note[] {
  const count = found.reduce((sum, missing) => sum + missing.count, 0);
  const first = found.flatMap((missing) => missing.first).sort((one, other) => one.number - other.number);
  const ids = first.slice(0, MAX_NAMED).map(({ id }) => quote(id));
  return count === 0 ? [] : [missingNote(name, listed(ids, count))];
}

/** In the order of a reader of the whole file. `given` are the elements' facts. */
export function notesOnIds(
  onSets: readonly Remarks[],
  onElements: readonly Remarks[],
  given: readonly SplitFact[],
): Note[] {
  const twinsAmong = (remarks: readonly Remarks[]): Twins[] => remarks.map(({ twins }) => twins);
  return [
    ...given.flatMap((name, fact) =>
      notesOnMissing(
        onElements.map(({ missing }) => missing[fact]),
        name,
      ),
    ),
    ...notesOnTwins(twinsAmong(onSets), 'sets'),
    ...notesOnTwins(twinsAmong(onElements), 'elements'),
  ];
}
