// Numbers the ids of all ranges in order of first appearance, as one reader of the whole file would. Each id has a
// registrar: the shard that its hash names. The sets and the elements each go through these steps:
//
//   announce  a range sends each of its ids to the id's registrar
//   match     the registrar tells each range which of its ids no earlier range has
//   rank      the range says which of its new ids each one is: the first, the second…
//   number    the registrar adds the new ids of the earlier ranges, and tells that number to every range that has the
//             id. It sends the id itself, and its facts, to the partition that owns the number
//   resolve   the range now knows the number of each of its ids, and the partition the ids of its own numbers
import { IntList } from '../../../core/base/arrays.ts';
import { scramble } from '../../../core/base/random.ts';
import { countsToCursors } from '../../../core/base/rows.ts';
import { floatAt, type Outbox, pushFloat } from '../../../core/engine/mail.ts';
import { foldedHash } from '../../../core/formats/amend/name-twins.ts';
import { mismatch, quote } from '../../../core/formats/faults.ts';
import type { LocalIds, SplitFact } from '../../../core/formats/split-labelled/range.ts';
import { Fact } from '../../../core/formats/tables/reader/facts.ts';
import { EXPECTED_WEIGHT } from '../../../core/formats/weight-list.ts';
import { NameTable } from '../../../core/model/name-table.ts';
import { type Names, nameOf } from '../../../core/model/names.ts';
import { forEachText, pushText, writeSection } from './sections.ts';

export type TextNames = Extract<Names, { kind: 'text' }>;

/** What a registrar remembers of its ids, which it holds in order of first appearance. */
export interface Register extends Pick<TextNames, 'bytes' | 'start'> {
  /** For each id that was announced, in the order of the mail, its index here. */
  readonly heard: Int32Array;
  /** [shards] where each range's announcements end among those */
  readonly heardUpTo: Int32Array;
  /** For each id in turn, a number for each fact that the file gives, or NaN. */
  readonly facts: Float64Array;
}

const FLOAT_WORDS = 2;
/** In an announcement, each fact has its line too. */
const FACT_WORDS = FLOAT_WORDS + 1;

function asText({ names, count }: LocalIds): TextNames {
  if (names.kind === 'text') return names;
  const table = new NameTable();
  for (let index = 0; index < count; index++) table.intern(nameOf(names, index));
  return table.names() as TextNames;
}

/** Returns each id's registrar. Ids that differ only in case or spacing have the same, which can then note them. */
export function announce(ids: LocalIds, outbox: Outbox): Int32Array {
  const { bytes, start } = asText(ids);
  const { messages } = outbox;
  const { facts = [] } = ids;
  const registrar = new Int32Array(ids.count);
  writeSection(outbox, () => {
    for (let id = 0; id < ids.count; id++) {
      registrar[id] = (scramble(0, foldedHash(bytes, start[id], start[id + 1])) >>> 0) % messages.length;
      const message = messages[registrar[id]];
      for (const { values, lines } of facts) {
        pushFloat(message, values[id]);
        message.push(lines[id]);
      }
      pushText(message, bytes, start[id], start[id + 1]);
    }
  });
  return registrar;
}

/** One fact, as the ranges give it of one registrar's ids. */
class Given {
  private readonly known: Fact;
  private readonly firstLines = new IntList();

  constructor(private readonly name: SplitFact) {
    this.known = new Fact({ role: name });
  }

  give(index: number, id: string, number: number, line: number): void {
    const { name, known, firstLines } = this;
    if (index === firstLines.length) firstLines.push(line);
    if (Number.isNaN(number) || known.give(index, number, line)) return;
    const earlier = `line ${known.lineOf(index)} gives ${name === 'weight' ? 'set' : 'element'} ${quote(id)}`;
    throw mismatch(`the ${name} ${number}`, `${known.of(index)}, which ${earlier}`, line);
  }

  /** Where any set has a weight, all must. */
  of(index: number, names: Names): number {
    const number = this.known.of(index);
    if (this.name !== 'weight' || !Number.isNaN(number)) return number;
    throw mismatch(`no weight for set ${quote(nameOf(names, index))}`, EXPECTED_WEIGHT, this.firstLines.data[index]);
  }
}

/** The announcements have room for the `sent` facts, and some range has filled it for those that are `given`. */
export function match(
  announced: Int32Array[],
  { sent, given }: Readonly<Record<'sent' | 'given', readonly SplitFact[]>>,
  outbox: Outbox,
): Register {
  const table = new NameTable();
  const known = given.map((name) => ({ fact: new Given(name), offset: FACT_WORDS * sent.indexOf(name) }));
  const heard = new IntList();
  const heardUpTo = new Int32Array(announced.length);
  writeSection(outbox, () => {
    announced.forEach((words, range) => {
      forEachText(words, FACT_WORDS * sent.length, (at, bytes, from, to) => {
        const id = bytes.toString('utf8', from, to);
        const before = table.size;
        const index = table.intern(id);
        heard.push(index);
        outbox.messages[range].push(Number(index === before));
        for (const { fact, offset } of known)
          fact.give(index, id, floatAt(words, at + offset), words[at + offset + FLOAT_WORDS]);
      });
      heardUpTo[range] = heard.length;
    });
  });
  const names = table.names() as TextNames;
  const facts = new Float64Array(known.length * table.size).map((_, i) =>
    known[i % known.length].fact.of(Math.floor(i / known.length), names),
  );
  return { bytes: names.bytes, start: names.start, heard: heard.view(), heardUpTo, facts };
}

/** The registrars' answers to a range's announcements, in the order of its ids. */
export function answersInOrder(registrar: Int32Array, answers: readonly Int32Array[]): Int32Array {
  const taken = new Int32Array(answers.length);
  return registrar.map((shard) => answers[shard][taken[shard]++]);
}

/** Returns how many of the range's ids are new. */
export function rank(registrar: Int32Array, answers: readonly Int32Array[], outbox: Outbox): number {
  const isNew = answersInOrder(registrar, answers);
  let count = 0;
  writeSection(outbox, () => {
    for (let id = 0; id < isNew.length; id++) if (isNew[id] === 1) outbox.messages[registrar[id]].push(count++);
  });
  return count;
}

/** The number of each of a registrar's ids, given how many new ids each range has. */
export function numbersOf(ranks: readonly Int32Array[], newIds: readonly number[]): Int32Array {
  const firstNumber = Int32Array.from(newIds);
  countsToCursors(firstNumber);
  const numbers = new IntList();
  ranks.forEach((words, range) => {
    for (const place of words) numbers.push(firstNumber[range] + place);
  });
  return numbers.view();
}

/** Two sections: the numbers for the ranges, and the ids for the partitions, each of which owns `span` numbers. */
export function sendNumbers(register: Register, numbers: Int32Array, span: number, outbox: Outbox): void {
  const { bytes, start, heard, heardUpTo, facts } = register;
  const width = facts.length / numbers.length;
  writeSection(outbox, () => {
    outbox.messages.forEach((message, range) => {
      for (let i = heardUpTo[range - 1] ?? 0; i < heardUpTo[range]; i++) message.push(numbers[heard[i]]);
    });
  });
  writeSection(outbox, () => {
    numbers.forEach((number, id) => {
      const message = outbox.to(number, span);
      message.push(number);
      for (let i = 0; i < width; i++) pushFloat(message, facts[width * id + i]);
      pushText(message, bytes, start[id], start[id + 1]);
    });
  });
}

/** The ids of a partition's `count` numbers from `first`, and a column for each of their `width` facts. */
export function placeIds(
  sent: readonly Int32Array[],
  { first, count, width }: Readonly<Record<'first' | 'count' | 'width', number>>,
): Pick<Register, 'bytes' | 'start'> & { columns: Float64Array[] } {
  const head = 1 + FLOAT_WORDS * width;
  const start = new Int32Array(count + 1);
  const columns = Array.from({ length: width }, () => new Float64Array(count));
  for (const words of sent) {
    forEachText(words, head, (at, _, from, to) => {
      start[words[at] - first] = to - from;
      for (let i = 0; i < width; i++) columns[i][words[at] - first] = floatAt(words, at + 1 + FLOAT_WORDS * i);
    });
  }
  countsToCursors(start);
  const bytes = new Uint8Array(start[count]);
  for (const words of sent) {
    forEachText(words, head, (at, text, from, to) => {
      const shift = start[words[at] - first] - from;
      for (let i = from; i < to; i++) bytes[i + shift] = text[i];
    });
  }
  return { bytes, start, columns };
}
