import { expect, test } from 'vitest';
import { cloud } from '../support/cloud.ts';
import { graph, localAnswer, railFile, storedAnswer } from './support/answers.ts';
import { execute } from './support/executions.ts';
import { resultKey } from './support/keys.ts';

const json = async (key, file) => JSON.parse((await cloud.text(resultKey(key, file))) ?? 'null');

/** Fails at once, with its message, on an `error.json`. */
async function resultOf(key, accepts = () => true) {
  const { code, message, ...result } = await cloud.until(async () => {
    const summary = await json(key, 'result.json');
    return summary && accepts(summary) ? summary : json(key, 'error.json');
  });
  expect(message, code).toBeUndefined();
  return result;
}

async function solvedAsLocally(key, body, metadata) {
  await cloud.upload(key, body, metadata);
  const result = await resultOf(key);
  expect(await storedAnswer(cloud.bytes, key)).toEqual(await localAnswer(body, metadata));
  return result;
}

test.each([
  ['a graph, refined', graph(60, 200), { shards: '3', epsilon: '0.3' }],
  [
    'mail too large for the state',
    railFile(2000, 12_000),
    { shards: '2', epsilon: '0.45', refine: 'false', format: 'rail' },
  ],
  [
    'JSON',
    JSON.stringify({ sets: [...'abcde'].map((id, i) => ({ id, elements: [i, (i + 1) % 5] })), required: ['b'] }),
    { shards: '2' },
  ],
])('shards give the answer of one process: %s', async (name, body, metadata) => {
  const { cloud: bill, rounds } = await solvedAsLocally(`instances/pipeline/${name}`, body, metadata);
  expect(bill.shards).toBe(Number(metadata.shards));
  expect(bill.invocations).toBeGreaterThan(2 * rounds.forward * bill.shards);
  expect(Math.min(bill.s3Reads, bill.s3Writes, bill.gbSeconds, bill.estimatedUsd)).toBeGreaterThan(0);
});

test('a Lambda has HiGHS for a problem with rules', async () => {
  const body = JSON.stringify({ sets: [['x', 'y'], ['y', 'z'], ['z', 'x'], { weight: 5, elements: ['z'] }] });
  const result = await solvedAsLocally('instances/pipeline/rules', body, { 'snc-exact': 'true' });
  expect(result).toMatchObject({ version: 3, weight: 6, highs: { status: 'optimal' } });
});

test('an empty cover and an empty certificate are published', async () => {
  await solvedAsLocally('instances/pipeline/empty', 'p td 3 0\n', {});
});

test('a run on more shards than one Map holds works', async () => {
  const matching = Array.from({ length: 70 }, (_, edge) => `${2 * edge + 1} ${2 * edge + 2}\n`);
  const body = `p td 140 70\n${matching.join('')}`;
  await solvedAsLocally('instances/pipeline/wide', body, { shards: '34', refine: 'false', tau: '2' });
});

test('keys with spaces, signs, accents and 900 characters work', async () => {
  const names = ['a b', 'a+b', 'a%20b', '100%', 'café ü', 'n'.repeat(900)];
  for (const [seed, name] of names.entries()) {
    const { cloud: bill } = await solvedAsLocally(`instances/pipeline/${name}`, graph(8, 10 + seed, seed), {});
    expect(bill.invocations).toBe(1);
  }
});

test('the newest upload wins, and a repeated start solves nothing', async () => {
  const [key, newest] = ['instances/pipeline/overwritten', graph(9, 14)];
  await cloud.upload(key, graph(60, 200), { shards: '2' });
  await cloud.upload(key, newest);
  const result = await resultOf(key, ({ instance }) => instance.elements === 14);
  const again = await execute(cloud.stateMachineArn, { key });
  expect(JSON.parse(again.output).outcome).toBe('duplicate');
  expect(await json(key, 'result.json')).toEqual(result);
  expect(await storedAnswer(cloud.bytes, key)).toEqual(await localAnswer(newest));
});

test('bad metadata gets error.json and leaves the earlier result, and a later success removes it', async () => {
  const [key, body] = ['instances/pipeline/options', graph(9, 14)];
  const first = await solvedAsLocally(key, body, {});
  await cloud.upload(key, body, { epsilon: 'tiny' });
  const error = await cloud.until(() => json(key, 'error.json'));
  expect(error).toMatchObject({ code: 'BAD_OPTION', message: expect.stringContaining('epsilon: found "tiny"') });
  expect(await json(key, 'result.json')).toEqual(first);

  await cloud.upload(key, body, { epsilon: '0.2' });
  await cloud.until(async () => (await json(key, 'result.json'))?.guarantee === 3.2);
  expect(await json(key, 'error.json')).toBeNull();
});
