// Parquet as DuckDB writes it, against the same table as CSV; and files that are damaged, or made to do harm.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { sql } from '../../../bench/support/warehouse.ts';
import { SncCoverError } from '../../../core/base/errors.ts';
import { noteTexts } from '../../../core/base/notes.ts';
import { randomStream } from '../../../core/base/random.ts';
import { ThreadPool } from '../../../core/engine/threads.ts';
import { fileAt } from '../../../core/formats/input/disk.ts';
import { storedBytes, watched } from '../../../core/formats/input/stored.ts';
import { readOnThreads } from '../../../core/formats/parallel.ts';
import { readInstance } from '../../../core/formats/read.ts';
import { nameOf } from '../../../core/model/names.ts';
import { runCli, scratchFolder } from '../../support/cli.ts';
import { setsIn } from './support.ts';

async function exported(query, options = 'FORMAT parquet') {
  const path = join(scratchFolder(), 'table');
  await sql(`COPY (${query}) TO '${path}' (${options})`);
  return readFileSync(path);
}

/** Each set's weight and elements by their ids, and the elements in their order. */
const contentOf = (instance) => ({
  sets: setsIn(instance).map(Object.values),
  elements: Array.from({ length: instance.elementCount }, (_, element) => nameOf(instance.elementNames, element)),
});

const read = async (query, options = {}) => readInstance(await exported(query), options);

const PAIRS = `SELECT 'site ' || hash(i) % 90 AS site, md5((hash(i, 1) % 4000)::VARCHAR) AS customer,
  (1 + hash(i) % 90 / 8)::DECIMAL(8, 3) AS cost FROM range(7000) AS t(i)`;

test.each([
  'COMPRESSION snappy',
  'COMPRESSION gzip',
  'COMPRESSION zstd',
  'COMPRESSION brotli',
  'COMPRESSION uncompressed',
  'PARQUET_VERSION v2',
  'PARQUET_VERSION v2, DICTIONARY_SIZE_LIMIT 0, COMPRESSION zstd',
  'ROW_GROUP_SIZE 2048',
  'ROW_GROUP_SIZE 2048, DICTIONARY_SIZE_LIMIT 100000',
])('with %s it is the same instance as its CSV', async (options) => {
  const instance = await readInstance(await exported(PAIRS, `FORMAT parquet, ${options}`), { strict: true });
  expect(instance.format).toBe('parquet');
  expect(contentOf(instance)).toEqual(contentOf(await readInstance(await exported(PAIRS, 'FORMAT csv'))));
});

test.each([
  ['INTEGER', '-7'],
  ['BIGINT', '9007199254740993'],
  ['UBIGINT', '18446744073709551615'],
  ['UINTEGER', '4294967295'],
  ['TINYINT', '0'],
  ['DECIMAL(4, 2)', '-0.05'],
  ['DECIMAL(9, 3)', '0.050'],
  ['DECIMAL(12, 1)', '120.0'],
  ['DECIMAL(18, 0)', '123456789012345678'],
  ['DECIMAL(38, 4)', '-1234567890123456789012345678901234.5670'],
  ['BOOLEAN', 'true'],
  ['FLOAT', '0.1'],
  ['DOUBLE', '2.5'],
  ['UUID', '0198c0de-00ff-7abc-8def-0123456789ab'],
  ['DATE', '1969-12-31'],
  ['TIMESTAMP', '2027-01-31 23:59:00.25'],
  ['TIME', '08:30:00'],
  ['VARCHAR', ' "Zoë", 東京\n'.trim()],
  ['BLOB', 'plain'],
])('an id of the type %s is spelled %s', async (type, id) => {
  const query = `SELECT 'A' AS set, '${id}'::${type} AS element FROM range(3)`;
  for (const options of ['', ', PARQUET_VERSION v2, DICTIONARY_SIZE_LIMIT 0'])
    expect(contentOf(await readInstance(await exported(query, `FORMAT parquet${options}`))).elements).toEqual([id]);
});

test('a list gives a pair for each item, whatever commas that has, and NULL gives none', async () => {
  const rows = "('A', ['x, y', 'z'], 2), ('B', [], 1), ('C', NULL, 3), ('D', [NULL, 'z', 'NA'], 4)";
  expect(contentOf(await read(`FROM (VALUES ${rows}) AS t(site, customers, cost)`)).sets).toEqual([
    ['A', 2, ['x, y', 'z']],
    ['B', 1, []],
    ['C', 3, []],
    ['D', 4, ['z', 'NA']],
  ]);
});

test('long lists are the same instance as their pairs', async () => {
  const pairs = "SELECT 's' || i // 40000 AS site, 1000000 + 7 * i % 90001 AS customer, i FROM range(200000) AS t(i)";
  const lists = await read(
    `SELECT site, list(customer ORDER BY i) AS customers FROM (${pairs}) GROUP BY site ORDER BY site`,
  );
  expect(contentOf(lists)).toEqual(contentOf(await read(`SELECT site, customer FROM (${pairs})`)));
});

test('a NULL is never filled in from the row above, and is noted', async () => {
  const instance = await read("FROM (VALUES ('A', 'x'), (NULL, 'y'), ('B', NULL), (NULL, NULL)) AS t(site, customer)");
  expect(contentOf(instance)).toEqual({
    sets: [
      ['A', 1, ['x']],
      ['B', 1, []],
    ],
    elements: ['x', 'y'],
  });
  expect(noteTexts(instance.notes)).toEqual([
    expect.stringMatching(/"site".*line 2/),
    expect.stringMatching(/"customer".*line 3/),
  ]);
});

test.each([
  ["FROM (VALUES ('A', 'x', 1), ('B', 'y', NULL)) AS t(site, customer, cost)", /line 2: .*no weight.*"B"/],
  ["FROM (VALUES ('A', 'x', 1), ('B', 'y', 'nan'::DOUBLE)) AS t(site, customer, cost)", /line 2: .*(NaN|"B")/],
  ["FROM (VALUES ('A', 'x', 1), ('B', 'y', -2)) AS t(site, customer, cost)", /line 2: .*-2/],
  ["SELECT 'A' AS site, {id: 1} AS customer", /nested value under "customer"/],
  ["SELECT 'A' AS site, [[1], [2]] AS customer", /nested value under "customer"/],
])('%s is refused', async (query, message) => {
  await expect(read(query)).rejects.toThrow(message);
});

test('of a column that has no role, only the first rows are fetched', async () => {
  const query = `SELECT 's' || i % 9 AS site, 'c' || i % 500 AS customer, {a: i} AS extra, sha256(i::VARCHAR) AS remark FROM range(200000) AS t(i)`;
  const bytes = await exported(query, 'FORMAT parquet, ROW_GROUP_SIZE 10240');
  let fetched = 0;
  const instance = await readInstance(watched(storedBytes(bytes, 'wide'), (length) => (fetched += length)));
  expect(instance.pairCount).toBe(4500);
  expect(fetched).toBeLessThan(bytes.length / 4);
});

test('threads share the row groups of one file', async () => {
  const bytes = await exported(PAIRS, 'FORMAT parquet, ROW_GROUP_SIZE 2048');
  const path = join(scratchFolder({ table: bytes }), 'table');
  const pool = new ThreadPool(3);
  const threaded = await readOnThreads(fileAt(path, bytes.length), { pool }, 100).finally(() => pool.close());
  expect(contentOf(threaded)).toEqual(contentOf(await readInstance(bytes)));
});

test('it is read from standard input too', async () => {
  const input = await exported("SELECT 'A' AS site, 'x' AS customer");
  expect(runCli(scratchFolder(), 'solve -', { input })).toMatchObject({ status: 0, stdout: 'A\n' });
});

test.each(['snappy', 'zstd', 'uncompressed', 'gzip, PARQUET_VERSION v2, DICTIONARY_SIZE_LIMIT 0'])(
  'with compression %s, any damage gives an instance or an error of ours',
  async (options) => {
    const query =
      "SELECT 's' || i % 7 AS site, ['c' || i, 'd' || i % 5] AS customers, (i % 7)::DECIMAL(20, 1) AS cost FROM range(40) AS t(i)";
    const whole = await exported(query, `FORMAT parquet, COMPRESSION ${options}`);
    const random = randomStream(1, options);
    const below = (count) => Math.floor(random() * count);
    let refused = 0;
    for (let trial = 0; trial < 500; trial++) {
      const bytes = Buffer.from(whole);
      for (let left = 1 + below(3); left > 0; left--)
        bytes[below(bytes.length)] = [0, 0x7f, 0xff, below(256)][below(4)];
      await readInstance(bytes, { format: 'parquet' }).catch((error) => {
        expect(error, error.stack).toBeInstanceOf(SncCoverError);
        refused++;
      });
    }
    expect(refused).toBeGreaterThan(100);
  },
);

describe('under a cap on memory, a clear refusal', () => {
  function refusal(bytes) {
    const folder = scratchFolder();
    writeFileSync(join(folder, 'bad'), bytes);
    const peak = "--import=data:text/javascript,process.on('exit',()=>console.log(process.resourceUsage().maxRSS))";
    const env = { ...process.env, NODE_OPTIONS: `--max-old-space-size=128 ${peak}` };
    const { status, stdout, stderr } = runCli(folder, 'solve bad --threads 1', { env });
    expect([status, Number(stdout) < 400 * 1024], stderr).toEqual([2, true]);
    return stderr;
  }

  test.each([
    ['cut short', (bytes) => bytes.subarray(0, -100), /no Parquet footer.*cut short/],
    [
      'with a footer of 4 GB',
      (bytes) => bytes.fill(0xff, bytes.length - 8, bytes.length - 4),
      /footer is longer than the file/,
    ],
    ['with its pages overwritten', (bytes) => bytes.fill(0xff, 5, 2000), /Parquet data is damaged/],
    [
      'encrypted',
      (bytes) => Buffer.concat([Buffer.from('PARE'), bytes.subarray(4, -4), Buffer.from('PARE')]),
      /encrypted Parquet file/,
    ],
    [
      'whose footer claims lists of lists of 30 million items',
      () => Buffer.from(`50415231150019${'f98087a70e'.repeat(20)}6500000050415231`, 'hex'),
      /footer cannot be decoded/,
    ],
  ])('for a file %s', async (_, harm, message) => {
    expect(refusal(harm(await exported(PAIRS)))).toMatch(message);
  });

  test.each([
    ['LZ4', PAIRS, 'FORMAT parquet, COMPRESSION lz4', /LZ4.*Snappy, gzip or zstd/],
    [
      '20 million rows in a few bytes',
      "SELECT 'A' AS site, 'x' AS customer FROM range(20000000)",
      'FORMAT parquet, ROW_GROUP_SIZE 5000000',
      /20000000 rows/,
    ],
    [
      'pages that unpack to 400 MB',
      "SELECT 'A' AS site, repeat('x', 1000000) || i AS customer FROM range(400) AS t(i)",
      'FORMAT parquet, COMPRESSION zstd',
      /expands more than 200 times/,
    ],
    [
      'zstd text that unpacks to 400 MB',
      "SELECT 'A' AS site, repeat('x', 1000000) AS customer FROM range(400)",
      'FORMAT csv, COMPRESSION zstd',
      /zstd data expands/,
    ],
  ])('for %s', async (_, query, options, message) => {
    expect(refusal(await exported(query, options))).toMatch(message);
  });
});
