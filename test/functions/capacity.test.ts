import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { askForTurn } from '../../functions/capacity/queue.ts';
import { QUEUE_KEY } from '../../functions/keys.ts';
import { graph, localAnswer } from './support/answers.ts';
import { failure } from './support/interpreter.ts';
import { MemoryCloud } from './support/memory-cloud.ts';
import { MemoryBucket } from './support/memory-store.ts';
import { Quota, throttled } from './support/quota.ts';

const KEY = 'instances/x';
const quick = { epsilon: '0.45', refine: 'false', tau: '2' };
const longestHistory = (cloud) => Math.max(...cloud.executions.map(({ events }) => events));

/** A search holds its Lambda for as long as any does. */
const secondsOf = ({ name }, { output }) => (name === 'start' && output?.key.includes('search') ? 780 : 0.2);

test('forty uploads at once, under a quota of 10, all end solved', async () => {
  const cloud = new MemoryCloud({ concurrency: 10 });
  const quota = new Quota(cloud, 10, secondsOf);
  const kinds = [
    ['search', { 'time-limit': '600' }],
    ['unannounced-search', {}],
    ['sharded', { ...quick, shards: '12' }],
    ['narrow', { ...quick, shards: '3' }],
  ];
  const uploads = Array.from({ length: 40 }, (_, index) => {
    const [kind, metadata] = kinds[index % kinds.length];
    return [`instances/${kind}-${index}`, graph(8, 12, index, 2), metadata];
  });
  const ended = await quota.during(Promise.all(uploads.map((upload) => cloud.upload(...upload))));
  expect(ended.map(({ output, cause }) => output?.outcome ?? cause)).toEqual(Array(40).fill('solved'));
  for (const [key, body, metadata] of uploads.filter(([, , { shards }]) => shards)) {
    expect(await cloud.answer(key)).toEqual(await localAnswer(body, metadata));
  }
  expect(quota.throttles.start).toBeGreaterThanOrEqual(30);
  expect(longestHistory(cloud)).toBeLessThan(25_000);
});

test('sharded solves take turns, and their time limits start with their turns', async () => {
  const cloud = new MemoryCloud({ concurrency: 10 });
  const quota = new Quota(cloud, 20, ({ name }) => (name === 'shard' ? 100 : 5));
  const metered = cloud.intercept;
  const steps = [];
  cloud.intercept = (call) => {
    const { job } = call.event.state;
    if (call.name === 'shard' && steps.at(-1)?.key !== job.key) steps.push({ ...job, now: Date.now() });
    return metered(call);
  };
  const keys = ['a', 'b', 'c'].map((name) => `instances/${name}`);
  await quota.during(Promise.all(keys.map((key) => cloud.upload(key, graph(8, 12), { ...quick, shards: '8' }))));
  expect(steps.map(({ key }) => key)).toEqual(keys);
  expect(steps[2].now - steps[0].now).toBeGreaterThan(200_000);
  for (const { now, startedAt } of steps) expect(now - startedAt).toBeLessThan(30_000);
});

test.each([
  ['start', '1'],
  ['shard', '3'],
  ['publish', '3'],
])('a day without capacity for %s is no fault', async (starved, shards) => {
  const cloud = new MemoryCloud({ concurrency: 10 });
  const quota = new Quota(cloud, 10, () => 0.2);
  const metered = cloud.intercept;
  cloud.intercept = (call) => {
    if (call.name === starved || quota.taken >= 100) quota.taken = quota.now < 86_400 ? 100 : 0;
    return metered(call);
  };
  const { output, cause } = await quota.during(cloud.upload(KEY, graph(8, 12), { ...quick, shards }));
  expect(output?.outcome, cause).toBe('solved');
  expect(quota.now).toBeGreaterThan(86_400);
  expect(await cloud.answer(KEY)).toEqual(await localAnswer(graph(8, 12), quick));
});

test('a Map of Maps that stays throttled runs again, narrower, until it fits what other work leaves', async () => {
  const cloud = new MemoryCloud({ concurrency: 50 });
  const quota = new Quota(cloud, 3, () => 20);
  const { output, cause } = await quota.during(cloud.upload(KEY, graph(4, 3, 1, 1), { ...quick, shards: '42' }));
  expect(output?.outcome, cause).toBe('solved');
  expect(JSON.parse(cloud.bucket.bytes(QUEUE_KEY))[0].lambdas).toBeLessThanOrEqual(6);
});

test.each([
  [40, 30, 6],
  [400, 5, 4],
  [1000, 5, 2],
])('%i shards, each throttled %i times in each of %i Maps, keep under 25,000 events', async (shards, times, maps) => {
  const cloud = new MemoryCloud();
  const healthy = cloud.intercept;
  cloud.intercept = (call) => {
    const { index, round } = call.event.state;
    if (index === undefined) return healthy(call);
    if (call.event.retries < times) throw throttled();
    if (round.cursor.step === maps) throw failure('Runtime.OutOfMemory', 'enough has been seen');
    return healthy(call);
  };
  await cloud.upload(KEY, gzipSync(graph(20, 30)), { ...quick, shards: String(shards) });
  expect(cloud.executions.length).toBeGreaterThan(1);
  expect(longestHistory(cloud)).toSatisfy((events) => events > 10_000 && events < 25_000);
});

describe('the queue', () => {
  function queueOf(quota) {
    const bucket = new MemoryBucket();
    const ended = new Set();
    const account = { quota: async () => quota, isRunning: async (execution) => !ended.has(execution) };
    const runs = async (execution, lambdas) =>
      (await askForTurn(bucket.storeFor({}), account, { execution, lambdas })) === undefined;
    return { bucket, ended, runs };
  }

  test('lets no small solve pass a large one that came first', async () => {
    const { ended, runs } = queueOf(10);
    expect([await runs('a', 6), await runs('b', 10), await runs('c', 1)]).toEqual([true, false, false]);
    ended.add('a');
    expect([await runs('c', 1), await runs('b', 10), await runs('c', 1)]).toEqual([false, true, false]);
  });

  test('passes over a solve that was aborted while it waited', async () => {
    const { ended, runs } = queueOf(10);
    for (const execution of 'abc') await runs(execution, 10);
    ended.add('a').add('b');
    expect(await runs('c', 10)).toBe(true);
  });

  test('does not deadlock on two solves that both need more', async () => {
    const { runs } = queueOf(10);
    for (const execution of 'ab') expect(await runs(execution, 1)).toBe(true);
    expect([await runs('a', 10), await runs('b', 10), await runs('a', 10)]).toEqual([false, false, true]);
  });

  test('admits no more than the quota of those that ask at once, and forgets those that have ended', async () => {
    const { bucket, ended, runs } = queueOf(10);
    const names = [...'abcdefgh'];
    expect((await Promise.all(names.map((name) => runs(name, 4)))).filter(Boolean)).toHaveLength(2);
    for (const name of names) ended.add(name);
    for (let later = 0; later < 20; later++) {
      await runs(String(later), 1);
      ended.add(String(later));
    }
    expect(JSON.parse(bucket.bytes(QUEUE_KEY))).toHaveLength(1);
  });
});
