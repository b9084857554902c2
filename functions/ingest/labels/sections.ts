// The mail that numbers ids. Every shard writes to every shard, in the same sections, each after its length. So the
// message at a position of the inbox is from the shard of that number.
import type { IntList } from '../../../core/base/arrays.ts';
import type { Inbox, Outbox } from '../../../core/engine/mail.ts';
import { bytesOf } from '../../shard/step-object.ts';

/** Whatever `write` adds to the messages is their next section. */
export function writeSection({ messages }: Outbox, write: () => void): void {
  for (const message of messages) message.push(0);
  const starts = messages.map(({ length }) => length);
  write();
  messages.forEach((message, shard) => {
    message.data[starts[shard] - 1] = message.length - starts[shard];
  });
}

/** Each call gives the next section of every sender's message. */
export function sectionsOf(inbox: Inbox): () => Int32Array[] {
  const rest = [...inbox];
  return () =>
    rest.map((words, sender) => {
      rest[sender] = words.subarray(1 + words[0]);
      return words.subarray(1, 1 + words[0]);
    });
}

/** The words that a text of this many bytes takes, with its length. */
export const wordsFor = (length: number): number => 1 + ((length + 3) >> 2);

/** Appends `bytes[from..to)`, four to a word, after their number. */
export function pushText(message: IntList, bytes: Uint8Array, from: number, to: number): void {
  message.push(to - from);
  for (let at = from; at < to; at += 4) {
    let word = 0;
    for (let i = Math.min(to, at + 4) - 1; i >= at; i--) word = (word << 8) | bytes[i];
    message.push(word);
  }
}

/** Visits each record of a section: `head` words from `at`, then a text, which is `bytes[from..to)`. */
export function forEachText(
  words: Int32Array,
  head: number,
  visit: (at: number, bytes: Buffer, from: number, to: number) => void,
): void {
  const bytes = bytesOf(words);
  for (let at = 0; at < words.length; at += head + wordsFor(words[at + head])) {
    const from = 4 * (at + head + 1);
    visit(at, bytes, from, from + words[at + head]);
  }
}

export const jsonBytes = (value: unknown): Uint8Array => new TextEncoder().encode(JSON.stringify(value));

/** Sends a value to the first shard, as a section of its own. */
export function sendToFirst(outbox: Outbox, value: unknown): void {
  const bytes = jsonBytes(value);
  writeSection(outbox, () => pushText(outbox.messages[0], bytes, 0, bytes.length));
}

/** What all shards have sent with {@link sendToFirst}; nothing in any other shard. */
export function valuesIn<Value>(section: readonly Int32Array[]): Value[] {
  const sent = section.filter(({ length }) => length > 0);
  return sent.map((words) => JSON.parse(bytesOf(words).toString('utf8', 4, 4 + words[0])));
}
