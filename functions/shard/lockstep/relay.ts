// Mail in two levels, as in Lambada (Müller, Marroquín and Alonso, SIGMOD 2020). The P shards fall into k groups, and
// one shard relays all that one group sends to another. A step then takes about 4kP reads and not 2P², for twice the
// bytes. The more mail there is, the more relays share it, up to k = √P.
import pMap from 'p-map';
import { bytesOf } from '../../../core/base/arrays.ts';
import type { Inbox } from '../../../core/engine/mail.ts';
import { releaseGarbage } from '../../garbage.ts';
import { stepKey } from '../../keys.ts';
import type { Report } from '../../run/report.ts';
import {
  addresseesOf,
  collectMail,
  FEW_SHARDS,
  FIRST_BYTES,
  messagesIn,
  readMessages,
  type Sender,
  type Shards,
  tableOf,
  wordsOf,
} from '../post.ts';
import { READS_AT_ONCE, type ShardAddress } from '../step-object.ts';

/** What a relay passes on in about the time that the requests to it take. */
const BYTES_PER_RELAY = 4 * 2 ** 20;

/** k, for a step's mail; 0 where the addressees had better read it from the senders. */
export function groupCount(shards: number, mail: { bytes: number; senders: number; addressees: number }): number {
  if (shards <= FEW_SHARDS) return 0;
  const groups = Math.min(Math.floor(Math.sqrt(shards)), Math.ceil(Math.sqrt(mail.bytes / BYTES_PER_RELAY)));
  return mail.senders * mail.addressees > groups * (mail.senders + mail.addressees) ? groups : 0;
}

/** A shard in one step of a batch. */
export interface Relaying {
  readonly address: ShardAddress;
  readonly step: number;
  /** The first `length` bytes of objects that other shards are about to write. */
  waitForAll(keys: readonly string[], length: number): Promise<Uint8Array[]>;
  /** Notes an object that nobody needs once all shards have ended the step. */
  discardLater(key: string, bytes: number): void;
}

const relayKey = ({ address, step }: Relaying, relay: number): string => stepKey(address.run, relay, `${step}-relayed`);

/** Writes a batch whose message to each addressee is the senders' messages in order, each after its length. */
async function passOn(relaying: Relaying, senders: Sender[], addressees: Shards): Promise<void> {
  const { address } = relaying;
  const bySender = await readMessages(address, senders, addressees);
  const byAddressee = bySender[0].map((_, i) => bySender.map((sent) => sent[i]).filter(({ length }) => length > 0));
  const table = tableOf(byAddressee.map((messages) => messages.reduce((sum, { length }) => sum + 1 + length, 0)));
  const parts = byAddressee.flat().flatMap((message) => [Int32Array.of(message.length), message]);
  const key = relayKey(relaying, address.shard);
  await address.store.put(key, [table, ...parts].map(bytesOf));
  relaying.discardLater(key, 4 * table[byAddressee.length]);
}

function unpack(words: Int32Array): Int32Array[] {
  const messages: Int32Array[] = [];
  for (let at = 0; at < words.length; at += 1 + words[at]) messages.push(words.subarray(at + 1, at + 1 + words[at]));
  return messages;
}

/** `place` is the shard's own among the relays' addressees. */
async function readRelayed(relaying: Relaying, relays: readonly number[], place: number): Promise<Inbox> {
  const keys = relays.map((relay) => relayKey(relaying, relay));
  const starts = await relaying.waitForAll(keys, FIRST_BYTES);
  const read = (key: string, i: number): Promise<Int32Array[]> =>
    messagesIn(relaying.address.store, { key, offset: 0, known: wordsOf(starts[i]) }, [place, place + 1]);
  return (await pMap(keys, read, { concurrency: READS_AT_ONCE })).flat().flatMap(unpack);
}

/** The same inbox as {@link collectMail} gives, where all shards call this at once. */
export async function exchangeMail(relaying: Relaying, report: Report, tag: number): Promise<Inbox> {
  const { address } = relaying;
  const shards = report.slots.length;
  const senders = report.slots.flatMap(({ batch }, shard): Sender[] => (batch?.[0] === tag ? [[shard, batch]] : []));
  const addressees = [...report.slots.keys()].filter(addresseesOf(report));
  const bytes = senders.reduce((sum, [, batch]) => sum + (batch.length === 2 ? 0 : batch[1][2]), 0);
  const groups = groupCount(shards, { bytes, senders: senders.length, addressees: addressees.length });
  if (groups === 0) return collectMail(address, [report], tag);

  const groupOf = (shard: number): number => Math.floor((shard * groups) / shards);
  const firstOf = (group: number): number => Math.ceil((group * shards) / groups);
  // Counted from the last, the relays spare the first shard, whose Lambda is likely to be the one that leads.
  const relayOf = (from: number, to: number): number => shards - 1 - (from * groups + to);
  const sendingGroups = [...new Set(senders.map(([sender]) => groupOf(sender)))];
  for (const to of new Set(addressees.map(groupOf))) {
    const from = sendingGroups.find((group) => relayOf(group, to) === address.shard);
    if (from === undefined) continue;
    const own = senders.filter(([sender]) => groupOf(sender) === from);
    await passOn(relaying, own, [firstOf(to), firstOf(to + 1)]);
    releaseGarbage();
  }
  if (!addressees.includes(address.shard)) return [];
  const group = groupOf(address.shard);
  const relays = sendingGroups.map((from) => relayOf(from, group));
  return readRelayed(relaying, relays, address.shard - firstOf(group));
}
