// Two days of docs/nightly-job.md on an emulator. The process's AWS settings must name that already.
import { join } from 'node:path';
import { PutObjectCommand, S3Client } from '@aws-sdk/client-s3';
import { DescribeExecutionCommand, SFNClient, StartExecutionCommand } from '@aws-sdk/client-sfn';
import { DeleteMessageCommand, ReceiveMessageCommand, SQSClient } from '@aws-sdk/client-sqs';
import { expect, vi } from 'vitest';
import { exportDay, jobFor, proofInSql } from '../../bench/support/warehouse.ts';
import { deployApp } from '../../infra/local/deploy.ts';
import { filesIn } from '../functions/support/jobs.ts';
import { root, runCli, scratchFolder } from '../support/cli.ts';

const APP = [process.execPath, join(root, 'node_modules/tsx/dist/cli.mjs'), join(root, 'test/infra/nightly-app.ts')];
const PATIENCE = { timeout: 240_000, interval: 500 };

/** Returns each day's `result.json`. `options` go into both jobs. */
export async function runTwoNights(endpoint, pairs, options = {}) {
  const { bucket, exports, machine, queue: QueueUrl } = await deployApp(endpoint, APP);
  const [s3, sfn, sqs] = [
    new S3Client({ forcePathStyle: true }),
    new SFNClient(),
    new SQSClient({ useQueueUrlAsEndpoint: false }),
  ];
  const put = (Bucket, Key, Body) => s3.send(new PutObjectCommand({ Bucket, Key, Body }));

  async function nextEvent() {
    const receive = async () => (await sqs.send(new ReceiveMessageCommand({ QueueUrl }))).Messages?.[0];
    const { Body, ReceiptHandle } = await vi.waitUntil(receive, PATIENCE);
    await sqs.send(new DeleteMessageCommand({ QueueUrl, ReceiptHandle }));
    return JSON.parse(Body);
  }

  async function awaitAnswer(key) {
    const input = JSON.stringify({ key, wait: true });
    const { executionArn } = await sfn.send(new StartExecutionCommand({ stateMachineArn: machine, input }));
    const ending = async () => {
      const { status } = await sfn.send(new DescribeExecutionCommand({ executionArn }));
      return status !== 'RUNNING' && status;
    };
    return vi.waitUntil(ending, PATIENCE);
  }

  async function night(day, [dataBucket, prefix], fields) {
    const [folder, key] = [scratchFolder(), `instances/day${day}.json`];
    await exportDay(folder, { pairs, parts: 5, day, isSorted: true });
    for (const [path, bytes] of [...filesIn(folder), ['reach/_SUCCESS', Buffer.alloc(0)]])
      await put(dataBucket, prefix + path, bytes);
    const job = jobFor(dataBucket === bucket ? prefix : `s3://${dataBucket}/${prefix}`);
    await put(bucket, key, JSON.stringify({ ...job, ...options, ...fields }));
    const ending = day > 1 && (await awaitAnswer(key));

    const event = await nextEvent();
    expect(event, event.detail.message).toMatchObject({ 'detail-type': 'Set Cover Solved', detail: { bucket, key } });
    expect(ending).toBe(day > 1 && 'SUCCEEDED');
    const fetched = runCli(folder, `cloud fetch day${day}.json --bucket ${bucket} --out result --json`);
    const result = JSON.parse(fetched.stdout);
    const { weight, lowerBound, multiplier, tables, cloud } = result;
    expect(event.detail).toMatchObject({ weight, tables, upload: cloud.upload, execution: cloud.execution });
    const proof = await proofInSql(folder, join(folder, 'result'), { share: 0.95, multiplier });
    expect(proof.share_covered).toBeGreaterThanOrEqual(0.95);
    expect(proof.weight).toBe(weight);
    expect(Math.abs(proof.lower_bound - lowerBound)).toBeLessThanOrEqual(multiplier + 1e-9 * lowerBound);
    return { result, folder };
  }

  const first = await night(1, [bucket, 'data/day1/'], {});
  const second = await night(2, [exports, 'exports/day2/'], { start: 'results/instances/day1.json/' });
  const yesterdays = await proofInSql(second.folder, join(first.folder, 'result'), { share: 0.95, multiplier: 0 });
  expect(second.result.weight).toBeLessThanOrEqual(yesterdays.weight);

  await put(bucket, 'instances/day3.json', JSON.stringify(jobFor('data/day3/')));
  const failure = {
    key: 'instances/day3.json',
    code: 'BAD_INPUT',
    message: expect.stringContaining('data/day3/reach/'),
  };
  expect(await nextEvent()).toMatchObject({ 'detail-type': 'Set Cover Failed', detail: failure });
  return [first.result, second.result];
}
