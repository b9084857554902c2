import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { DeleteObjectCommand, HeadObjectCommand } from '@aws-sdk/client-s3';
import { expect, test } from 'vitest';
import { runCli, scratchFolder, unprovableSystem } from '../../support/cli.ts';
import { cloud } from '../../support/cloud.ts';

const TINY = { A: ['x'], B: ['y'], C: ['x', 'y'] };
const inCloud = (folder, line, options) => runCli(folder, `cloud ${line} --bucket ${cloud.bucket}`, options);
const head = (key) => cloud.s3.send(new HeadObjectCommand({ Bucket: cloud.bucket, Key: key }));

test('submit --wait gives what solve gives, and fetch and status find it again', async () => {
  const folder = scratchFolder({ 'cli-same.json': unprovableSystem(20) });
  const options = '--no-refine --seed 5 --epsilon 0.4';
  const local = runCli(folder, `solve cli-same.json ${options}`);
  const submitted = inCloud(folder, `submit cli-same.json ${options} --shards 2 --wait`);
  expect(submitted).toMatchObject({ status: 0, stdout: local.stdout });
  const { Metadata } = await head('instances/cli-same.json');
  expect(Metadata).toEqual({ refine: 'false', seed: '5', epsilon: '0.4', shards: '2', submission: expect.any(String) });

  expect(inCloud(folder, 'fetch cli-same.json --out result')).toMatchObject({ status: 0, stdout: '' });
  expect(runCli(folder, 'verify cli-same.json result').status).toBe(0);
  const result = JSON.parse(readFileSync(join(folder, 'result/result.json')));
  const status = JSON.parse(inCloud(folder, 'status instances/cli-same.json --json').stdout);
  expect(status).toEqual({ key: 'instances/cli-same.json', state: 'solved', result });
  expect(inCloud(folder, 'status').stdout).toMatch(/^instances\/cli-same.json: solved: \d+ sets/m);

  await cloud.s3.send(new DeleteObjectCommand({ Bucket: cloud.bucket, Key: 'instances/cli-same.json' }));
  expect(inCloud(folder, 'fetch cli-same.json').stdout).toBe(local.stdout);
});

test("an earlier upload's result or error is never taken for this one's", () => {
  const folder = scratchFolder();
  const submit = (input, flags = '') => inCloud(folder, `submit - --name cli-é+%/again --wait ${flags}`, { input });
  expect(submit(JSON.stringify(TINY))).toMatchObject({ status: 0, stdout: 'C\n' });
  expect(submit('p td 3 1\n1 x\n')).toMatchObject({ status: 2, stdout: '', stderr: expect.stringContaining('line 2') });
  expect(inCloud(folder, 'fetch cli-é+%/again')).toMatchObject({ status: 2, stdout: '' });
  expect(submit('')).toMatchObject({ status: 2, stderr: expect.stringMatching(/^(.* s: .*\n)*error: .*empty.*\n$/) });
  const uncoverable = JSON.stringify({ sets: [{ id: 'A', elements: ['x'] }], universe: ['x', 'lonely'] });
  expect(submit(uncoverable)).toMatchObject({ status: 3, stderr: expect.stringContaining('lonely') });
  expect(inCloud(folder, 'status cli-é+%/again')).toMatchObject({
    status: 3,
    stdout: expect.stringContaining('failed'),
  });
  expect(submit(JSON.stringify(TINY), '--forbidden C')).toMatchObject({ status: 0, stdout: 'A\nB\n' });
});

test('a second file, or an id that no metadata can hold, goes up as a job', () => {
  const folder = scratchFolder({ 'cli-job.json': { ...TINY, é: ['x'] }, 'w.csv': 'set,weight\nA,1\nB,1\nC,5\né,2\n' });
  expect(inCloud(folder, 'submit cli-job.json --weights w.csv --wait')).toMatchObject({ status: 0, stdout: 'A\nB\n' });
  const required = inCloud(folder, 'submit cli-job.json --required é --forbidden C --wait');
  expect(required).toMatchObject({ status: 0, stdout: 'B\né\n' });
});

test('a large file goes up in parts', async () => {
  const folder = scratchFolder({ 'cli-large.json': JSON.stringify(TINY) + ' '.repeat(17 * 2 ** 20) });
  expect(inCloud(folder, 'submit cli-large.json --wait')).toMatchObject({ status: 0, stdout: 'C\n' });
  expect((await head('instances/cli-large.json')).ETag).toMatch(/-2"$/);
});

test('a stack that is up in this folder needs no flag', () => {
  const folder = scratchFolder({ 'cli-1.json': TINY, 'cli-2.json': TINY });
  mkdirSync(join(folder, '.local'));
  writeFileSync(join(folder, '.local/stack.json'), JSON.stringify({ endpoint: cloud.endpoint, bucket: cloud.bucket }));
  const env = { ...process.env, AWS_PROFILE: 'no-such-profile', AWS_ENDPOINT_URL_S3: 'http://127.0.0.1:1' };
  const submitted = runCli(folder, 'cloud submit cli-1.json cli-2.json', { env });
  expect(submitted).toMatchObject({ status: 0, stdout: 'instances/cli-1.json\ninstances/cli-2.json\n' });
  expect(runCli(folder, 'cloud fetch cli-2.json --wait', { env }).stdout).toBe('C\n');
});

test.each([
  ['submit tiny.json', 2, "name the stack's bucket"],
  ['submit tiny.json --local', 2, 'no local stack'],
  ['submit tiny.json --bucket no-such-bucket', 2, 'there is no bucket no-such-bucket'],
  ['fetch tiny.json --bucket no-such-bucket', 2, 'there is no bucket no-such-bucket'],
  ['fetch never-sent --bucket BUCKET', 2, 'nothing named never-sent'],
  ['submit absent.json --bucket BUCKET', 2, 'absent.json: no such file'],
  ['submit tiny.json ./tiny.json --bucket BUCKET', 2, 'would both be uploaded as instances/tiny.json'],
  ['submit tiny.json --shards 0 --bucket BUCKET', 2, '--shards: found 0'],
  ['submit tiny.json --format nonsense --bucket BUCKET', 2, '--format: found "nonsense"'],
  ['submit tiny.json --weights w.csv --bucket BUCKET', 2, 'w.csv: no such file'],
  ['batch --profile no-such-profile --bucket BUCKET', 2, 'no usable AWS credentials'],
])('cloud %s says what is wrong', (line, status, message) => {
  const ended = runCli(scratchFolder({ 'tiny.json': TINY }), `cloud ${line.replace('BUCKET', cloud.bucket)}`);
  expect(ended).toMatchObject({ status, stdout: '', stderr: expect.stringContaining(message) });
  expect(ended.stderr).not.toMatch(/^\s+at /m);
});
