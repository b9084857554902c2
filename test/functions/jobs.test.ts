// Jobs on shards give what one process gives, whatever the format of their tables.
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { sql } from '../../bench/support/warehouse.ts';
import { randomStream } from '../../core/base/random.ts';
import { runCli } from '../support/cli.ts';
import { withFaults } from './support/faults.ts';
import { jobUnder, localJobAnswer, putFolder, storedJobAnswer } from './support/jobs.ts';
import { CRAMPED, MemoryCloud } from './support/memory-cloud.ts';

const KEY = 'instances/job.json';
const ROWS = 6500;
const folder = mkdtempSync(join(tmpdir(), 'snc-cover-'));
const write = (name, text) => writeFileSync(join(folder, name), text);

const TABLES = {
  reach: `SELECT 'site ' || hash(i) % 120 AS site, 'tówn' || hash(i, 1) % 1500 AS customer FROM range(${ROWS}) AS t(i)`,
  costs:
    'SELECT site, ((1 + hash(site) % 40) / 4)::DECIMAL(6, 2) AS cost FROM reach GROUP BY site ORDER BY hash(site, 2)',
  revenue: 'SELECT customer, (hash(customer) % 9)::INTEGER AS revenue FROM reach GROUP BY customer ORDER BY customer',
  needs:
    'SELECT customer, least(count(DISTINCT site), 1 + hash(customer) % 2)::INTEGER AS demand FROM reach GROUP BY customer',
};
const copy = (query, file, options = '') => `COPY (${query}) TO '${join(folder, file)}' ${options}`;

function inParts(table, rows, name, extension) {
  mkdirSync(join(folder, name));
  write(`${name}/_SUCCESS`, '');
  write(`${name}/.part-0.crc`, 'crc');
  const ends = [0, 0.1, 0.1, 0.7, 1].map((share) => Math.round(share * rows));
  return ends
    .slice(1)
    .map((end, i) => copy(`FROM ${table} LIMIT ${end - ends[i]} OFFSET ${ends[i]}`, `${name}/part-${i}.${extension}`));
}

beforeAll(async () => {
  await sql(
    ...Object.entries(TABLES).map(([name, query]) => `CREATE TABLE ${name} AS ${query}`),
    ...Object.keys(TABLES).flatMap((name) =>
      ['csv', 'csv.gz', 'csv.zst', 'jsonl', 'parquet'].map((end) =>
        copy(`FROM ${name}`, `${name}.${end}`, end === 'parquet' ? '(ROW_GROUP_SIZE 2048)' : ''),
      ),
    ),
    ...inParts('reach', ROWS, 'gzip', 'csv.gz'),
    ...inParts('reach', ROWS, 'lines', 'jsonl'),
    ...inParts('reach', ROWS, 'parquet', 'parquet'),
    ...inParts('revenue', 1500, 'revenue', 'parquet'),
    copy('FROM reach', 'records.json', '(ARRAY true)'),
    copy('FROM costs OFFSET 7', 'fewer-costs.csv'),
    copy('FROM revenue OFFSET 9', 'less-revenue.csv'),
    copy("FROM costs UNION ALL VALUES ('closed', 1), ('planned', 2)", 'more-costs.csv'),
    copy("FROM revenue UNION ALL VALUES ('abroad', 100), ('at sea', 2)", 'more-revenue.csv'),
    copy("SELECT *, site = 'site 7' AS required, site = 'site 9' AS forbidden FROM costs", 'rules.parquet'),
    copy("SELECT replace(site, 'site 17', 'Site 17') AS site, cost FROM costs", 'misspelt.csv'),
    copy("FROM costs UNION ALL VALUES ('site 3', 99)", 'twice.csv'),
  );
  write('ids.txt', 'site 1\nsite 9\nclosed\n');
  write('day1.json', jobUnder('', { input: 'reach.csv', values: 'revenue.csv', cover: '90%', search: false }));
  expect(runCli(folder, 'solve day1.json --out day1').status).toBe(0);
});
afterAll(() => rmSync(folder, { recursive: true }));

async function solved(job, cloud = new MemoryCloud(CRAMPED)) {
  putFolder(cloud.bucket, folder);
  await cloud.upload(KEY, jobUnder('data/', { ...job, tables: 'csv' }));
  return cloud;
}

const SHARE = { weights: 'costs.parquet', values: 'revenue.csv.gz', cover: '95%', search: false };

describe('the same table gives the same cover, certificate and tables', () => {
  let expected = {};
  beforeAll(async () => {
    expected = await localJobAnswer(folder, { ...SHARE, input: 'reach.csv' });
  });

  test.each([
    ['reach.csv', 2],
    ['reach.csv.gz', 3],
    ['reach.csv.zst', 2],
    ['reach.jsonl', 3],
    ['records.json', 2],
    ['reach.parquet', 2],
    ['reach.parquet', 7],
    ['gzip/', 2],
    ['gzip', 5],
    ['lines/', 4],
    ['parquet/', 3],
  ])('as %s, in one process and on %i shards', async (input, shards) => {
    const job = { ...SHARE, input, shards, strict: true };
    const local = await localJobAnswer(folder, job);
    expect({ ...local, summary: local.summary.weight }).toEqual({ ...expected, summary: expected.summary.weight });
    const cloud = await solved(job);
    expect(await storedJobAnswer(cloud, KEY)).toEqual(local);
    expect(cloud.json(KEY, 'result.json')).toMatchObject({ tables: ['chosen/', 'assignments/'], cloud: { shards } });
  });
});

const QUESTIONS = {
  'a plain cover': { weights: 'costs.csv', refine: false, epsilon: 0.45 },
  'a budget, with values in parts': { weights: 'costs.jsonl', values: 'revenue/', budget: 30 },
  'a table of demands': { weights: 'costs.csv.zst', demandFile: 'needs.parquet' },
  'tables that lack some ids': { ...SHARE, weights: 'fewer-costs.csv', values: 'less-revenue.csv' },
  'tables with ids to spare': { ...SHARE, weights: 'more-costs.csv', values: 'more-revenue.csv' },
  'required and forbidden sets among the weights': { ...SHARE, weights: 'rules.parquet' },
  "yesterday's result": { ...SHARE, start: 'day1/' },
  "yesterday's result, and sets that are required or forbidden": { ...SHARE, weights: 'rules.parquet', start: 'day1' },
  'a list of ids to start from': {
    weights: 'costs.csv',
    start: 'ids.txt',
    forbidden: ['site 9'],
    skipUncoverable: true,
    epsilon: 0.45,
  },
};

test.each(Object.entries(QUESTIONS))(
  '%s: one Lambda and shards give the answer and the notes of one process',
  async (_, question) => {
    const job = { search: false, ...question, input: 'parquet/' };
    const expected = await localJobAnswer(folder, job);
    for (const [shards, memory] of [[1], [2], [3, CRAMPED]])
      expect(await storedJobAnswer(await solved({ ...job, shards }, new MemoryCloud(memory)), KEY)).toEqual(expected);
  },
);

test('faults in the joins, in the writing and in the publisher change nothing', async () => {
  const job = { ...SHARE, input: 'parquet/', start: 'day1/', shards: 3 };
  const cloud = new MemoryCloud({ ...CRAMPED, coldRate: 0.5 });
  const random = randomStream(1, 'faults');
  const isTried = ({ round }) => ['ingest', 'write', 'publish'].includes(round?.cursor.phase);
  cloud.intercept = ({ handle, event, env }) =>
    withFaults(handle, event, env, { random, rate: isTried(event.state) ? 0.6 : 0 });
  expect(await storedJobAnswer(await solved(job, cloud), KEY)).toEqual(await localJobAnswer(folder, job));
});

test.each([
  [{ weights: 'misspelt.csv' }, /^data\/misspelt.csv, line \d+: found "Site 17".*but it has "site 17"/],
  [{ weights: 'twice.csv' }, /^data\/twice.csv, line 122: .*99.*"site 3"/],
  [{ weights: 'fewer-costs.csv', strict: true }, /strict.*has no row for "site/s],
  [{ weights: 'nowhere.csv' }, /found nothing at data\/nowhere.csv, expected the job's weights/],
  [{ tables: 'geojson' }, /geojson.*latitude/],
])('a job with %j is refused, by one Lambda and by shards alike', async (fields, message) => {
  for (const cloud of [new MemoryCloud(), new MemoryCloud(CRAMPED)]) {
    putFolder(cloud.bucket, folder);
    await cloud.upload(KEY, jobUnder('data/', { input: 'parquet/', ...fields }));
    expect(cloud.json(KEY, 'error.json').message).toMatch(message);
  }
});

test('a late part with other columns is an error that names both', async () => {
  const cloud = new MemoryCloud(CRAMPED);
  cloud.bucket.set('data/parquet/part-9.parquet', readFileSync(join(folder, 'costs.parquet')));
  await solved({ input: 'parquet/', shards: 3 }, cloud);
  expect(cloud.json(KEY, 'error.json').message).toMatch(
    /part-9.parquet.*"site,cost".*part-\d.parquet: "site,customer"/,
  );
});
