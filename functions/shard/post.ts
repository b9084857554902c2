// Mail between shards. A sender packs all its messages into one batch: a table of where each ends, then the words.
import pMap from 'p-map';
import type { Inbox, Outbox } from '../../core/engine/mail.ts';
import { stepKey } from '../keys.ts';
import type { MessageBatch, Report } from '../run/report.ts';
import { readBytes } from '../store/read.ts';
import { bytesOf, READS_AT_ONCE, type ShardAddress, type StepObject } from './step-object.ts';

/** Batches travel in the execution's state, and cost no request, if those of all shards would fit in this. */
const INLINE_BYTES = 36 * 1024;
/** Reading a batch this small whole is quicker than reading its table first. */
const WHOLE_BYTES = 1 << 17;

/** Must be the first thing added to `object`. Undefined if there is nothing to send. */
export function packMessages(object: StepObject, outbox: Outbox): { batch: MessageBatch; to: string } | undefined {
  outbox.checkSize();
  const { messages, tag } = outbox;
  const table = new Int32Array(messages.length + 1);
  const addressees = Buffer.alloc(Math.ceil(messages.length / 8));
  table[0] = table.length;
  messages.forEach(({ length }, shard) => {
    table[shard + 1] = table[shard] + length;
    if (length > 0) addressees[shard >> 3] |= 1 << (shard & 7);
  });
  const size = 4 * table[messages.length];
  if (size === table.byteLength) return undefined;
  const parts = [table, ...messages.filter(({ length }) => length > 0).map((message) => message.view())];
  const to = addressees.toString('base64');
  if (size * messages.length <= INLINE_BYTES) {
    return { batch: [tag, Buffer.concat(parts.map(bytesOf)).toString('base64')], to };
  }
  object.append(parts);
  return { batch: [tag, object.step, size], to };
}

function messageIn(batch: Uint8Array, shard: number): Int32Array {
  const words = new Int32Array(batch.buffer);
  return words.slice(words[shard], words[shard + 1]);
}

async function readMessage(
  { env, run, shard }: ShardAddress,
  sender: number,
  batch: MessageBatch,
): Promise<Int32Array> {
  if (batch.length === 2) return messageIn(new Uint8Array(Buffer.from(batch[1], 'base64')), shard);
  const [, step, size] = batch;
  const key = stepKey(run, sender, step);
  if (size <= WHOLE_BYTES) return messageIn(await readBytes(env.store, key, 0, size), shard);
  const readWords = async (from: number, to: number): Promise<Int32Array> =>
    new Int32Array((await readBytes(env.store, key, 4 * from, 4 * (to - from))).buffer);
  const [from, to] = await readWords(shard, shard + 2);
  return readWords(from, to);
}

/** The messages with this tag. The reports say who has written to the shard, so it asks S3 for nothing else. */
export async function collectMail(address: ShardAddress, reports: readonly Report[], tag: number): Promise<Inbox> {
  const { shard } = address;
  const waiting: [sender: number, batch: MessageBatch][] = [];
  let sender = 0;
  for (const { slots, to = '' } of reports) {
    const isAddressee = (Buffer.from(to, 'base64')[shard >> 3] >> (shard & 7)) & 1;
    for (const { batch } of slots) {
      if (isAddressee && batch?.[0] === tag) waiting.push([sender, batch]);
      sender++;
    }
  }
  const messages = await pMap(waiting, (each) => readMessage(address, ...each), { concurrency: READS_AT_ONCE });
  return messages.filter((message) => message.length > 0);
}
