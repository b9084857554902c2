// What `--start` names, in the terms of the instance at hand.
import { type Note, remark } from '../base/notes.ts';
import { listed, option, phrase } from '../base/phrase.ts';
import type { Instance } from './instance.ts';
import { NameTable } from './name-table.ts';
import { nameOf } from './names.ts';
import { isProperPrice } from './problem.ts';
import type { Solution } from './set-system.ts';

/** An earlier result, or only its sets. The data may have changed since. */
export interface Earlier {
  readonly cover: readonly string[];
  readonly certificate?: Float64Array;
  readonly multiplier?: number;
  /** Under capacities: the set that served each element. */
  readonly assignment?: readonly (string | null)[];
}

/** The same as a solution of the instance at hand, which need not be feasible. */
export interface Start extends Solution {
  readonly notes: readonly Note[];
}

const MOST_NAMED = 5;

/** Some sets of the start: how many, and at least the first few. */
export interface Dropped {
  readonly ids: readonly string[];
  readonly count: number;
}

function droppedNote({ ids, count }: Dropped, reason: string): Note[] {
  if (count === 0) return [];
  const named = listed(ids.slice(0, MOST_NAMED), count);
  return [remark(`start ${reason}`, phrase`Dropped from ${option('start')}, as ${reason}: ${named}.`)];
}

export const notesOnStart = (gone: Dropped, barred: Dropped): Note[] => [
  ...droppedNote(gone, 'the input has no such set'),
  ...droppedNote(barred, 'forbidden'),
];

/** Any y proves something, and so does any λ, so it does not matter whether the elements are still the same. */
export const properPrice = (price = 0): number => (isProperPrice(price) ? price : 0);

export function startOf(instance: Instance, { cover, certificate, multiplier }: Earlier): Start {
  const { setCount, setNames, elementCount, forbidden = [] } = instance;
  const ids = new NameTable();
  for (const id of cover) ids.intern(id);
  const chosen = new Uint8Array(setCount);
  const isKnown = new Uint8Array(ids.size);
  for (let set = 0; set < setCount; set++) {
    const id = ids.find(nameOf(setNames, set));
    if (id < 0) continue;
    chosen[set] = 1;
    isKnown[id] = 1;
  }
  const gone = [...new Set(cover.filter((id) => isKnown[ids.find(id)] === 0))];
  const barred = [...forbidden].filter((set) => chosen[set] === 1).map((set) => nameOf(setNames, set));
  const notes = notesOnStart({ ids: gone, count: gone.length }, { ids: barred, count: barred.length });
  const dual = new Float64Array(elementCount);
  if (certificate?.length === elementCount) dual.set(certificate.map(properPrice));
  return { chosen, dual, multiplier: properPrice(multiplier), notes };
}
