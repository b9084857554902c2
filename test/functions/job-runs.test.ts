// What a job may read, when it runs again, and how its answer is made known.
import { EventEmitter, once } from 'node:events';
import { describe, expect, test } from 'vitest';
import { runBatchStep } from '../../functions/batch/steps.ts';
import { uploadId } from '../../functions/upload/identity.ts';
import { graph } from './support/answers.ts';
import { MemoryCloud } from './support/memory-cloud.ts';
import { MemoryBucket } from './support/memory-store.ts';

const KEY = 'instances/job.json';
const PAIRS = 'site,town\nA,x\nB,y\nC,x\nC,y\n';
const costs = (ofC) => `site,cost\nA,1\nB,1\nC,${ofC}\n`;
const job = (fields = {}) =>
  JSON.stringify({ sncCoverJob: 1, input: 'data/pairs.csv', weights: 'data/costs.csv', ...fields });

function cloudWithData() {
  const cloud = new MemoryCloud();
  cloud.bucket.set('data/pairs.csv', PAIRS);
  cloud.bucket.set('data/costs.csv', costs(1));
  return cloud;
}

const resultFiles = (cloud, key = KEY) =>
  [...cloud.bucket.objects.keys()].flatMap((own) => own.split(`results/${key}/`).slice(1)).sort();

describe('a job', () => {
  function cloudWithWarehouse() {
    const cloud = cloudWithData();
    const warehouse = new MemoryBucket('warehouse');
    for (const key of ['open/pairs.csv', 'opened/pairs.csv', 'secret.csv']) warehouse.set(key, PAIRS);
    cloud.bucket.others.set('warehouse', warehouse);
    cloud.dataLocations = ['s3://warehouse/open/'];
    return [cloud, warehouse];
  }

  test.each(['s3://warehouse/open/pairs.csv', 's3://warehouse/open/', 's3://bucket/data/pairs.csv'])(
    'may read %s',
    async (input) => {
      const [cloud] = cloudWithWarehouse();
      await cloud.upload(KEY, job({ input }));
      expect(cloud.json(KEY, 'cover.json')).toEqual(['C']);
    },
  );

  test.each([
    'instances/other.csv',
    'work/queue.json',
    'data/../instances/other.csv',
    '/etc/hostname',
    'data',
    's3://warehouse/secret.csv',
    's3://warehouse/opened/pairs.csv',
    's3://warehouse/open/../secret.csv',
    's3://elsewhere/data/pairs.csv',
  ])('may not name %s, under any key', async (path) => {
    for (const key of ['input', 'weights', 'values', 'places', 'demandFile', 'schema', 'start']) {
      const [cloud, warehouse] = cloudWithWarehouse();
      await cloud.upload(KEY, job({ [key]: path }));
      const message = expect.stringContaining(`found the path "${path}", expected a key under data/ or results/`);
      expect(cloud.json(KEY, 'error.json')).toMatchObject({ code: 'BAD_INPUT', message });
      expect(warehouse.log).toEqual([]);
    }
  });

  test.each([
    [{ sncCoverJob: 2 }, /sncCoverJob.*2.*the version that this release reads/],
    [{ wieghts: 'data/costs.csv' }, /wieghts/],
    [{ cover: 'most' }, /cover.*"most"/],
    [{ input: undefined }, /input/],
  ])('with %j is refused by name', async (fields, message) => {
    const cloud = cloudWithData();
    await cloud.upload(KEY, job(fields));
    expect(cloud.json(KEY, 'error.json').message).toMatch(message);
  });

  test('yields to the metadata of its upload', async () => {
    const cloud = cloudWithData();
    await cloud.upload(KEY, job({ forbidden: ['A'] }), { forbidden: 'C', 'snc-tables': 'csv' });
    expect(cloud.json(KEY, 'cover.json')).toEqual(['A', 'B']);
    expect(resultFiles(cloud)).toContain('chosen.csv');
  });

  test.each([
    ['goes on with the version that it began with', new Map(), ['C']],
    ['starts again, where the bucket keeps no versions', undefined, ['A', 'B']],
  ])('whose data is overwritten while it runs %s', async (_, versions, cover) => {
    const cloud = new MemoryCloud();
    cloud.bucket.versions = versions;
    cloud.bucket.set('data/pairs.csv', PAIRS);
    cloud.bucket.set('data/costs.csv', costs(1));
    cloud.intercept = ({ name, handle, event, env }) => {
      if (name === 'shard') cloud.bucket.set('data/costs.csv', costs(5));
      return handle(event, env);
    };
    await cloud.upload(KEY, job({ shards: 2 }));
    expect(cloud.json(KEY, 'cover.json')).toEqual(cover);
  });

  test('keeps its last result, tables too, when it fails, and loses tables that it no longer asks for', async () => {
    const cloud = cloudWithData();
    await cloud.upload(KEY, job({ tables: 'csv,parquet' }));
    const files = resultFiles(cloud);
    await cloud.upload(KEY, job({ weights: 'data/none.csv' }));
    expect(resultFiles(cloud)).toEqual([...files, 'error.json'].sort());
    await cloud.upload(KEY, job());
    expect(resultFiles(cloud)).toEqual(['certificate.f64', 'cover.json', 'report.html', 'result.json']);
  });

  test('under batch/ runs again when its data has changed, and only then', async () => {
    const [cloud, key] = [cloudWithData(), 'batch/job.json'];
    cloud.bucket.set(key, job({ start: `results/${key}/` }));
    const world = { store: cloud.bucket.storeFor('batch'), dataLocations: [], isRunning: async () => false };
    async function runBatch() {
      const startedAt = new Date().toISOString();
      const { next, batch } = await runBatchStep(world, { step: 'plan', execution: startedAt, startedAt, input: {} });
      if (next !== 'solve') return 'nothing';
      for (const own of (await runBatchStep(world, { step: 'page', batch })).keys) await cloud.start({ key: own });
      await runBatchStep(world, { step: 'summarize', batch });
      const [header, row] = String(cloud.bucket.bytes('results/batch-summary.csv')).split('\n');
      expect(header).toMatch(/,seconds,estimatedUsd,notes$/);
      expect(row).toMatch(/,[\d.]+,0\.\d+,\d*$/);
      return cloud.json(key, 'error.json')?.code ?? cloud.json(key, 'cover.json').join();
    }
    const outcomes = [];
    for (const ofC of [1, 1, 5, 5, 'much', 'much', 5, 2]) {
      cloud.bucket.set('data/costs.csv', costs(ofC));
      outcomes.push(await runBatch());
    }
    // At equal weight the start stands.
    expect(outcomes).toEqual(['C', 'nothing', 'A,B', 'nothing', 'BAD_INPUT', 'nothing', 'A,B', 'A,B']);
  });
});

describe('an upload', () => {
  test('of _SUCCESS gets an error that explains jobs, and one of a part a note', async () => {
    const cloud = new MemoryCloud();
    await cloud.upload('instances/day/_SUCCESS', '');
    await cloud.upload('instances/day/part-00000.csv', PAIRS);
    expect(cloud.json('instances/day/_SUCCESS', 'error.json').message).toMatch(/data\/.*sncCoverJob/);
    expect(cloud.json('instances/day/part-00000.csv', 'result.json').notes).toEqual([
      expect.stringMatching(/part.*sncCoverJob/),
    ]);
  });

  test.each([
    [{ start: 'results/instances/a/' }, /start is not used: only a job/],
    [{ strict: 'true' }, /strict is not used: the option is snc-strict/],
    [{ 'snc-colour': 'red' }, /snc-colour is not used/],
  ])('with the metadata %j gets a note', async (metadata, note) => {
    const cloud = new MemoryCloud();
    await cloud.upload(KEY, PAIRS, { ...metadata, owner: 'us' });
    expect(cloud.json(KEY, 'result.json').notes).toEqual([expect.stringMatching(note)]);
  });
});

describe('an event', () => {
  const named = (cloud) => ({ key: KEY, upload: uploadId(KEY, cloud.bucket.objects.get(KEY)), execution: '0' });
  const place = { bucket: 'bucket', results: `results/${KEY}/` };
  const spent = { seconds: expect.any(Number), estimatedUsd: expect.any(Number) };

  test.each([1, 2])('tells once of a result from %i shard(s), which names the same upload', async (shards) => {
    const cloud = cloudWithData();
    await cloud.upload(KEY, job({ shards, tables: 'csv' }));
    await cloud.start({ key: KEY });
    const answer = { status: 'optimal', weight: 1, tables: ['chosen.csv', 'assignments.csv'], notes: 0 };
    expect(cloud.events).toMatchObject([
      { type: 'Set Cover Solved', detail: { ...place, ...named(cloud), ...answer, ...spent } },
    ]);
    expect(cloud.json(KEY, 'result.json').cloud).toMatchObject(named(cloud));
  });

  test('tells once of bad input', async () => {
    const cloud = new MemoryCloud();
    await cloud.upload(KEY, 'p td 3 1\n1 x\n');
    await cloud.start({ key: KEY, wait: true });
    const error = cloud.json(KEY, 'error.json');
    expect(error).toMatchObject({ code: 'BAD_INPUT', ...spent });
    expect(cloud.events).toEqual([{ type: 'Set Cover Failed', detail: { ...place, ...named(cloud), ...error } }]);
  });

  test.each([1, 2])('that could not be sent at first is sent on the next try, with %i shard(s)', async (shards) => {
    const cloud = cloudWithData();
    const refusing = () => Promise.reject(new Error('throttled'));
    cloud.intercept = ({ handle, event, env }) =>
      handle(event, event.retries > 0 ? env : { ...env, announce: refusing });
    expect((await cloud.upload(KEY, job({ shards }))).status).toBe('SUCCEEDED');
    expect(cloud.events).toMatchObject([{ type: 'Set Cover Solved' }]);
  });
});

describe('an execution that waits', () => {
  /** Starts the solve of today's upload, and holds it at its first shard until some execution waits. */
  async function whileSolving(today, metadata = {}) {
    const cloud = new MemoryCloud();
    await cloud.upload(KEY, graph(5, 6));
    const gate = new EventEmitter();
    const opened = once(gate, 'open');
    cloud.intercept = async ({ name, handle, event, env }) => {
      if (name === 'shard') gate.emit('reached');
      if (name === 'shard') await opened;
      return handle(event, env);
    };
    const solving = cloud.upload(KEY, today, { shards: '2', refine: 'false', epsilon: '0.45', ...metadata });
    await once(gate, 'reached');
    cloud.wait = () => {
      gate.emit('open');
      return solving;
    };
    return cloud;
  }

  test("ends only with the answer to today's upload, where one that does not ends at once", async () => {
    const cloud = await whileSolving(graph(8, 12));
    expect((await cloud.start({ key: KEY })).output.outcome).toBe('duplicate');
    expect(cloud.json(KEY, 'result.json').instance.elements).toBe(6);
    expect((await cloud.start({ key: KEY, wait: true })).output).toEqual({ outcome: 'solved', key: KEY });
    expect(cloud.json(KEY, 'result.json').instance.elements).toBe(12);
  });

  test('fails if that solve does, or if there is no upload', async () => {
    const cloud = await whileSolving('p td 3 3\n1 2\n2 3\n1 3\n', { tau: '1' });
    expect(await cloud.start({ key: KEY, wait: true })).toMatchObject({ status: 'FAILED', error: 'BadInput' });
    expect(await cloud.start({ key: 'instances/none', wait: true })).toMatchObject({
      status: 'FAILED',
      cause: expect.stringContaining('no upload'),
    });
  });

  test('solves an upload that nothing else has started', async () => {
    const cloud = cloudWithData();
    cloud.bucket.set(KEY, job());
    expect((await cloud.start({ key: KEY, wait: true })).output.outcome).toBe('solved');
  });
});
