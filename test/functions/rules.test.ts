import { expect, test } from 'vitest';
import { localAnswer } from './support/answers.ts';
import { MemoryCloud } from './support/memory-cloud.ts';

const KEY = 'instances/x';
const TABLE = 'site,town,km,team\nA,x,1,n\nA,y,2,n\nB,x,8,s\nB,y,3,s\nB,z,9,s\nC,z,4,s\n';
const ODD = 'set,element\nA,x\nA,y\nB,y\nB,z\n';

test.each([
  { within: '9', 'snc-capacity': '2', 'snc-minimize': 'distance', 'snc-alternatives': '2' },
  { within: '9', 'snc-group-column': 'team', 'snc-per-group': '1', 'snc-exact': 'true' },
  { budget: '2', 'snc-minimize': 'radius' },
])('an upload with %j has the answer of one process', async (metadata) => {
  const cloud = new MemoryCloud();
  await cloud.upload(KEY, TABLE, metadata);
  const answer = await cloud.answer(KEY);
  expect(answer).toEqual(await localAnswer(TABLE, metadata));
  expect(answer.summary.version).toBe(3);
});

test("an upload's own field of a rule's name is no rule", async () => {
  const cloud = new MemoryCloud();
  await cloud.upload(KEY, ODD, { exact: 'true', target: 'production' });
  expect(cloud.json(KEY, 'result.json').version).toBe(1);
});

test.each([
  [ODD, { 'snc-exact': 'true' }, 'NO_COVER', 'cannot all hold'],
  [ODD, { 'snc-repeat': 'true', shards: '2' }, 'BAD_OPTION', 'within one Lambda'],
  ['{"sets": [[1]], "exact": true}', { 'time-limit': '700' }, 'BAD_OPTION', 'at most 600'],
  ['p td 2 1\n1 2\n', { demand: '1.5', shards: '2' }, 'BAD_OPTION', 'a demand of 1.5'],
])('%j with %j fails as %s', async (body, metadata, code, message) => {
  const cloud = new MemoryCloud();
  await cloud.upload(KEY, body, metadata);
  expect(cloud.json(KEY, 'error.json')).toMatchObject({ code, message: expect.stringContaining(message) });
});
