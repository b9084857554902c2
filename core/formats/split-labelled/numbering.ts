// Numbers the ids of all ranges in order of first appearance, as one reader of the whole file would. Each id has a
// registrar: the partition that its hash names. The sets and the elements each go through these steps:
//
//   announce  a range sends each of its ids to the id's registrar
//   match     the registrar tells each range which of its ids no earlier range has
//   rank      the range says which of its new ids each one is: the first, the second…
//   number    the registrar adds the new ids of the earlier ranges, and tells that number to every range that has the
//             id. It sends the id itself, and its facts, to the partition that owns the number
//   resolve   the range now knows the number of each of its ids, and the partition the ids of its own numbers
import { IntList } from '../../base/arrays.ts';
import { scramble } from '../../base/random.ts';
import { countsToCursors } from '../../base/rows.ts';
import { floatAt, type Outbox, pushFloat } from '../../engine/mail.ts';
import { forEachText, pushText, wordsFor, writeSection } from '../../engine/sections.ts';
import { copyText, hashOf, NameTable, viewOf } from '../../model/name-table.ts';
import { type Names, nameOf } from '../../model/names.ts';
import { foldedHash } from '../amend/name-twins.ts';
import { mismatch, quote } from '../faults.ts';
import { Fact } from '../tables/reader/facts.ts';
import { EXPECTED_WEIGHT } from '../weight-list.ts';
import type { LocalIds, SplitFact } from './range.ts';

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
/** Where it is asked for, an announcement starts with the id's index among its sender's. */
export const INDEX_WORDS = 1;

export function asText({ names, count }: LocalIds): TextNames {
  if (names.kind === 'text') return names;
  const table = new NameTable();
  for (let index = 0; index < count; index++) table.intern(nameOf(names, index));
  return table.names() as TextNames;
}

interface Announcing {
  /** Whether ids that differ only in case or spacing must have the same registrar, which can then note them. */
  readonly joinsTwins: boolean;
  readonly withIndexes?: boolean;
}

/** Returns each id's registrar. */
export function announce(ids: LocalIds, outbox: Outbox, { joinsTwins, withIndexes }: Announcing): Int32Array {
  const { bytes, start } = asText(ids);
  const text = viewOf(bytes);
  const { messages } = outbox;
  const { facts = [] } = ids;
  const registrar = new Int32Array(ids.count);
  const headWords = (withIndexes ? INDEX_WORDS : 0) + FACT_WORDS * facts.length;
  const words = new Float64Array(messages.length);
  for (let id = 0; id < ids.count; id++) {
    const hash = joinsTwins ? foldedHash(bytes, start[id], start[id + 1]) : hashOf(text, start[id], start[id + 1]);
    registrar[id] = (scramble(0, hash) >>> 0) % messages.length;
    words[registrar[id]] += headWords + wordsFor(start[id + 1] - start[id]);
  }
  writeSection(outbox, () => {
    // This is the largest mail of a run, and a message that grows leaves as much garbage.
    for (const [shard, message] of messages.entries()) message.reserve(words[shard]);
    for (let id = 0; id < ids.count; id++) {
      const message = messages[registrar[id]];
      if (withIndexes) message.push(id);
      for (const { values, lines } of facts) {
        pushFloat(message, values[id]);
        message.push(lines[id]);
      }
      pushText(message, text, start[id], start[id + 1]);
    }
  });
  return registrar;
}

/** What announcements say besides the ids. They have room for the `sent` facts, and some range gives the `given`. */
export interface Announced extends Readonly<Record<'sent' | 'given', readonly SplitFact[]>> {
  /** Whether a line names one place, as it does where the table is one file. */
  readonly hasLines: boolean;
  readonly mayLackWeights: boolean;
  readonly hasIndexes?: boolean;
}

/** The ids that a registrar has heard of, in order of first appearance, and what the ranges say of each. */
export class Heard {
  readonly ids = new NameTable();
  private readonly form: Announced;
  private readonly facts: readonly Fact[];
  private readonly offsets: readonly number[];
  private readonly headWords: number;
  /** The line that came with each id's first announcement. */
  private readonly firstLines = new IntList();

  constructor(form: Announced) {
    this.form = form;
    this.facts = form.given.map((role) => new Fact({ role }));
    const first = form.hasIndexes ? INDEX_WORDS : 0;
    this.offsets = form.given.map((name) => first + FACT_WORDS * form.sent.indexOf(name));
    this.headWords = first + FACT_WORDS * form.sent.length;
  }

  /** Takes one range's announcements, and tells `visit` each id's index, whether it is new, and the sender's index. */
  hear(words: Int32Array, visit?: (index: number, isNew: boolean, sent: number) => void): void {
    const { ids, facts, offsets, firstLines } = this;
    const text = viewOf(words);
    forEachText(words, this.headWords, (at, from, to) => {
      const before = ids.size;
      const index = ids.internBytes(text, from, to);
      if (index === before && facts.length > 0) firstLines.push(words[at + offsets[0] + FLOAT_WORDS]);
      for (let i = 0; i < facts.length; i++)
        this.give(facts[i], index, floatAt(words, at + offsets[i]), words[at + offsets[i] + FLOAT_WORDS]);
      visit?.(index, index === before, words[at]);
    });
  }

  /** The given fact at this position, or NaN. Where any set has a weight, all must. */
  factOf(index: number, position: number): number {
    const fact = this.facts[position];
    const number = fact.of(index);
    if (fact.name !== 'weight' || this.form.mayLackWeights || !Number.isNaN(number)) return number;
    throw mismatch(`no weight for set ${quote(this.idOf(index))}`, EXPECTED_WEIGHT, this.lineOf(index));
  }

  idOf(index: number): string {
    return nameOf(this.ids.names(), index);
  }

  lineOf(index: number): number | undefined {
    return (this.form.hasLines && this.firstLines.data[index]) || undefined;
  }

  private give(fact: Fact, index: number, number: number, line: number): void {
    if (Number.isNaN(number) || fact.give(index, number, line)) return;
    const { hasLines } = this.form;
    const spelled = (value: number): string | number => (fact.isYesOrNo ? ['no', 'yes'][value] : value);
    const noun = fact.name === 'value' || fact.name === 'demand' ? 'element' : 'set';
    const place = hasLines ? `line ${fact.lineOf(index)}` : 'an earlier row';
    const found = fact.isYesOrNo ? `${spelled(number)} for ${fact.name}` : `the ${fact.name} ${number}`;
    const expected = `${spelled(fact.of(index))}, which ${place} gives ${noun} ${quote(this.idOf(index))}`;
    throw mismatch(found, expected, hasLines ? line : undefined);
  }
}

export function match(announced: Int32Array[], form: Announced, outbox: Outbox): Register {
  const known = new Heard(form);
  const heard = new IntList();
  const heardUpTo = new Int32Array(announced.length);
  writeSection(outbox, () => {
    announced.forEach((words, range) => {
      known.hear(words, (index, isNew) => {
        heard.push(index);
        outbox.messages[range].push(Number(isNew));
      });
      heardUpTo[range] = heard.length;
    });
  });
  const { bytes, start } = known.ids.names() as TextNames;
  const width = form.given.length;
  const facts = new Float64Array(width * known.ids.size).map((_, i) => known.factOf(Math.floor(i / width), i % width));
  return { bytes, start, heard: heard.view(), heardUpTo, facts };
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
  const text = viewOf(bytes);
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
      pushText(message, text, start[id], start[id + 1]);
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
    forEachText(words, head, (at, from, to) => {
      start[words[at] - first] = to - from;
      for (let i = 0; i < width; i++) columns[i][words[at] - first] = floatAt(words, at + 1 + FLOAT_WORDS * i);
    });
  }
  countsToCursors(start);
  const bytes = new Uint8Array(start[count]);
  const view = viewOf(bytes);
  for (const words of sent) {
    const text = viewOf(words);
    forEachText(words, head, (at, from, to) => copyText(text, from, to, view, start[words[at] - first]));
  }
  return { bytes, start, columns };
}
