import { IntList, lowerBound } from '../base/arrays.ts';
import { SncCoverError } from '../base/errors.ts';

const MAX_MAIL_WORDS = 2 ** 31 - 1;

/** The messages addressed to one partition, in their senders' order. Empty messages are left out. */
export type Inbox = readonly Int32Array[];

/** Appends `ids[from..to)` to a message. Rows are short, so a loop beats a subarray and `set`. */
export function pushRange(message: IntList, ids: Int32Array, from: number, to: number): void {
  message.reserve(to - from);
  const { data } = message;
  const shift = message.length - from;
  message.length += to - from;
  for (let i = from; i < to; i++) data[i + shift] = ids[i];
}

/** Where the ascending `ids[from..to)` leave the partition that owns the first of them. */
export function endOfRun(ids: Int32Array, from: number, to: number, span: number): number {
  const limit = (((ids[from] / span) | 0) + 1) * span;
  return ids[to - 1] < limit ? to : lowerBound(ids, limit, from + 1, to - 1);
}

/** What one partition sends in one step: a message of 32-bit words for each partition. */
export class Outbox {
  readonly messages: readonly IntList[];
  /** Mail is delivered only if the next command names this tag, so a step may send on speculation. */
  tag = 0;

  /** Room that is never written to takes no memory, while a message that outgrows its room leaves garbage. */
  constructor(shards: number, wordsPerMessage = 0) {
    this.messages = Array.from({ length: shards }, () => new IntList(wordsPerMessage));
  }

  clear(): void {
    this.tag = 0;
    for (const message of this.messages) message.length = 0;
  }

  /** Offsets into mail are 32-bit, within a message and in the batch that holds all of an outbox. */
  checkSize(): void {
    const words = this.messages.reduce((sum, { length }) => sum + length + 1, 1);
    if (words <= MAX_MAIL_WORDS) return;
    const found = `found ${words} words of mail from one partition in one step, expected at most ${MAX_MAIL_WORDS}`;
    throw new SncCoverError('TOO_LARGE', `${found}: use more shards`);
  }

  /** The message to the owner of `id`, where each partition owns `span` ids. */
  to(id: number, span: number): IntList {
    return this.messages[(id / span) | 0];
  }

  /** Sends each owner of some of the ascending `ids[from..to)` one record: the header, a count, and its ids. */
  sendRecords(header: Int32Array, ids: Int32Array, from: number, to: number, span: number): void {
    for (let at = from; at < to; ) {
      const end = endOfRun(ids, at, to, span);
      const message = this.to(ids[at], span);
      pushRange(message, header, 0, header.length);
      message.push(end - at);
      pushRange(message, ids, at, end);
      at = end;
    }
  }
}

/** Visits each record of an inbox: its header starts at `at`, and its ids are `message[from..to)`. */
export function forEachRecord(
  inbox: Inbox,
  headerLength: number,
  visit: (message: Int32Array, at: number, from: number, to: number) => void,
): void {
  for (const message of inbox) {
    for (let at = 0; at < message.length; ) {
      const from = at + headerLength + 1;
      const to = from + message[from - 1];
      visit(message, at, from, to);
      at = to;
    }
  }
}

export type Counts = Int32Array | Uint8Array;

/** Adds `delta` to the count of each id in an inbox whose records are `stride` words long and start with an id. */
export function countMail(inbox: Inbox, stride: number, counts: Counts, firstId: number, delta: number): void {
  for (const message of inbox) {
    for (let i = 0; i < message.length; i += stride) counts[message[i] - firstId] += delta;
  }
}

const float = new Float64Array(1);
const floatWords = new Int32Array(float.buffer);

/** Writes a float as the two words from `at`. */
export function putFloat(words: Int32Array, at: number, value: number): void {
  float[0] = value;
  words[at] = floatWords[0];
  words[at + 1] = floatWords[1];
}

/** Appends a float to a message, as two words. */
export function pushFloat(message: IntList, value: number): void {
  message.reserve(2);
  putFloat(message.data, message.length, value);
  message.length += 2;
}

export function floatAt(message: Int32Array, at: number): number {
  floatWords[0] = message[at];
  floatWords[1] = message[at + 1];
  return float[0];
}
