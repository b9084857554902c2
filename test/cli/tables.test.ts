// The tables of an answer, and the guide's query that checks them.
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { exportDay, jobFor, proofInSql, sql } from '../../bench/support/warehouse.ts';
import { runCli, scratchFolder } from '../support/cli.ts';

function solved(input, flags) {
  const folder = scratchFolder({ input });
  const { status, stderr } = runCli(folder, `solve input ${flags} --out out`);
  expect(status, stderr).toBe(0);
  const path = (name) => join(folder, 'out', name);
  const text = (name) => readFileSync(path(name), 'utf8');
  /** Without the prices, of which there are many right ones. */
  const rows = (name) =>
    parse(text(name), { columns: true, bom: true }).map(({ price: _, ...row }) => Object.values(row).join(' '));
  return { folder, path, text, rows };
}

test('an element goes to the first chosen set, and one that is left out to none', () => {
  const { text, rows } = solved(
    'site,town,cost,value\nA,x,1,5\nA,y,1,2\nB,y,2,2\nB,z,2,4\nC,w,9,1\n',
    '--cover 90% --tables csv',
  );
  expect(text('chosen.csv')).toBe('set_id,weight,elements,alone,assigned,assigned_value\nA,1,2,1,2,7\nB,2,2,1,1,4\n');
  expect(text('assignments.csv')).toMatch(/^element_id,set_id,holders,value,price\n/);
  expect(rows('assignments.csv')).toEqual(['x A 1 5', 'y A 2 2', 'z B 1 4', 'w  0 1']);
});

test.each([
  ['a long table', 'site,town,distance\nA,p,1\nA,q,4\nA,r,9\nB,p,9\nB,q,2\nB,r,3\n'],
  ['a matrix', 'site,p,q,r\nA,1,4,9\nB,9,2,3\n'],
])('with distances from %s, it goes to the nearest', (_, input) => {
  const { rows } = solved(input, '--within 5 --tables csv');
  expect(rows('assignments.csv')).toEqual(['p A 1 1 1', 'q B 2 1 2', 'r B 1 1 3']);
  expect(rows('chosen.csv')).toEqual(['A 1 2 1 1 1 1 1', 'B 1 2 1 2 2 2.5 3']);
});

test('GeoJSON has longitude first, distances in metres, and means that count each value', () => {
  const input = 'town,lat,lon,cost,value\nMid,0,10,1,3\nEast,0,10.1,5,1\n';
  const { text } = solved(input, '--within 20km --budget 1 --tables geojson');
  const [chosen, assignments] = ['chosen', 'assignments'].map((table) => JSON.parse(text(`${table}.geojson`)).features);
  const tenthOfDegree = 11_119.5;
  expect(chosen).toMatchObject([
    {
      geometry: { type: 'Point', coordinates: [10, 0] },
      properties: { set_id: 'Mid', mean_distance: expect.closeTo(tenthOfDegree / 4, 0) },
    },
  ]);
  expect(assignments[1]).toMatchObject({
    geometry: { coordinates: [10.1, 0] },
    properties: { element_id: 'East', distance: expect.closeTo(tenthOfDegree, 0) },
  });
});

test('no id is a formula in CSV, and Parquet has each exactly', async () => {
  const ids = ['=1+1', '@x', '-5', '007', 'a,"b"\nc', ' Zoë '];
  const { path, text } = solved(
    JSON.stringify(Object.fromEntries(ids.map((id) => [id, [id]]))),
    '--tables csv,parquet',
  );
  expect(text('chosen.csv').startsWith('\ufeff')).toBe(true);
  expect(parse(text('chosen.csv'), { from: 2 }).map(([id]) => id)).toEqual(
    ids.map((id) => id.replace(/^[=@-]/, "'$&")),
  );
  const rows = await sql(`SELECT element_id, set_id, price FROM '${path('assignments.parquet')}'`);
  expect(rows).toEqual(ids.map((id) => ({ element_id: id, set_id: id, price: expect.any(Number) })));
});

test('an empty answer has tables with no rows', async () => {
  const { path, rows } = solved('p td 3 0\n', '--tables csv,parquet');
  expect([rows('chosen.csv'), await sql(`FROM '${path('chosen.parquet')}'`)]).toEqual([[], []]);
});

test("a later result takes the earlier one's tables away, and no file of the user's", () => {
  const { folder, path } = solved('{"A":["x"]}', '--tables csv');
  writeFileSync(path('chosen.parquet'), 'mine');
  expect(runCli(folder, 'solve input --out out').status).toBe(0);
  expect(readdirSync(path('')).filter((name) => /chosen|assignments/.test(name))).toEqual(['chosen.parquet']);
});

test.each([
  ['--tables csv', /--tables needs --out/],
  ['--tables xlsx --out out', /--tables.*csv, parquet, geojson/],
  ['--tables geojson --out out', /--tables geojson.*latitude/],
])('%s is refused', (flags, message) => {
  expect(runCli(scratchFolder({ input: { A: ['x'] } }), `solve input ${flags}`)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(message),
  });
});

describe("the guide's query", () => {
  const folder = mkdtempSync(join(tmpdir(), 'snc-cover-'));
  const solve = (line, out) => JSON.parse(runCli(folder, `solve ${line} --no-search --json --out ${out}`).stdout);
  const check = (changes) =>
    proofInSql(folder, join(folder, 'share'), { share: 0.95, multiplier: result.multiplier, ...changes });
  let result = {};
  beforeAll(async () => {
    await exportDay(folder, { pairs: 40_000, parts: 3 });
    writeFileSync(join(folder, 'job.json'), JSON.stringify(jobFor('')));
    result = solve('job.json', 'share');
  });
  afterAll(() => rmSync(folder, { recursive: true }));

  test('gives the share, the weight and the bound of result.json', async () => {
    const proof = await check();
    expect(proof.share_covered).toBeCloseTo(result.covered.value / result.covered.totalValue, 9);
    expect(proof.weight).toBe(result.weight);
    // The share of a whole total is rounded up, which is worth at most one multiplier.
    expect(result.lowerBound - proof.lower_bound).toSatisfy((gap) => gap > -1e-6 && gap < result.multiplier + 1e-6);
  });

  test('checks a plain cover too', async () => {
    const { weight, lowerBound } = solve('reach --weights costs.parquet --tables parquet', 'plain');
    const replaced = { revenue: 'SELECT customer, 1 AS revenue FROM stored_revenue' };
    const proof = await proofInSql(folder, join(folder, 'plain'), { share: 1, multiplier: 1e300, replaced });
    expect(proof).toEqual({ share_covered: 1, weight, lower_bound: expect.closeTo(lowerBound, 6) });
  });

  test('shows a site that was dropped, and believes neither the weights nor the sites that the tables give', async () => {
    const dropped = await check({ replaced: { chosen: 'FROM stored_chosen ORDER BY alone DESC OFFSET 1' } });
    expect(dropped.share_covered).toBeLessThan(0.95);
    const chosen = "SELECT set_id, 0 AS weight FROM stored_chosen UNION ALL SELECT 'nowhere', -9";
    const assignments = "SELECT * REPLACE ('nowhere' AS set_id) FROM stored_assignments";
    expect(await check({ replaced: { chosen, assignments } })).toMatchObject({
      weight: result.weight,
      share_covered: (await check()).share_covered,
    });
  });

  test.each([
    ['doubled prices', 'SELECT element_id, 2 * price AS price FROM stored_assignments', 2],
    ['repeated rows', 'FROM stored_assignments, range(3)', 1],
    [
      'prices of customers who do not exist',
      "SELECT element_id, price FROM stored_assignments UNION ALL SELECT 'ghost', 1e9",
      1,
    ],
    [
      'negative prices',
      'SELECT element_id, CASE WHEN holders = 0 THEN -1e6 ELSE 9 * price END AS price FROM stored_assignments',
      9,
    ],
    ['a huge multiplier', 'FROM stored_assignments', 1e6],
    ['a negative multiplier', 'FROM stored_assignments', -1],
  ])('is not led to a higher bound by %s', async (_, assignments, factor) => {
    const tampered = await check({ replaced: { assignments }, multiplier: factor * result.multiplier });
    expect(tampered.lower_bound).toBeLessThan(result.lowerBound + 1e-6);
  });
});
