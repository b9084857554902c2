import { expect, test } from 'vitest';
import { randomStream } from '../../core/base/random.ts';
import { Outbox } from '../../core/engine/mail.ts';
import { collectMail, packMessages } from '../../functions/shard/post.ts';
import { StepObject } from '../../functions/shard/step-object.ts';
import { StoredState } from '../../functions/shard/stored-state.ts';
import { MemoryBucket } from './support/memory-store.ts';

const addressIn = (bucket, shard) => ({ store: bucket.storeFor({}), run: 'run', shard });
const asText = (state) =>
  Object.fromEntries(
    Object.entries(state).map(([name, array]) => [
      name,
      array.constructor.name + Buffer.from(array.buffer, array.byteOffset, array.byteLength).toString('hex'),
    ]),
  );

test('arrays keep their bits through any sequence of changes', async () => {
  const random = randomStream(1, 'storage');
  const below = (count) => Math.floor(random() * count);
  const values = [0, -0, 1, -1, 0.1, 255, Number.POSITIVE_INFINITY, 2 ** 31 - 1];
  const fresh = () => new [Int32Array, Float64Array, Uint8Array][below(3)]([0, 7, 300, 5001][below(4)]);
  const address = addressIn(new MemoryBucket(), 0);
  const truth = {};
  let stored = new StoredState(address, undefined);
  for (let step = 1; step <= 600; step++) {
    const name = 'abc'[below(3)];
    const state = await stored.open([...'abc'], [name]);
    expect(asText(state)).toEqual(asText(truth));
    if (!state[name] || random() < 0.1) state[name] = fresh();
    for (let changes = below(2 ** below(12)); changes > 0; changes--)
      state[name][below(state[name].length)] = values[below(8)];
    truth[name] = state[name].slice();
    if (random() < 0.02) for (const each of [state, truth]) delete each[name];
    stored.close(state, [name]);
    if (random() < 0.3) continue;
    const object = new StepObject(step);
    const at = stored.save(object);
    await object.write(address);
    if (random() < 0.5) stored = new StoredState(address, at);
  }
});

test('a step reads only the arrays that it names, once, and writes nothing if it changes nothing', async () => {
  const bucket = new MemoryBucket();
  const address = addressIn(bucket, 0);
  const first = new StepObject(0);
  const written = new StoredState(address, undefined);
  await written.add({ large: new Int32Array(1e6).fill(1), small: new Int32Array(1000).fill(2) });
  const at = written.save(first);
  await first.write(address);
  const stored = new StoredState(address, at);
  for (let step = 0; step < 2; step++) stored.close(await stored.open([], ['small']), ['small']);
  expect(bucket.log.filter(({ method }) => method === 'open').map(({ bytes }) => bytes)).toEqual([at[2], 4000]);
  expect(stored.save(new StepObject(1))).toBe(at);
});

test.each([
  ['in the state', 3, 5, 0],
  ['by the table in its report', 3, 50_000, 1],
  ['whole', 40, 500, 1],
  ['by its own table', 40, 50_000, 2],
])('a batch is read %s, and only by its addressees', async (_, shards, words, requests) => {
  const bucket = new MemoryBucket();
  const [outbox, object] = [new Outbox(shards), new StepObject(1)];
  outbox.tag = 9;
  for (let word = 0; word < words; word++) for (const shard of [0, 2]) outbox.messages[shard].push(word - shard);
  const { batch, to } = packMessages(object, outbox);
  await object.write(addressIn(bucket, 1));
  const reports = [{ slots: [{}] }, { slots: [{ batch }], to }, { slots: [{}] }];
  const collect = async (shard, tag) => {
    const address = addressIn(bucket, shard);
    const inbox = await collectMail(address, reports, tag);
    return [inbox.map(String), address.store.requests.reads];
  };
  expect(await collect(2, 9)).toEqual([[String(outbox.messages[2].view())], requests]);
  expect(await collect(1, 9)).toEqual([[], 0]);
  expect(await collect(2, 8)).toEqual([[], 0]);
});
