import { readdirSync, readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { describe, expect, test, vi } from 'vitest';
import { readInstance } from '../../core/formats/read.ts';
import { writeInstance } from '../../core/formats/write/convert.ts';
import { verifyResult } from '../../core/verify/verify.ts';
import { graph, localAnswer, railFile } from './support/answers.ts';
import { MemoryCloud } from './support/memory-cloud.ts';

const KEY = 'instances/x';
const examples = new URL('../../examples/', import.meta.url);

async function solved(body, metadata, options = {}) {
  const cloud = new MemoryCloud(options);
  const execution = await cloud.upload(KEY, body, metadata);
  expect(execution.cause ?? execution.output).toEqual({ outcome: 'solved', key: KEY });
  return { cloud, entered: execution.entered, result: cloud.json(KEY, 'result.json') };
}

async function solvedAsLocally(body, metadata, options = {}) {
  const run = await solved(body, metadata, options);
  expect(await run.cloud.answer(KEY)).toEqual(await localAnswer(body, metadata));
  return run;
}

const converted = async (body, format) =>
  Buffer.concat(
    [...(await writeInstance(await readInstance(Buffer.from(body)), format))].map((chunk) => Buffer.from(chunk)),
  );

const named = JSON.stringify({ é: ['x', 'y'], '007': ['y', 'z'], 'a"b': ['z', 'w'], D: ['w', 'x'] });
const SPLIT = {
  dimacs: [graph(40, 120)],
  'wide weights': [graph(30, 60).replace(/^n (\d+) (\d)/gm, (_, v, w) => `n ${v} 1.5e${3 * w - 12}`)],
  'dominating set': [graph(30, 40), { problem: 'dominating-set' }],
  rail: [railFile(20, 90), { format: 'rail' }],
  'hitting set': ['c a comment\r\np hs 5 4\r\n1 2\r\n2 3 3\r\nc another\r\n4\r\n1 3 5'],
  metis: ['4 3 10\n2 2\n1 1 3\n5 2 4\n1 3\n', { format: 'metis' }],
  'no edges': ['p td 3 0\n'],
  binary: [await converted(named, 'binary')],
};
const STREAMED = {
  gzip: [gzipSync(graph(20, 50))],
  'required and forbidden': [graph(20, 30, 5), { required: '1, 2', forbidden: '7' }],
  'a rail file whose sets run over lines': ['3 2\n1 2\n1\n2\n2 2\n2\n3\n', { format: 'rail' }],
  'a given tau': [JSON.stringify({ A: [1, 2], B: [2, 3], C: [3, 4], D: [1, 2, 3] }), { tau: '2' }],
};

describe.each(['true', 'false'])('with refine %s, shards give the answer of one process', (refine) => {
  test.each(Object.entries(SPLIT))('%s, read by range', async (_, [body, metadata]) => {
    for (const shards of ['3', '16']) {
      const { entered } = await solvedAsLocally(body, { ...metadata, refine, shards, epsilon: '0.3' });
      expect(entered['Claim and ingest']).toBe(1);
      expect(entered.Ingest).toBe(1);
    }
  });

  test.each(Object.entries(STREAMED))('%s, read by one Lambda', async (_, [body, metadata]) => {
    const { entered } = await solvedAsLocally(body, { ...metadata, refine, shards: '4', seed: '7' });
    expect(entered['Forward epoch round: shard']).toBe(4 * entered['Forward epoch round']);
  });

  test.each(readdirSync(examples).filter((name) => /\.(json|info)$/.test(name)))('examples/%s', async (name) => {
    await solvedAsLocally(readFileSync(new URL(name, examples)), { refine, shards: '2' });
  });
});

test('with search false, shards give the answer of one process', async () => {
  const { result } = await solvedAsLocally(graph(60, 200), { search: 'false', shards: '3' });
  expect(result.refinement).toBe('rounds');
});

describe('without shards', () => {
  test('a small instance takes one invocation', async () => {
    const { cloud, result } = await solvedAsLocally(graph(40, 120), {});
    expect(cloud.calls).toHaveLength(1);
    expect(result.cloud).toMatchObject({ shards: 1, invocations: 1 });
  });

  // Of 129 MB, one is left for work: 10,000 pairs, or 128 KiB of text.
  const small = { memoryMb: 129 };
  const large = graph(3000, 15_000);

  test('one that fits no Lambda is sharded, finishes its epoch in one, and is published as a stream', async () => {
    const { cloud, entered, result } = await solvedAsLocally(large, { refine: 'false' }, small);
    expect(result.cloud.shards).toBeGreaterThan(4);
    expect(entered['Forward epoch round']).toBeLessThan(2 * result.rounds.forward);
    const inputReads = cloud.bucket.log.filter(
      ({ method, key, caller }) => method === 'open' && key === KEY && caller.name !== 'start',
    );
    expect(Math.max(...inputReads.map(({ bytes }) => bytes))).toBeLessThan(large.length / 2);
  });

  test('where no Lambda can search, the answer is that of --no-search', async () => {
    const { cloud, result, entered } = await solved(await converted(large, 'binary'), {}, small);
    expect(result.refinement).toBe('rounds');
    expect(entered['Refinement round']).toBeGreaterThan(0);
    expect(await cloud.answer(KEY)).toEqual(await localAnswer(large, { search: 'false' }));
    expect(result.weight).toBeLessThan((await localAnswer(large, { gap: '1' })).summary.weight);
  });

  test('where sets far outnumber elements, one Lambda searches a core of them', async () => {
    const crews = railFile(300, 6000).replace(/^0\.\d/gm, '1.1');
    const { cloud, result } = await solved(crews, { format: 'rail' }, small);
    const { summary: rounds } = await localAnswer(crews, { format: 'rail', search: 'false' });
    expect([result.refinement, result.cloud.shards > 1]).toEqual(['search', true]);
    expect(result.weight).toBeLessThan(rounds.weight);
    expect(result.lowerBound).toBeGreaterThanOrEqual(rounds.lowerBound);
    const { summary, cover, certificate } = await cloud.answer(KEY);
    const y = new Float64Array(new Uint8Array(Buffer.from(certificate, 'base64')).buffer);
    const instance = await readInstance(Buffer.from(crews), { format: 'rail' });
    expect(verifyResult(instance, { summary, cover, certificate: y }).problems).toEqual([]);
  });
});

describe('a time limit', () => {
  const hard = railFile(150, 1500);

  test('is spent in workers', async () => {
    const { entered, result } = await solved(hard, { shards: '3', 'time-limit': '2', epsilon: '0.4' });
    expect(entered['Refine: worker']).toBe(3);
    expect(result.refinement).toBe('search');
    expect(result.weight).toBeLessThan((await localAnswer(hard, { gap: '1', epsilon: '0.4' })).summary.weight);
  });

  test("longer than a Lambda's life is spent in segments", async () => {
    const cloud = new MemoryCloud({ concurrency: 1 });
    const realNow = Date.now;
    let skipped = 0;
    cloud.intercept = async ({ name, index, handle, event, env }) => {
      if (name !== 'refine') return handle(event, env);
      // Each worker lives through the same ten minutes, at 10 s for each look at the clock.
      if (index > 0) skipped -= cloud.lastLeg;
      const before = skipped;
      vi.spyOn(Date, 'now').mockImplementation(() => {
        skipped += 10_000;
        return realNow() + skipped;
      });
      const report = await handle(event, env).finally(vi.restoreAllMocks);
      cloud.lastLeg = skipped - before;
      expect(cloud.lastLeg).toBeLessThan(900_000);
      return report;
    };
    const { entered, status } = await cloud.upload(KEY, hard, { 'time-limit': '1700', epsilon: '0.4' });
    expect([status, entered.Refine]).toEqual(['SUCCEEDED', 3]);
    expect(cloud.json(KEY, 'result.json').refinement).toBe('search');
  });
});
