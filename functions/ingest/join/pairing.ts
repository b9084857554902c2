// The registrar's part of a join: it hears the input's ids from their owners, and the table's from the ranges.
import { IntList } from '../../../core/base/arrays.ts';
import { exactSumOf } from '../../../core/base/exact-sum.ts';
import { floatAt, type Outbox, pushFloat } from '../../../core/engine/mail.ts';
import { forEachText, writeSection } from '../../../core/engine/sections.ts';
import { twinOf } from '../../../core/formats/amend/name-twins.ts';
import { type Announced, Heard, INDEX_WORDS, type TextNames } from '../../../core/formats/split-labelled/numbering.ts';
import { isYesOrNo } from '../../../core/formats/split-labelled/range.ts';
import { indexesWhere, type Noticed, type NoticedIds, notice } from '../../../core/formats/split-labelled/remarks.ts';
import type { Part } from '../../../core/model/left-out.ts';
import { NameTable, viewOf } from '../../../core/model/name-table.ts';

/** What only all registrars together can judge. Each id's place is that of its first row in the table. */
export interface Unpaired {
  /** The table's ids that the input lacks. The first has the id that it may be a misspelling of. */
  readonly spare: Noticed<{ readonly id: string; readonly line?: number; readonly twin?: string }>;
  /** Whether any of them is a required set, which only a reader of the whole input can add. */
  readonly hasRequiredSpare: boolean;
  /** Those of them that are wanted, with their numbers added up. */
  readonly spareValues: Part;
  /** For each fact that is a yes or a no, the ids that have a yes. */
  readonly marked: Readonly<Record<string, NoticedIds>>;
}

export interface Pairing {
  readonly form: Announced;
  /** How many numbers each owner has. */
  readonly span: number;
  /** Whether another spelling of the same accents is the same id. */
  readonly normalizes: boolean;
  readonly universe?: ReadonlySet<string>;
}

function ownersIds(announced: readonly Int32Array[], span: number): { ids: NameTable; numbers: Int32Array } {
  const ids = new NameTable();
  const numbers = new IntList();
  announced.forEach((words, owner) => {
    const text = viewOf(words);
    forEachText(words, INDEX_WORDS, (at, from, to) => {
      if (ids.internBytes(text, from, to) === numbers.length) numbers.push(owner * span + words[at]);
    });
  });
  return { ids, numbers: numbers.view() };
}

/** Sends each owner, as a section, the number and the facts of each of its ids that the table has. */
export function pair(
  fromOwners: readonly Int32Array[],
  fromRanges: readonly Int32Array[],
  { form, span, normalizes, universe }: Pairing,
  outbox: Outbox,
): Unpaired & { readonly idBytes: number } {
  const known = ownersIds(fromOwners, span);
  const entries = new Heard(form);
  const [ranges, positions] = [new IntList(), new IntList()];
  fromRanges.forEach((words, range) => {
    entries.hear(words, (_, isNew, position) => {
      if (isNew) ranges.push(range);
      if (isNew) positions.push(position);
    });
  });
  const count = entries.ids.size;
  const placeOf = (entry: number): number => ranges.data[entry] * 2 ** 32 + positions.data[entry];
  const find = (id: string): number => {
    const spellings = normalizes && known.ids.find(id) < 0 ? [id.normalize('NFC'), id.normalize('NFD')] : [id];
    return Math.max(...spellings.map((spelling) => known.ids.find(spelling)));
  };
  const found = new Int32Array(count).map((_, entry) => find(entries.idOf(entry)));
  writeSection(outbox, () => {
    found.forEach((index, entry) => {
      if (index < 0) return;
      const message = outbox.to(known.numbers[index], span);
      message.push(known.numbers[index]);
      for (let fact = 0; fact < form.given.length; fact++) pushFloat(message, entries.factOf(entry, fact));
    });
  });

  const spare = Int32Array.from(indexesWhere(count, (entry) => found[entry] < 0));
  const named = notice(spare, placeOf, (entry) => ({ id: entries.idOf(entry), line: entries.lineOf(entry) }));
  const first = named.first.map((each, i) => ({
    ...each,
    twin: i === 0 ? twinOf(each.id, known.ids.names(), known.ids.size) : undefined,
  }));
  const wanted = form.given[0] === 'value' ? spare.filter((entry) => universe?.has(entries.idOf(entry)) ?? true) : [];
  const required = form.given.indexOf('required');
  const marked = form.given.flatMap((name, fact) => {
    const yes = indexesWhere(count, (entry) => entries.factOf(entry, fact) === 1);
    return isYesOrNo(name) ? [[name, notice(yes, placeOf, (entry) => ({ id: entries.idOf(entry) }))]] : [];
  });
  return {
    spare: { ...named, first },
    hasRequiredSpare: required >= 0 && spare.some((entry) => entries.factOf(entry, required) === 1),
    spareValues: {
      elements: wanted.length,
      value: exactSumOf(Array.from(wanted, (entry) => entries.factOf(entry, 0))),
    },
    marked: Object.fromEntries(marked),
    idBytes: (entries.ids.names() as TextNames).bytes.length,
  };
}

/** Visits each id that the registrars have sent an owner, with a way to get its facts. */
export function forEachPaired(
  section: readonly Int32Array[],
  factCount: number,
  visit: (number: number, factAt: (fact: number) => number) => void,
): void {
  for (const words of section) {
    let at = 0;
    const factAt = (fact: number): number => floatAt(words, at + 1 + 2 * fact);
    for (; at < words.length; at += 1 + 2 * factCount) visit(words[at], factAt);
  }
}
