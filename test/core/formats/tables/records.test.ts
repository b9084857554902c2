// JSON Lines, zstd, and the folders that warehouses export.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { sql } from '../../../../bench/support/warehouse.ts';
import { noteTexts } from '../../../../core/base/notes.ts';
import { readInstance } from '../../../../core/formats/read.ts';
import { scratchFolder } from '../../../support/cli.ts';
import { setsIn } from '../support.ts';

const lines = (...records) => records.map((record) => `${JSON.stringify(record)}\n`).join('');
const setsOf = async (source, options = {}) => setsIn(await readInstance(source, options)).map(Object.values);

describe('JSON Lines', () => {
  test('may have keys in any order, lists, blank lines and CRLF, and lack a key that is null', async () => {
    const text = lines(
      { site: 'A', customers: ['x', 'y'], cost: 2 },
      { cost: 1.5, customers: [7], site: 'B' },
      { site: 'C', cost: 1 },
    );
    expect(await setsOf(Buffer.from(text.replaceAll('\n', '\r\n\r\n')))).toEqual([
      ['A', 2, ['x', 'y']],
      ['B', 1.5, ['7']],
      ['C', 1, []],
    ]);
  });

  test('keep every digit of a long id', async () => {
    const text = '{"site":"A","customer":9007199254740993}\n{"site":"A","customer":9007199254740992}\n';
    expect(await setsOf(Buffer.from(text))).toEqual([['A', 1, ['9007199254740993', '9007199254740992']]]);
  });

  const many = lines(...Array.from({ length: 10_001 }, (_, i) => ({ site: `s${i % 9}`, customer: `c${i}` })));
  test.each([
    ['{"site":"A","customer":"x","cost":3}\n', /line 10002: found the key "cost"/],
    ['{"site":"A","customer":["x"]}\n', /line 10002: found a list under "customer"/],
    ['[1]\n', /line 10002: .*a record like the first/],
    ['{"site":"A","custo', /line 10002: /],
  ])('that end in %j are refused', async (last, message) => {
    await expect(readInstance(Buffer.from(many + last))).rejects.toThrow(message);
  });
});

describe('zstd', () => {
  async function packed(query, options) {
    const path = join(scratchFolder(), 'text');
    await sql(`COPY (${query}) TO '${path}' (FORMAT csv, COMPRESSION zstd, ${options})`);
    return readFileSync(path);
  }
  const edges = 'SELECT 1 + hash(i) % 50000, 50001 + hash(i, 1) % 50000 FROM range(100000) AS t(i)';

  test('may hold any text, in several frames', async () => {
    const frames = [
      await packed("SELECT 'p td 100000 100000'", 'HEADER false'),
      await packed(edges, "HEADER false, DELIMITER ' '"),
    ];
    expect(await readInstance(Buffer.concat(frames))).toMatchObject({ format: 'pace-gr', pairCount: 200_000 });
  });

  test.each([
    [(bytes) => bytes.subarray(0, -1000), /more zstd data: the file is cut short/],
    [(bytes) => bytes.fill(0xff, 5, 5000), /zstd data is damaged/],
  ])('that is harmed is refused: %#', async (harm, message) => {
    await expect(readInstance(harm(await packed(edges, 'HEADER false')))).rejects.toThrow(message);
  });
});

describe('an exported folder', () => {
  function folderOf(files) {
    const folder = scratchFolder();
    for (const [path, content] of Object.entries(files)) {
      mkdirSync(dirname(join(folder, path)), { recursive: true });
      writeFileSync(join(folder, path), content);
    }
    return folder;
  }
  const [first, second] = ['site,town\nA,x\n', 'site,town\nB,y\n'];
  const BOTH = [
    ['A', 1, ['x']],
    ['B', 1, ['y']],
  ];

  test('is read in name order, without its markers and its empty parts', async () => {
    const markers = [
      '_SUCCESS',
      '.part-0.csv.crc',
      '_committed_1',
      '_temporary/0/part-9.csv',
      'query-manifest.csv',
      'query.metadata',
    ];
    const files = { 'part-2': gzipSync(second), 'part-1.csv': '', 'part-0.csv': first };
    const folder = folderOf({ ...files, ...Object.fromEntries(markers.map((name) => [name, 'site,town\nZ,z\n'])) });
    expect(await setsOf(folder, { strict: true })).toEqual(BOTH);
  });

  test('has a note where its folders are named like columns', async () => {
    const instance = await readInstance(folderOf({ 'day=1/a.csv': first, 'day=2/a.csv': second }));
    expect([setsIn(instance).map(Object.values), noteTexts(instance.notes)]).toEqual([
      BOTH,
      [expect.stringContaining('day=1/a.csv')],
    ]);
  });

  test.each([
    [{ b: 'site,city\nB,y\n' }, /b, line 1: found the columns "site,city", expected those of a: "site,town"/],
    [{ b: lines({ site: 'B', town: 'y' }) }, /b: found JSON Lines, expected delimited text, as a is/],
    [{ '_delta_log/0.json': '{}' }, /Delta/],
  ])('with %j is refused', async (files, message) => {
    await expect(readInstance(folderOf({ a: first, _SUCCESS: '', ...files }))).rejects.toThrow(message);
  });

  test('may be a second table', async () => {
    const weights = folderOf({ a: lines({ site: 'B', cost: 3 }), b: lines({ site: 'A', cost: 2 }) });
    expect((await setsOf(folderOf({ a: first, b: second }), { weights })).map(([, weight]) => weight)).toEqual([2, 3]);
  });
});
