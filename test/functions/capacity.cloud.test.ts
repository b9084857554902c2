import { StopExecutionCommand } from '@aws-sdk/client-sfn';
import { expect, test } from 'vitest';
import { claimKey, progressKey, QUEUE_KEY, resultKey } from '../../functions/keys.ts';
import { cloud } from '../support/cloud.ts';
import { graph, localAnswer, storedAnswer } from './support/answers.ts';

const claimOn = async (key) => JSON.parse(await cloud.until(() => cloud.text(claimKey(key))));

test('a sharded solve waits while another holds the whole quota, and runs when that has ended', async () => {
  const [first, second] = ['instances/capacity/first', 'instances/capacity/second'];
  await cloud.upload(first, graph(200, 600, 1, 100), { shards: '2', epsilon: '0.01' });
  const { execution } = await claimOn(first);
  await cloud.until(async () => (await cloud.text(QUEUE_KEY))?.includes(execution));
  await cloud.upload(QUEUE_KEY, JSON.stringify([{ execution, lambdas: 1e6 }]));

  const [body, metadata] = [graph(4, 3, 1, 1), { shards: '2', refine: 'false', tau: '2', epsilon: '0.45' }];
  await cloud.upload(second, body, metadata);
  const { upload } = await claimOn(second);
  await cloud.until(async () => (await cloud.text(progressKey(upload)))?.includes('"queued"'), 60_000);
  await cloud.sfn.send(new StopExecutionCommand({ executionArn: execution }));
  await cloud.until(() => cloud.text(resultKey(second, 'result.json')));
  expect(await storedAnswer(cloud.bytes, second)).toEqual(await localAnswer(body, metadata));
});
