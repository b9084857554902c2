// Mail of several kinds in one step. Every partition writes to every partition, in the same sections, each after its
// length. So the message at a position of the inbox is from the partition of that number.
import type { IntList } from '../base/arrays.ts';
import { bytesOf } from '../base/arrays.ts';
import type { Inbox, Outbox } from './mail.ts';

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

/** Appends `text[from..to)`, four bytes to a word, after their number. */
export function pushText(message: IntList, text: DataView, from: number, to: number): void {
  message.reserve(wordsFor(to - from));
  const { data } = message;
  let { length } = message;
  data[length++] = to - from;
  let at = from;
  for (; at + 4 <= to; at += 4) data[length++] = text.getInt32(at, true);
  if (at < to) data[length++] = 0;
  for (let shift = 0; at < to; at++, shift += 8) data[length - 1] |= text.getUint8(at) << shift;
  message.length = length;
}

/** Visits each record of a section: `head` words from `at`, then a text, which is the bytes from `from` up to `to`. */
export function forEachText(
  words: Int32Array,
  head: number,
  visit: (at: number, from: number, to: number) => void,
): void {
  for (let at = 0; at < words.length; at += head + wordsFor(words[at + head])) {
    const from = 4 * (at + head + 1);
    visit(at, from, from + words[at + head]);
  }
}

export const jsonBytes = (value: unknown): Uint8Array => new TextEncoder().encode(JSON.stringify(value));

export const jsonOf = <Value>(bytes: Uint8Array): Value => JSON.parse(new TextDecoder().decode(bytes));

function sendValue(outbox: Outbox, messages: readonly IntList[], value: unknown): void {
  const text = new DataView(jsonBytes(value).buffer);
  writeSection(outbox, () => {
    for (const message of messages) pushText(message, text, 0, text.byteLength);
  });
}

/** Sends a value to the first partition, as a section of its own. */
export const sendToFirst = (outbox: Outbox, value: unknown): void => sendValue(outbox, [outbox.messages[0]], value);

export const sendToAll = (outbox: Outbox, value: unknown): void => sendValue(outbox, outbox.messages, value);

/** The values that have been sent to this partition, in their senders' order. */
export function valuesIn<Value>(section: readonly Int32Array[]): Value[] {
  const sent = section.filter(({ length }) => length > 0);
  return sent.map((words) => jsonOf(bytesOf(words).subarray(4, 4 + words[0])));
}
