// The mail between the chosen sets and their elements, from which the tables are made.
import { IntList } from '../../core/base/arrays.ts';
import type { Rows } from '../../core/base/rows.ts';
import type { Partition } from '../../core/engine/layout.ts';
import { endOfRun, floatAt, forEachRecord, type Outbox, pushFloat } from '../../core/engine/mail.ts';
import { forEachText, pushText, writeSection } from '../../core/engine/sections.ts';
import { NameTable, viewOf } from '../../core/model/name-table.ts';
import { type Names, nameOf } from '../../core/model/names.ts';
import { Assignments, Loads } from '../../core/result/tables/service.ts';

/** Two sections: each set with the owner's elements that it holds, and then the same sets' ids. */
export function sendOffers(
  { firstSet, elementSpan }: Partition,
  { sets, rows, names }: { readonly sets: Int32Array; readonly rows: Rows; readonly names: Names },
  outbox: Outbox,
): void {
  const { start, items } = rows;
  writeSection(outbox, () => {
    for (const set of sets)
      outbox.sendRecords(Int32Array.of(firstSet + set), items, start[set], start[set + 1], elementSpan);
  });
  writeSection(outbox, () => {
    for (const set of sets) {
      const id = Buffer.from(nameOf(names, set));
      const text = viewOf(id);
      for (let at = start[set]; at < start[set + 1]; at = endOfRun(items, at, start[set + 1], elementSpan))
        pushText(outbox.to(items[at], elementSpan), text, 0, id.length);
    }
  });
}

/** The offers to one shard. Its assignments name each set by its position among them. */
export interface Offers {
  readonly assignments: Assignments;
  /** Each offer's set, and how many of the shard's elements it holds. */
  readonly sets: Int32Array;
  readonly held: Int32Array;
  idOf(offer: number): string;
}

/** `rowOf` gives each own element's row in the table, or -1 if it was skipped. */
export function takeOffers(
  { firstElement }: Partition,
  [records, ids]: readonly (readonly Int32Array[])[],
  rowOf: Int32Array,
  rowCount: number,
): Offers {
  const assignments = new Assignments(rowCount, false);
  const [sets, held, nameIndex] = [new IntList(), new IntList(), new IntList()];
  forEachRecord(records, 1, (message, at, from, to) => {
    let count = 0;
    for (let i = from; i < to; i++) {
      const row = rowOf[message[i] - firstElement];
      if (row < 0) continue;
      assignments.offer(row, sets.length);
      count++;
    }
    sets.push(message[at]);
    held.push(count);
  });
  const table = new NameTable();
  for (const words of ids) {
    const text = viewOf(words);
    forEachText(words, 0, (_, from, to) => nameIndex.push(table.internBytes(text, from, to)));
  }
  const names = table.names();
  return { assignments, sets: sets.view(), held: held.view(), idOf: (offer) => nameOf(names, nameIndex.data[offer]) };
}

const SERVED_WORDS = 4;

/** Two sections: how many elements each set holds here, and each element that it serves. */
export function sendLoads(
  { setSpan }: Partition,
  offers: Offers,
  value: Float64Array | undefined,
  outbox: Outbox,
): void {
  const { sets, held, assignments } = offers;
  writeSection(outbox, () => {
    sets.forEach((set, offer) => {
      outbox.to(set, setSpan).push(set);
      outbox.to(set, setSpan).push(held[offer]);
    });
  });
  writeSection(outbox, () => {
    assignments.set.forEach((offer, row) => {
      if (offer < 0) return;
      const message = outbox.to(sets[offer], setSpan);
      message.push(sets[offer]);
      message.push(assignments.holders[row]);
      pushFloat(message, value?.[row] ?? 1);
    });
  });
}

/** The loads of a shard's chosen `sets`, in their order. */
export function takeLoads(
  { firstSet, setCount }: Partition,
  sets: Int32Array,
  [held, served]: readonly (readonly Int32Array[])[],
): Loads {
  const rowOf = new Int32Array(setCount);
  for (let row = 0; row < sets.length; row++) rowOf[sets[row]] = row;
  const loads = new Loads(sets.length);
  for (const words of held)
    for (let at = 0; at < words.length; at += 2) loads.elements[rowOf[words[at] - firstSet]] += words[at + 1];
  for (const words of served) {
    for (let at = 0; at < words.length; at += SERVED_WORDS)
      loads.assign(rowOf[words[at] - firstSet], words[at + 1], floatAt(words, at + 2));
  }
  return loads;
}
