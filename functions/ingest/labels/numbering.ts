// Numbers the ids of all ranges in order of first appearance, as one reader of the whole file would. Each id has a
// registrar: the shard that its hash names. The sets and the elements each go through these steps:
//
//   announce  a range sends each of its ids to the id's registrar
//   match     the registrar tells each range which of its ids no earlier range has
//   rank      the range says which of its new ids each one is: the first, the second…
//   number    the registrar adds the new ids of the earlier ranges, and tells that number to every range that has the
//             id. It sends the id itself, and its weight, to the partition that owns the number
//   resolve   the range now knows the number of each of its ids, and the partition the ids of its own numbers
import { IntList } from '../../../core/base/arrays.ts';
import { scramble } from '../../../core/base/random.ts';
import { countsToCursors } from '../../../core/base/rows.ts';
import { floatAt, type Outbox, pushFloat } from '../../../core/engine/mail.ts';
import { foldedHash } from '../../../core/formats/amend/name-twins.ts';
import { mismatch, quote } from '../../../core/formats/faults.ts';
import type { LocalIds } from '../../../core/formats/split-labelled/index.ts';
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
  /** Empty where the file gives no weights. */
  readonly weight: Float64Array;
}

const WEIGHT_WORDS = 2;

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
  const registrar = new Int32Array(ids.count);
  writeSection(outbox, () => {
    for (let id = 0; id < ids.count; id++) {
      registrar[id] = (scramble(0, foldedHash(bytes, start[id], start[id + 1])) >>> 0) % messages.length;
      const message = messages[registrar[id]];
      if (ids.weights) {
        pushFloat(message, ids.weights.values[id]);
        message.push(ids.weights.lines[id]);
      }
      pushText(message, bytes, start[id], start[id + 1]);
    }
  });
  return registrar;
}

/** The weights that the ranges give one registrar's sets. */
class Weights {
  private readonly known = new Fact({ role: 'weight' });
  private readonly firstLines = new IntList();

  give(set: number, name: string, weight: number, line: number): void {
    const { known, firstLines } = this;
    if (set === firstLines.length) firstLines.push(line);
    if (Number.isNaN(weight) || known.give(set, weight, line)) return;
    throw mismatch(
      `the weight ${weight}`,
      `${known.of(set)}, which line ${known.lineOf(set)} gives set ${quote(name)}`,
      line,
    );
  }

  /** Where any set has a weight, all must. */
  complete(names: Names): Float64Array {
    const lines = this.firstLines.view();
    const weight = Float64Array.from(lines, (_, set) => this.known.of(set));
    const set = weight.findIndex(Number.isNaN);
    if (set >= 0) throw mismatch(`no weight for set ${quote(nameOf(names, set))}`, EXPECTED_WEIGHT, lines[set]);
    return weight;
  }
}

/** `weights` says whether the announcements have room for any, and whether any range has filled it. */
export function match(
  announced: Int32Array[],
  weights: { areSent: boolean; areGiven: boolean },
  outbox: Outbox,
): Register {
  const table = new NameTable();
  const given = weights.areGiven ? new Weights() : undefined;
  const heard = new IntList();
  const heardUpTo = new Int32Array(announced.length);
  writeSection(outbox, () => {
    announced.forEach((words, range) => {
      forEachText(words, weights.areSent ? WEIGHT_WORDS + 1 : 0, (at, bytes, from, to) => {
        const name = bytes.toString('utf8', from, to);
        const known = table.size;
        const index = table.intern(name);
        heard.push(index);
        outbox.messages[range].push(Number(index === known));
        given?.give(index, name, floatAt(words, at), words[at + WEIGHT_WORDS]);
      });
      heardUpTo[range] = heard.length;
    });
  });
  const names = table.names() as TextNames;
  const weight = given?.complete(names) ?? new Float64Array(0);
  return { bytes: names.bytes, start: names.start, heard: heard.view(), heardUpTo, weight };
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
  const { bytes, start, heard, heardUpTo, weight } = register;
  writeSection(outbox, () => {
    outbox.messages.forEach((message, range) => {
      for (let i = heardUpTo[range - 1] ?? 0; i < heardUpTo[range]; i++) message.push(numbers[heard[i]]);
    });
  });
  writeSection(outbox, () => {
    numbers.forEach((number, id) => {
      const message = outbox.to(number, span);
      message.push(number);
      if (weight.length > 0) pushFloat(message, weight[id]);
      pushText(message, bytes, start[id], start[id + 1]);
    });
  });
}

/** The ids and the weights of a partition's `count` numbers from `first`. */
export function placeIds(
  sent: readonly Int32Array[],
  { first, count, isWeighted }: { first: number; count: number; isWeighted: boolean },
): Pick<Register, 'bytes' | 'start' | 'weight'> {
  const head = isWeighted ? 1 + WEIGHT_WORDS : 1;
  const start = new Int32Array(count + 1);
  const weight = new Float64Array(isWeighted ? count : 0);
  for (const words of sent) {
    forEachText(words, head, (at, _, from, to) => {
      start[words[at] - first] = to - from;
      if (isWeighted) weight[words[at] - first] = floatAt(words, at + 1);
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
  return { bytes, start, weight };
}
