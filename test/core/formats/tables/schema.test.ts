import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { afterAll, describe, expect, test } from 'vitest';
import { ThreadPool } from '../../../../core/engine/threads.ts';
import { fileAt } from '../../../../core/formats/input/disk.ts';
import { readOnThreads } from '../../../../core/formats/parallel.ts';
import { readInstance } from '../../../../core/formats/read.ts';
import { readingOf } from '../../../../core/model/reading.ts';
import { scratchFolder } from '../../../support/cli.ts';
import { hasShared, sharedPath } from '../../../support/shared.ts';
import { faultOf, read, readWorded, spell } from '../support.ts';
import { expectReading, meaningOf, table } from './support.ts';

const schemaOf = async (rows, options) => readingOf((await read(table(rows), options)).tables).schema;
const second = (rows) => Buffer.from(table(rows));

describe('the line on how a table was read', () => {
  test.each([
    ['site,town,cost / A,p,3 / Total,,3', {}, 'sets from "site", elements from "town", weights from "cost"; 1 row'],
    [
      'site,town,covered / A,p,no / B,p,no / B,q,yes',
      {},
      'sets from "site", elements from "town", no column of weights; 2 rows',
    ],
    [
      'town,A,B / p,1,0 / Cost,4,5',
      {},
      'sets from the columns, elements from "town", weights from the row "Cost"; 0 rows',
    ],
    [
      'from,to / a,b',
      { weights: second('a,2 / b,3') },
      'edges from "from" and "to", weights from column 2 of the second table; 0 rows',
    ],
  ])('%s', async (rows, options, words) => {
    expect(readingOf((await read(table(rows), options)).tables).reading).toBe(`Read ${words} left out.`);
  });
});

describe('a schema that is given', () => {
  test("reads tomorrow's rows as it did today's", async () => {
    const schema = await schemaOf('site,town,annual cost / A,p,3 / Total,,3');
    await expectReading(table('site,town,annual cost / B,q,1 / Total,,1'), { schema }, 'B (1): q');
  });

  test('overrules any word', async () => {
    const schema = await schemaOf('site,a,b,cost / A,1,0,1 / B,1,1,0');
    schema.input.columns.pop();
    await expectReading(table('site,a,b,cost / A,1,0,1 / B,1,1,0'), { schema }, 'A (1): a cost; B (1): a b');
  });

  test.each([
    ['town,site,cost / p,A,3', {}, /line 1.*"site" as column 1, as the schema says/],
    ['site,town,cost,covered / A,p,3,no', {}, /line 1.*no column "covered"/],
    ['site,town,cost / A,p,"0,5"', {}, /line 2.*one decimal mark/],
    ['site,town,cost / A,p,3', { within: 5 }, /no distances for --within/],
  ])('refuses %s', async (rows, options, message) => {
    const schema = await schemaOf('site,town,cost / A,p,3');
    expect((await faultOf(table(rows), { ...options, schema })).message).toMatch(message);
  });

  test('needs the limit that its distances are for', async () => {
    const schema = await schemaOf('site,p,q / A,2,9', { within: 5 });
    expect((await faultOf(table('site,p,q / A,2,9'), { schema })).message).toMatch(/needs --within/);
  });

  test.each([
    [(schema) => ({ ...schema, sncCoverSchema: 2 }), /sncCoverSchema: expected 1/],
    [
      ({ input }) => ({ sncCoverSchema: 1, input: { ...input, columns: [] } }),
      /input: expected a column with the role set/,
    ],
    [({ input }) => ({ sncCoverSchema: 1, input: { ...input, colums: [] } }), /input: found the key "colums"/],
    [() => Buffer.from('{'), /the schema: not valid JSON/],
  ])('is checked itself: %#', async (damage, message) => {
    const schema = damage(await schemaOf('site,town / A,p'));
    expect((await faultOf(table('site,town / A,p'), { schema })).message).toMatch(message);
  });
});

describe('strict', () => {
  test.each([
    ['shift,thing / A,p', {}, { setColumn: 'shift', elementColumn: 'thing' }],
    ['site,town,owner / A,p,Ann', {}, { ignoreColumns: ['owner'] }],
    ['site,towns / A,p;q / B,q', {}, { listSeparator: 'semicolon' }],
    ['id,p,q / A,1,0 / B,1,1', {}, { rows: 'sets' }],
    ['site,town,required / A,p,yes', {}, { requiredColumn: 'required' }],
    ['site,p,q,cost / A,2,9,4 / B,8,1,5', { within: 5 }, { weightColumn: 'cost' }],
    ['town,A,B / p,1,0 / Cost,4,5', {}, { weightColumn: 'Cost' }],
    ['site,town,cost / A,p,"1,200" / B,p,950', {}, { decimal: 'point' }],
    ['site,town,people / A,p,5', { budget: 1 }, { valueColumn: 'people' }],
  ])('refuses %s, and the option that it names settles it', async (rows, options, settling) => {
    const flag = Object.keys(settling)[0].replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);
    expect((await faultOf(table(rows), { ...options, strict: true })).message).toContain(`--${flag}`);
    await expectReading(
      table(rows),
      { ...options, ...settling, strict: true },
      meaningOf(await read(table(rows), options)),
    );
  });

  test.each([
    ['site,town,cost', {}, /no rows/],
    ['site,town / A,p / ,q', {}, /line 3.*empty cell under "site"/],
    ['site,town / A,p / B,', {}, /line 3.*empty cell under "town"/],
    ['site,town,cost / A,p,1 / A,q', {}, /line 3.*cut short/],
    ['site,town / A,p / B,p', { weights: second('A,2') }, /no row for "B"/],
    ['site,town / A,p / A,q', { values: second('p,2'), budget: 1 }, /no row for "q"/],
  ])('refuses %s even with its schema', async (rows, options, message) => {
    const schema = await schemaOf(rows, options);
    expect((await faultOf(table(rows), { ...options, schema, strict: true })).message).toMatch(message);
  });
});

describe('options', () => {
  const STATUS = 'site,town,status / A,p,old / B,p,new / C,p,shut';
  const ALL = 'A (1): p; B (1): p; C (1): p';
  test.for([
    ['no header', 'A,p / B,q', { header: false }, 'A (1): p; B (1): q', /"1" is taken for the sets/],
    [
      'no header, and columns',
      'p,A,3',
      { header: false, setColumn: '2', elementColumn: '1', weightColumn: '3' },
      'A (3): p',
    ],
    ['a delimiter', 'site¦town / A,1¦p', { delimiter: '¦' }, 'A,1 (1): p'],
    ['a tab', 'site\ttown, of old / A\tp', { delimiter: 'tab' }, 'A (1): p'],
    [
      'two roles',
      STATUS,
      { requiredColumn: 'status=OLD', forbiddenColumn: 'status=shut' },
      `${ALL} | required: A | forbidden: C`,
    ],
    ['two values', STATUS, { filterColumn: ['status=old', 'status=new'] }, 'A (1): p; B (1): p; C (1):'],
    [
      "the weights' column",
      'site,town / A,p / B,p',
      { weights: second('id,cost,keep / A,2,yes / B,3,no'), requiredColumn: 'keep' },
      'A (2): p; B (3): p | required: A',
    ],
    [
      'a column that no table has',
      'site,town / A,p',
      { weights: second('A,2'), weightColumn: 'fee' },
      'A (2): p',
      /--weight-column "fee" is not used/,
    ],
    [
      'one for another layout',
      'site,p,q / A,1,1',
      { listSeparator: 'bar' },
      'A (1): p q',
      /--list-separator is not used/,
    ],
    ['one for another format', '{"A":["p"]}', { setColumn: 'site' }, 'A (1): p', /--set-column is not used/],
  ])('%s', ([_, rows, options, meaning, note]) => expectReading(table(rows), options, meaning, note));

  test('asks which of two unknown headers has the sets, unless an old result is checked', async () => {
    const rows = table('gene,probe,score / g1,A,2.5 / g1,B,0.5 / g2,A,3.5');
    expect((await faultOf(rows, { atLeast: 1 })).message).toMatch(/--set-column "gene" or --set-column "probe"/);
    expect(spell(await read(rows, { atLeast: 1, isForOldResult: true }))).toBe('g1 (1): A; g2 (1): A');
  });
});

test('JSON records are a table, also as the weights', async () => {
  const records = '[{"site":"A","town":1.50,"covered":true},\n{"site":"B","town":"q","covered":false}]';
  const weights = Buffer.from('[{"site":"A","cost":2},{"site":"B","cost":3}]');
  await expectReading(records, { weights }, 'A (2): 1.50; B (3): | in no set: q');
  expect((await faultOf('[{"site":"A","town":"p"},\n{"site":"B","town":[]}]')).message).toMatch(/line 2: found a list/);
});

describe('a folder', () => {
  function folderOf(files) {
    const folder = scratchFolder();
    for (const [name, rows] of Object.entries(files)) {
      mkdirSync(dirname(join(folder, name)), { recursive: true });
      const text = rows === '' ? '' : table(rows);
      writeFileSync(join(folder, name), name.endsWith('.gz') ? gzipSync(text) : text);
    }
    return folder;
  }
  const PARTS = { 'a.csv': 'site,town', 'b.csv.gz': 'site,town / A,p', 'c.csv': '', 'd.csv': 'site,town / B,q' };

  test.each([
    [PARTS, {}, 'A (1): p; B (1): q'],
    [{ _SUCCESS: '', '.a.crc': 'x', a: 'site,p,q / A,1,0', b: 'site,p,q / B,0,1' }, {}, 'A (1): p; B (1): q'],
    [
      { a: 'A,p', b: 'B,q' },
      { folder: 'parts', header: false, setColumn: '1', elementColumn: '2' },
      'A (1): p; B (1): q',
    ],
    [{ a: 'site,town / A,p' }, { folder: 'sets' }, 'a (1): site,town A,p'],
  ])('%j with %j', async (files, options, meaning) => {
    const instance = await readWorded(folderOf(files), options);
    expect([spell(instance), instance.notes]).toEqual([meaning, []]);
  });

  test('names the part in a fault, and both parts where their columns differ', async () => {
    await expect(readInstance(folderOf({ ...PARTS, 'e.csv': 'site,town / C,r,s' }))).rejects.toThrow(/e.csv, line 2/);
    const unlike = folderOf({ ...PARTS, _SUCCESS: '', 'e.csv': 'town,site / r,C' });
    await expect(readInstance(unlike)).rejects.toThrow(
      /e.csv, line 1: found the columns "town,site", expected those of a.csv/,
    );
  });
});

describe('on threads', () => {
  const pool = new ThreadPool(3);
  afterAll(() => pool.close());
  const pairs = Array.from({ length: 900 }, (_, i) => `s${(7 * i) % 101},e${(13 * i) % 257},${((7 * i) % 101) / 4}`);
  async function both(lines) {
    const path = join(scratchFolder(), 'table');
    const text = `${lines.join('\n')}\n`;
    writeFileSync(path, text);
    return [await readOnThreads(fileAt(path, text.length), { pool }, 100), () => readInstance(path)];
  }

  test.each([
    ['pairs', ['site,town,cost', ...pairs]],
    ['notes on late lines', ['site,town,cost', ...pairs, 'Total,,9', 's0,late']],
    ['edges', ['from,to', ...pairs.map((row) => row.replace(/,[^,]*$/, ''))]],
  ])('%s give the same instance', async (_, lines) => {
    const [threaded, inOrder] = await both(lines);
    expect(threaded).toEqual(await inOrder());
  });

  test('a fault is left to the reader of the whole file', async () => {
    const [threaded, inOrder] = await both([
      'site,town,cost',
      ...pairs.slice(0, 50),
      ...Array(900).fill('t,e,1'),
      's0,e,77',
    ]);
    expect(threaded).toBeUndefined();
    await expect(inOrder()).rejects.toThrow('line 952: found "77"');
  });
});

describe('gene sets', () => {
  test('are told by their links', () =>
    expectReading('A\thttp://a\tg1\tg2\nB\tna\tg2\n', {}, 'A (1): g1 g2; B (1): g2', /--format gmt/));

  test.skipIf(!hasShared)("WikiPathways' example has 354, and no link among its genes", async () => {
    expect(await readInstance(sharedPath('data/gene-sets/exampleGMT.gmt.gz'))).toMatchObject({
      format: 'gmt',
      setCount: 354,
      elementCount: 5341,
    });
  });
});

test('points that all reach each other are refused before their pairs are made', async () => {
  const rows = Array.from({ length: 70_000 }, (_, i) => `p${i},${i % 300},${i / 300}`);
  expect(await faultOf(`site,x,y\n${rows.join('\n')}`, { within: 999 })).toMatchObject({
    code: 'TOO_LARGE',
    message: expect.stringMatching(/pairs within reach.*smaller --within/),
  });
});
