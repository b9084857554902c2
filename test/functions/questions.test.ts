// Budgets, shares, demands and named sets or elements, on shards: the answer is that of one process, to the byte.
import { describe, expect, test } from 'vitest';
import { randomStream } from '../../core/base/random.ts';
import { readInstance } from '../../core/formats/read.ts';
import { writeInstance } from '../../core/formats/write/convert.ts';
import { localAnswer, railFile } from './support/answers.ts';
import { withFaults } from './support/faults.ts';
import { CRAMPED, MemoryCloud } from './support/memory-cloud.ts';

const KEY = 'instances/x';

const RAIL = railFile(60, 90);
/** Nobody guesses the format of a file as small as this. */
const formatOf = (body) => (body === RAIL ? { format: 'rail' } : {});

/** Towns 0 and 1 have only site 0, and some towns have no people or none that are given. */
function towns(column, numberOf) {
  const random = randomStream(1, 'towns');
  const below = (limit) => Math.floor(random() * limit);
  const pairs = [[0, 0], [0, 1], ...Array.from({ length: 300 }, () => [below(30), 2 + below(50)])];
  const lines = pairs.map(([site, town]) => `site ${site},town ${town},${1 + (site % 7) / 4},${numberOf(town)}\n`);
  return `set,element,weight,${column}\n${lines.join('')}`;
}

const VALUED = towns('value', (town) => (town % 11 === 5 ? '' : (town % 7) * 1.1));
const DEMANDING = towns('demand', (town) => town % 3);

async function asBinary(body, options) {
  return Buffer.concat([...(await writeInstance(await readInstance(Buffer.from(body), options), 'binary'))]);
}

const QUESTIONS = {
  'a share': [RAIL, { cover: '90%' }],
  'a budget that some sets exceed': [RAIL, { budget: '2.5' }],
  'a budget that buys nothing': [RAIL, { budget: '0.01' }],
  'all of the value, with a required set': [VALUED, { cover: '100%', required: 'site 3' }],
  'required and forbidden sets': [RAIL, { required: '3,80', forbidden: '61,62' }],
  'a universe': [RAIL, { universe: '50,7,9,7,31,2' }],
  'a universe that the required sets cover': [VALUED, { universe: 'town 1,town 0', required: 'site 0' }],
  'a universe with unknown ids, and values': [
    VALUED,
    { universe: 'town 9,nowhere,town 1,town 30,town 4', forbidden: 'site 0', 'skip-uncoverable': 'true', budget: '3' },
  ],
  'values, some of them out of reach': [VALUED, { budget: '9', forbidden: 'site 0', required: 'site 7' }],
  'values that are not used': [VALUED, { 'value-column': 'value' }],
  'a column of demands, capped': [DEMANDING, { 'snc-cap-demands': 'true', forbidden: 'site 0' }],
  'one demand, where some are skipped': [RAIL, { demand: '3', 'skip-uncoverable': 'true' }],
  'both remedies': [
    DEMANDING,
    { demand: '3', 'snc-cap-demands': 'true', 'skip-uncoverable': 'true', forbidden: 'site 0' },
  ],
  'a binary file with values and a share': [await asBinary(VALUED, { cover: 0.8, required: ['site 2'] }), {}],
  'the same with a budget in its place': [await asBinary(VALUED, { cover: 0.8 }), { budget: '5' }],
  'a binary file with demands': [await asBinary(DEMANDING, { forbidden: ['site 9'] }), { required: 'site 4' }],
};

describe.each(['2', '7'])('where %s shards read the input', (shards) => {
  test.each(Object.entries(QUESTIONS))('%s', async (_, [body, given]) => {
    const metadata = { ...formatOf(body), ...given, shards, epsilon: '0.45', search: 'false' };
    const cloud = new MemoryCloud(CRAMPED);
    const { entered } = await cloud.upload(KEY, body, metadata);
    expect(await cloud.answer(KEY)).toEqual(await localAnswer(body, metadata));
    expect(entered.Ingest).toBe(1);
  });
});

test.each([
  ['that shards read', RAIL, { budget: '6', required: '5' }],
  ['that one Lambda deals out', VALUED, { cover: '70%', forbidden: 'site 0' }],
  ['with demands', DEMANDING, {}],
])('an input %s is searched too, where one Lambda holds it', async (_, body, given) => {
  const metadata = { ...formatOf(body), ...given, shards: '3' };
  const cloud = new MemoryCloud();
  const { entered } = await cloud.upload(KEY, body, metadata);
  expect(await cloud.answer(KEY)).toEqual(await localAnswer(body, metadata));
  expect(entered['Greedy round']).toBeGreaterThan(0);
});

test('faults change nothing', async () => {
  const metadata = { shards: '3', search: 'false', budget: '6', required: 'site 1', universe: 'town 9,town 3,town 7' };
  const cloud = new MemoryCloud({ ...CRAMPED, coldRate: 0.5 });
  const random = randomStream(1, 'faults');
  cloud.intercept = ({ handle, event, env }) => withFaults(handle, event, env, { random, rate: 0.3 });
  await cloud.upload(KEY, VALUED, metadata);
  expect(await cloud.answer(KEY)).toEqual(await localAnswer(VALUED, metadata));
});

test.each([
  [RAIL, { required: '3,91' }],
  [RAIL, { required: '3', forbidden: '3' }],
  [RAIL, { universe: '3,61' }],
  [RAIL, { demand: '4' }],
  [RAIL, { demand: '2', budget: '3' }],
  [RAIL, { required: '1,2,3', budget: '0.1' }],
  [RAIL, { cover: '50%', refine: 'false' }],
  [VALUED, { forbidden: 'site 0' }],
  [VALUED, { forbidden: 'site 0', cover: '100%' }],
])('a question with no answer gets the error of one process: %#', async (body, given) => {
  const metadata = { ...formatOf(body), ...given, shards: '3' };
  const cloud = new MemoryCloud(CRAMPED);
  await cloud.upload(KEY, body, metadata);
  const { code, message } = await localAnswer(body, metadata).catch((error) => error);
  expect(cloud.json(KEY, 'error.json')).toMatchObject({ code, message });
  expect(code).toBeDefined();
});
