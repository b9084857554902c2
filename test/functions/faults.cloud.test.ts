import { cpSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { CreateBucketCommand } from '@aws-sdk/client-s3';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { deployApp } from '../../infra/local/deploy.ts';
import { bundle, root } from '../../scripts/bundle.mjs';
import { cloud } from '../support/cloud.ts';
import { graph, localAnswer, storedAnswer } from './support/answers.ts';
import { execute, executionsOf } from './support/executions.ts';
import { HANDLERS } from './support/handlers.ts';

const bucket = 'faulty-pipeline';
const folder = mkdtempSync(join(tmpdir(), 'snc-cover-faulty-'));
const bytes = (key) => cloud.bytes(key, bucket);
let machine = '';

beforeAll(async () => {
  const names = Object.keys(HANDLERS);
  await bundle({
    entryPoints: [{ in: 'test/functions/support/faulty-lambda.ts', out: 'all/index' }],
    outdir: folder,
    outExtension: { '.js': '.mjs' },
    mainFields: ['module', 'main'],
  });
  for (const name of names) cpSync(join(folder, 'all'), join(folder, name), { recursive: true });
  await cloud.s3.send(new CreateBucketCommand({ Bucket: bucket }));
  const app = [
    process.execPath,
    join(root, 'node_modules/tsx/dist/cli.mjs'),
    join(root, 'test/functions/support/faulty-app.ts'),
  ];
  machine = (await deployApp(cloud.endpoint, app, { bucket, bundles: `${pathToFileURL(folder)}/` })).StateMachineArn;
});
afterAll(() => rmSync(folder, { recursive: true }));

async function solve(key, body, metadata) {
  await cloud.upload(key, body, metadata, bucket);
  return execute(machine, { key });
}

test('a run crosses several continuations and keeps its answer', async () => {
  const [key, body, metadata] = ['instances/long', graph(30, 80), { shards: '2' }];
  const before = (await executionsOf(machine)).length;
  const { output } = await solve(key, body, metadata);
  expect(JSON.parse(output)).toEqual({ outcome: 'solved', key });
  expect((await executionsOf(machine)).length - before).toBeGreaterThan(3);
  expect(await storedAnswer(bytes, key)).toEqual(await localAnswer(body, metadata));
});

test('a failure in a continuation fails the first execution, and leaves one error.json', async () => {
  const triangle = 'p td 3 3\n1 2\n2 3\n1 3\n';
  const { status, error, cause } = await solve('instances/triangle', triangle, { shards: '4', tau: '1' });
  expect([status, error], cause).toEqual(['FAILED', 'BadInput']);
  expect((await executionsOf(machine)).filter((each) => each.status === 'FAILED').length).toBeGreaterThan(1);
  expect(JSON.parse(await bytes('results/instances/triangle/error.json')).message).toContain('not 1-SNC');
});

test.concurrent.each([1, 2, 3])(
  'steps that are repeated, killed and cut off change nothing (seed %i)',
  async (seed) => {
    const [key, body] = [`instances/faulty-${seed}`, graph(12, 25, seed)];
    const metadata = { shards: String(seed), epsilon: '0.45', refine: String(seed !== 3) };
    expect((await solve(key, body, metadata)).status).toBe('SUCCEEDED');
    expect(await storedAnswer(bytes, key)).toEqual(await localAnswer(body, metadata));
  },
);
