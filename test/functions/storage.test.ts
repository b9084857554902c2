import { expect, test } from 'vitest';
import { randomStream } from '../../core/base/random.ts';
import { Outbox } from '../../core/engine/mail.ts';
import { collectMail, packMessages } from '../../functions/shard/post.ts';
import { StepObject } from '../../functions/shard/step-object.ts';
import { openState, storeChanges, storeNew } from '../../functions/shard/stored-state.ts';
import { WarmCache } from '../../functions/store/cache.ts';
import { MemoryBucket } from './support/memory-store.ts';

const addressIn = (bucket, shard, cache = new WarmCache(0)) => ({
  env: { store: bucket.storeFor({}), cache },
  run: 'run',
  shard,
});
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
  const address = addressIn(new MemoryBucket(), 0, new WarmCache(2 ** 18));
  const truth = {};
  let at = storeNew(new StepObject(0), {});
  for (let step = 1; step <= 400; step++) {
    const name = 'abc'[below(3)];
    const opened = await openState(address, at, { reads: [...'abc'], writes: [name] });
    const { state } = opened;
    expect(asText(state)).toEqual(asText(truth));
    if (!state[name] || random() < 0.1) state[name] = fresh();
    for (let changes = below(2 ** below(12)); changes > 0; changes--)
      state[name][below(state[name].length)] = values[below(8)];
    truth[name] = state[name].slice();
    const object = new StepObject(step);
    at = storeChanges(object, opened) ?? at;
    await object.write(address);
  }
});

test('a step reads only the arrays that it names, and writes nothing if it changes nothing', async () => {
  const bucket = new MemoryBucket();
  const address = addressIn(bucket, 0);
  const first = new StepObject(0);
  const at = storeNew(first, { large: new Int32Array(1e6).fill(1), small: new Int32Array(1000).fill(2) });
  await first.write(address);
  const opened = await openState(address, at, { reads: [], writes: ['small'] });
  expect(bucket.log.filter(({ method }) => method === 'open').map(({ bytes }) => bytes)).toEqual([at[2], 4000]);
  expect(storeChanges(new StepObject(1), opened)).toBeUndefined();
});

test.each([
  ['in the state', 5, 0],
  ['whole', 5000, 1],
  ['by its table', 50_000, 2],
])('a batch is read %s, and only by its addressees', async (_, words, requests) => {
  const bucket = new MemoryBucket();
  const [outbox, object] = [new Outbox(3), new StepObject(1)];
  outbox.tag = 9;
  for (let word = 0; word < words; word++) for (const shard of [0, 2]) outbox.messages[shard].push(word - shard);
  const { batch, to } = packMessages(object, outbox);
  await object.write(addressIn(bucket, 1));
  const reports = [{ slots: [{}] }, { slots: [{ batch }], to }, { slots: [{}] }];
  const collect = async (shard, tag) => {
    const address = addressIn(bucket, shard);
    const inbox = await collectMail(address, reports, tag);
    return [inbox.map(String), address.env.store.requests.reads];
  };
  expect(await collect(2, 9)).toEqual([[String(outbox.messages[2].view())], requests]);
  expect(await collect(1, 9)).toEqual([[], 0]);
  expect(await collect(2, 8)).toEqual([[], 0]);
});

test('the cache keeps what was used last, within its capacity', async () => {
  const cache = new WarmCache(40);
  const loads = [];
  for (const name of 'abcdaeab') await cache.through(name, async () => new Uint8Array(loads.push(name) && 10));
  expect(loads.join('')).toBe('abcdeb');
});
