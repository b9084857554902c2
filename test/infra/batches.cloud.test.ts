import { HeadObjectCommand } from '@aws-sdk/client-s3';
import {
  DescribeExecutionCommand,
  ListStateMachinesCommand,
  paginateListExecutions,
  StartExecutionCommand,
} from '@aws-sdk/client-sfn';
import { parse } from 'csv-parse/sync';
import pMap from 'p-map';
import { expect, test } from 'vitest';
import { pageKey, REPLIES, SUMMARY_KEY } from '../../functions/batch/keys.ts';
import { listFiles } from '../../functions/batch/listing.ts';
import { S3Store } from '../../functions/store/s3.ts';
import { root, startCli } from '../support/cli.ts';
import { cloud } from '../support/cloud.ts';

const store = new S3Store(cloud.s3, cloud.bucket);
const FOLDER = 'batch/hundred/';
const BROKEN = {
  7: '{"sets": [',
  42: 'p td 3 1\n1 x\n',
  99: '{"sets": [{"id": "A", "elements": []}], "universe": ["x"]}',
};
const keyOf = (index) => `${FOLDER}${String(index).padStart(3, '0')} é+%.txt`;
const weighing = (weight) => JSON.stringify({ sets: [{ id: 'A', weight, elements: ['x'] }] });

const rowsOf = (table = '') => parse(table, { columns: true, bom: true }).filter((row) => row.file.startsWith(FOLDER));
const runBatch = () => startCli(root, `cloud batch --wait --bucket ${cloud.bucket}`).ended;

/** The key of each solve that was started for a file under `prefix`. */
async function solvesUnder(prefix) {
  const keys = [];
  for await (const page of paginateListExecutions({ client: cloud.sfn }, { stateMachineArn: cloud.stateMachineArn })) {
    for (const { executionArn } of page.executions) {
      keys.push(JSON.parse((await cloud.sfn.send(new DescribeExecutionCommand({ executionArn }))).input).key);
    }
  }
  return keys.filter((key) => key?.startsWith(prefix)).sort();
}

const indices = Array.from({ length: 100 }, (_, index) => index);

test('the schedule solves 100 files, three of them broken; later batches do only what has changed', async () => {
  await pMap(indices, (index) => cloud.upload(keyOf(index), BROKEN[index] ?? weighing(index + 1)), { concurrency: 8 });
  const rows = await cloud.until(async () => {
    const answered = rowsOf(await cloud.text(SUMMARY_KEY)).filter((row) => row.status !== 'waiting');
    return answered.length === 100 && answered;
  });
  expect(rows.map((row) => row.weight)).toEqual(indices.map((index) => (BROKEN[index] ? '' : String(index + 1))));
  expect(rows.flatMap((row) => row.errorCode || [])).toEqual(['BAD_INPUT', 'BAD_INPUT', 'NO_COVER']);
  const results = await listFiles(store, `results/${FOLDER}`);
  expect(results.filter((key) => key.endsWith('/result.json'))).toHaveLength(97);
  expect(results.filter((key) => key.endsWith('/error.json'))).toHaveLength(3);

  const writtenAt = async () =>
    (await cloud.s3.send(new HeadObjectCommand({ Bucket: cloud.bucket, Key: SUMMARY_KEY }))).LastModified;
  const before = await writtenAt();
  const idle = await runBatch();
  expect(idle).toMatchObject({ status: 0, stderr: expect.stringContaining(' 0 new or changed') });
  expect(rowsOf(idle.stdout)).toEqual(rows);
  expect(await writtenAt()).toEqual(before);

  await cloud.upload(keyOf(7), weighing(0.5));
  await cloud.upload(keyOf(8), weighing(9), { seed: '2' });
  for (const { status, stdout } of await Promise.all([runBatch(), runBatch()])) {
    expect(status).toBe(0);
    expect(rowsOf(stdout)[7]).toMatchObject({ status: 'optimal', weight: '0.5', errorCode: '' });
  }
  expect(await solvesUnder(FOLDER)).toEqual([...indices, 7, 8].map(keyOf).sort());
});

test('a batch of several pages continues in new executions', async () => {
  const { stateMachines } = await cloud.sfn.send(new ListStateMachinesCommand());
  const { stateMachineArn } = stateMachines.find(({ name }) => name.startsWith('SncCover-Solver-Batch'));
  const keys = ['batch/paged/a', 'batch/paged/b', 'batch/paged/c'];
  await pMap(keys, (key, page) => cloud.upload(pageKey('paged', page), JSON.stringify([key])));
  const batch = { execution: 'paged', request: 'paged', queued: 3, handedOut: 0, page: 0 };
  await cloud.sfn.send(new StartExecutionCommand({ stateMachineArn, input: JSON.stringify({ batch }) }));
  await cloud.until(async () => (await cloud.text(`${REPLIES}paged`))?.includes('"done"'), 60_000);
  expect(await solvesUnder('batch/paged/')).toEqual(keys);
});

test("a listing goes on past S3's thousand keys, and leaves out folders", async () => {
  const keys = Array.from({ length: 1001 }, (_, index) => `work/listing/${1000 + index}`);
  await pMap([...keys, 'work/listing/folder/'], (key) => cloud.upload(key, key), { concurrency: 8 });
  expect(await listFiles(store, 'work/listing/')).toEqual(keys);
});
