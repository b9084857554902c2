// Mail between shards. A sender packs all its messages into one batch: a table of where each ends, then the words.
import pMap from 'p-map';
import { bytesOf } from '../../core/base/arrays.ts';
import type { Inbox, Outbox } from '../../core/engine/mail.ts';
import { stepKey } from '../keys.ts';
import type { MessageBatch, Report } from '../run/report.ts';
import { readBytes } from '../store/read.ts';
import type { Store } from '../store/store.ts';
import { READS_AT_ONCE, type ShardAddress, type StepObject } from './step-object.ts';

/** A batch travels in its sender's report, and costs no request, if it is this small and all shards' would fit. */
const INLINE_BYTES = { one: 1536, all: 36 * 1024 };
/** Up to this many shards, the reports have room for the batches' tables, so a message takes one request. */
export const FEW_SHARDS = 32;
/** Among more, a reader takes this much of a batch at first. It holds the table, and perhaps all the rest. */
export const FIRST_BYTES = 8192;

/** The consecutive shards from the first up to the second. */
export type Shards = readonly [number, number];

/** Entry i says at which word the message to the i-th addressee starts, and the last where the batch ends. */
export function tableOf(lengths: readonly number[]): Int32Array {
  const table = new Int32Array(lengths.length + 1);
  table[0] = table.length;
  for (const [index, length] of lengths.entries()) table[index + 1] = table[index] + length;
  return table;
}

/** Undefined if there is nothing to send. */
export function packMessages(object: StepObject, outbox: Outbox): { batch: MessageBatch; to: string } | undefined {
  outbox.checkSize();
  const { messages, tag } = outbox;
  const table = tableOf(messages.map(({ length }) => length));
  const size = 4 * table[messages.length];
  if (size === table.byteLength) return undefined;
  const addressees = Buffer.alloc(Math.ceil(messages.length / 8));
  for (const [shard, { length }] of messages.entries()) if (length > 0) addressees[shard >> 3] |= 1 << (shard & 7);
  const to = addressees.toString('base64');
  const parts = [table, ...messages.filter(({ length }) => length > 0).map((message) => message.view())];
  if (size <= Math.min(INLINE_BYTES.one, INLINE_BYTES.all / messages.length)) {
    return { batch: [tag, Buffer.concat(parts.map(bytesOf)).toString('base64')], to };
  }
  return { batch: [tag, object.append(parts), messages.length <= FEW_SHARDS ? [...table] : []], to };
}

export const wordsOf = (bytes: Uint8Array): Int32Array => new Int32Array(bytes.buffer, 0, bytes.length / 4);

/** A stored batch, and as many of its first words as are known: its table at least. */
export interface OpenBatch {
  readonly key: string;
  readonly offset: number;
  readonly known: Int32Array;
}

/** A batch's messages to some addressees, empty ones included, in at most one request. */
export async function messagesIn(store: Store, batch: OpenBatch, [first, end]: Shards): Promise<Int32Array[]> {
  const { key, offset, known } = batch;
  const [from, to] = [known[first], known[end]];
  const words =
    to <= known.length
      ? known.subarray(from, to)
      : wordsOf(await readBytes(store, key, offset + 4 * from, 4 * (to - from)));
  return Array.from({ length: end - first }, (_, i) =>
    words.subarray(known[first + i] - from, known[first + i + 1] - from),
  );
}

/** A shard that has sent mail, and its batch. */
export type Sender = readonly [number, MessageBatch];

async function openBatch({ store, run }: ShardAddress, [sender, batch]: Sender): Promise<OpenBatch> {
  if (batch.length === 2)
    return { key: '', offset: 0, known: wordsOf(new Uint8Array(Buffer.from(batch[1], 'base64'))) };
  const [, [step, offset, size], table] = batch;
  const key = stepKey(run, sender, step);
  if (table.length > 0) return { key, offset, known: Int32Array.from(table) };
  return { key, offset, known: wordsOf(await readBytes(store, key, offset, Math.min(size, FIRST_BYTES))) };
}

/** For each of the senders, its messages to the addressees. */
export function readMessages(address: ShardAddress, senders: Sender[], addressees: Shards): Promise<Int32Array[][]> {
  const read = async (sender: Sender): Promise<Int32Array[]> =>
    messagesIn(address.store, await openBatch(address, sender), addressees);
  return pMap(senders, read, { concurrency: READS_AT_ONCE });
}

/** Whether a report's senders have written to a shard. */
export function addresseesOf({ to = '' }: Pick<Report, 'to'>): (shard: number) => boolean {
  const bits = Buffer.from(to, 'base64');
  return (shard) => ((bits[shard >> 3] >> (shard & 7)) & 1) === 1;
}

/** Reads the messages with this tag from their senders. The reports say who may have written to the shard. */
export async function collectMail(address: ShardAddress, reports: readonly Report[], tag: number): Promise<Inbox> {
  const { shard } = address;
  const senders: Sender[] = [];
  let sender = 0;
  for (const report of reports) {
    const isAddressee = addresseesOf(report)(shard);
    for (const { batch } of report.slots) {
      if (isAddressee && batch?.[0] === tag) senders.push([sender, batch]);
      sender++;
    }
  }
  const messages = await readMessages(address, senders, [shard, shard + 1]);
  return messages.flat().filter((message) => message.length > 0);
}
