import { NameTable } from '../model/name-table.ts';
import { type Names, nameOf } from '../model/names.ts';

/** The index of the set or element with this id, or -1. */
export type FindName = (id: string) => number;

export function nameFinder(names: Names, count: number): FindName {
  if (names.kind === 'counted') {
    return (id) => {
      const index = /^(0|[1-9]\d*)$/.test(id) ? Number(id) - names.first : -1;
      return index >= 0 && index < count ? index : -1;
    };
  }
  const table = new NameTable();
  // A family's elements may share a name, which then means the first of them.
  const firstOf = new Int32Array(count);
  for (let index = count - 1; index >= 0; index--) firstOf[table.intern(nameOf(names, index))] = index;
  // Another file, or a keyboard, may compose the same accents in another way.
  const find = (id: string): number | undefined => firstOf[table.find(id)];
  return (id) => find(id) ?? find(id.normalize('NFC')) ?? find(id.normalize('NFD')) ?? -1;
}
