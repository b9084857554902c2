// The files in fixtures/coverage were written by pytest-cov and coverage.py, from examples/pytest.
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { noteTexts } from '../../../core/base/notes.ts';
import { chunksOf, Lookahead } from '../../../core/formats/input/chunks.ts';
import { testsOfContexts } from '../../../core/formats/suites/contexts.ts';
import { readOtherWeights } from '../../../core/formats/suites/durations.ts';
import { Suite } from '../../../core/formats/suites/suite.ts';
import { nameOf } from '../../../core/model/names.ts';
import { root, scratchFolder } from '../../support/cli.ts';
import { faultOf, inPieces, read, readWorded, setsIn, spell, spelled } from './support.ts';

const fixture = (name) => join(root, 'test/core/formats/fixtures/coverage', name);
const DATABASE = join(root, 'examples/pytest/.coverage');
const ranBy = (instance) => Object.fromEntries(setsIn(instance).map(({ id, elements }) => [id, elements.sort()]));

function folderOf(files) {
  const folder = scratchFolder();
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), typeof content === 'string' ? content : JSON.stringify(content));
  }
  return folder;
}

describe('LCOV', () => {
  const record = (file, line, taken = '1') =>
    `SF:${file}\nFN:1,f\nDA:${line},2,abc=\nBRDA:9,0,a, b,${taken}\nLH:1\nend_of_record\n`;
  const text = `TN:a test\n${record('a b.js', 1)}${record('c.js', 1, '0')}TN:b\n${record('c.js', 1)}TN:a test\n${record('c.js', 2, '-')}`;

  test('joins the records of one test, and notes the branches that it leaves out', async () => {
    const instance = await read(text);
    expect(spell(instance)).toBe('a test (1): a b.js:1 c.js:1 c.js:2; b (1): c.js:1');
    expect(instance.notes).toEqual([expect.stringContaining('--branches')]);
  });

  test('keeps the branches that were taken, if asked', async () => {
    const instance = await read(text, { branches: true });
    expect(spell(instance)).toBe('a test (1): a b.js:1 a b.js:9/0/a, b c.js:1 c.js:2; b (1): c.js:1 c.js:9/0/a, b');
    expect(instance.notes).toEqual([]);
  });

  test.each([
    ['SF:a.js\nDA:1,1\nend_of_record\n', 1, /no test name/],
    ['TN:\nSF:a.js\nDA:1,1\nend_of_record\n', 2, /no test name.*folder/],
    ['TN:a\nSF:a.js\nDA:1,1\n', 3, /cut short/],
    ['TN:a\nSF:a.js\nDA:1\nend_of_record\n', 3, /"DA:line,count"/],
    ['TN:a\nSF:a.js\nBRDA:1,1\nend_of_record\n', 3, /"BRDA:line,block,branch,count"/],
    ['TN:a\nSF:a.js\nDA:1,1\nTN:b\n', 4, /"end_of_record"/],
    ['TN:a\nDA:1,1\n', 2, /"SF:file"/],
  ])('refuses %j', async (content, line, message) => {
    expect(await faultOf(content, { branches: true })).toMatchObject({ line, message: expect.stringMatching(message) });
  });
});

describe('coverage.py', () => {
  test('gives the same tests and lines from arcs, from lines and from JSON', async () => {
    const ran = ranBy(await readWorded(DATABASE));
    expect(Object.keys(ran)).toHaveLength(10);
    expect(ran['test_fares.py::TestRefund::test_late[90-10]']).toEqual(['fares.py:19', 'fares.py:20']);
    expect(ranBy(await readWorded(fixture('lines.db.gz')))).toEqual(ran);
    expect(ranBy(await readWorded(fixture('contexts.json')))).toEqual(ran);
    expect(ranBy(await readWorded(inPieces(readFileSync(DATABASE), 999)))).toEqual(ran);
  });

  test('has branches in a database of arcs alone', async () => {
    const branches = { branches: true };
    expect(ranBy(await readWorded(DATABASE, branches))['test_fares.py::test_day']).toContain('fares.py:11->13');
    expect((await readWorded(fixture('lines.db.gz'), branches)).notes.join()).toContain('--cov-branch');
    await expect(readWorded(fixture('contexts.json'), branches)).rejects.toThrow('the .coverage file');
  });

  test('takes the phases and a static context off the ids', () => {
    const suite = new Suite({});
    const contexts = ['', 'ci', 'ci|t.py::a[x|y]|setup', 'ci|t.py::a[x|y]|run', 't.py::b|teardown', 'm.test_c'];
    expect(contexts.map(testsOfContexts(contexts, suite))).toEqual([-1, -1, 0, 0, 1, 2]);
    expect([0, 1, 2].map((set) => nameOf(suite.tests.names(), set))).toEqual(['t.py::a[x|y]', 't.py::b', 'm.test_c']);
  });

  test('without contexts, cut short or from another program is refused', async () => {
    await expect(readWorded(fixture('python/day.json'))).rejects.toThrow('--cov-context=test');
    const bytes = readFileSync(DATABASE);
    expect((await faultOf(bytes.subarray(0, 20_000))).message).toContain('damaged or cut short');
    const renamed = Buffer.from(bytes.toString('latin1').replaceAll('coverage_schema', 'customer_orders'), 'latin1');
    expect((await faultOf(renamed)).message).toMatch(/SQLite database.*CSV/);
  });
});

describe('a folder', () => {
  /** Which tests share each element that not all have: this alone decides the cover. */
  const differences = ({ system, elementCount, setCount }) => {
    const holders = (element) =>
      system.elementSets.subarray(system.elementStart[element], system.elementStart[element + 1]);
    const all = Array.from({ length: elementCount }, (_, element) => holders(element));
    return [...new Set(all.filter(({ length }) => length < setCount).map(String))].sort();
  };

  test.each(['lcov', 'cobertura', 'python'])('of %s reports has the lines, and if asked the branches', async (kind) => {
    // The sets are child_at_night, day and night.
    expect(differences(await readWorded(fixture(kind)))).toEqual(['0', '0,2']);
    expect(differences(await readWorded(fixture(kind), { branches: true }))).toEqual(['0', '0,2', '1', '1,2']);
  });

  const span = (line) => ({ start: { line, column: 2 }, end: { line, column: null } });
  const istanbul = (s, b, key = 0) => ({
    'a.js': {
      statementMap: { 0: span(1), 1: span(2) },
      s,
      branchMap: { [key]: { type: 'if', loc: span(1), locations: [span(1), { start: {}, end: {} }] } },
      b: { [key]: b },
    },
  });

  test("names a runner's report as its folder, and a branch by its place", async () => {
    const folder = folderOf({
      'test/a.test.js/coverage-final.json': istanbul({ 0: 1, 1: 0 }, [0, 1]),
      'test/a.test.js/lcov.info': 'ignored',
      'test/a.test.js/lcov-report/index.html': 'ignored',
      'test/b.test.js/coverage-final.json': istanbul({ 0: 1, 1: 4 }, [1, 1], 7),
    });
    expect(spell(await readWorded(folder))).toBe('test/a.test.js (1): a.js:1; test/b.test.js (1): a.js:1 a.js:2');
    const instance = await readWorded(folder, { branches: true });
    expect([instance.elementCount, instance.pairCount, instance.notes]).toEqual([4, 6, []]);
  });

  test('of lists has their lines, and notes what it passes over', async () => {
    const folder = folderOf({ b: ' y \r\n\nz', 'deep/a.txt': 'x\ny\n', empty: '', c: ['z', 7], '.DS_Store': '\0' });
    symlinkSync(folder, join(folder, 'loop'));
    const instance = await readWorded(folder);
    expect(spell(instance)).toBe('b (1): y z; c (1): z 7; deep/a.txt (1): y x; empty (1):');
    expect(instance.notes).toEqual([expect.stringContaining('".DS_Store" and "loop"')]);
  });

  test("reads Go's profiles, and notes a list among reports", async () => {
    const instance = await readWorded(
      folderOf({ A: 'mode: set\nm/a.go:3.2,4.9 1 1\nm/a.go:5.2,6.9 2 0\n', README: 'hi' }),
    );
    expect(spell(instance)).toBe('A (1): m/a.go:3.2,4.9; README (1): hi');
    expect(instance.notes).toEqual([expect.stringContaining('"README"')]);
  });

  const unnamedBranch = '<line number="1" hits="1" condition-coverage="50% (1/2)"/>';
  test.each([
    [{}, /no files/],
    [{ 'lcov.info': 'SF:a\n' }, /report of a whole run/],
    [{ a: 'x', seed: 'GIF\0\x01' }, /seed, line 1: .*afl-showmap/],
    [{ a: 'SF:a.js\nDA:1,1\n' }, /a, line 2: .*cut short/],
    [{ a: { result: [{ scriptId: '1' }] } }, /"result".*Istanbul/],
    [{ a: '<?xml version="1.0"?><report name="jacoco"/>' }, /<report>.*Cobertura/],
    [{ a: '<coverage><class filename="a">' }, /XML is damaged or cut short/],
    [{ a: `<coverage><class filename="a">${unnamedBranch}</class></coverage>` }, /"a:1".*not which/],
    [{ a: `<coverage>${'<a>'.repeat(70)}` }, /nested more than 64/],
  ])('%j is refused', async (files, message) => {
    await expect(readWorded(folderOf(files), { branches: true })).rejects.toThrow(message);
  });
});

describe('weights that are no table', () => {
  const weigh = async (content, ids, format = 'json') => {
    const instance = { ...(await read(JSON.stringify({ sets: ids.map((id) => ({ id, elements: ['x'] })) }))), format };
    const found = await readOtherWeights(new Lookahead(chunksOf(inPieces(content, 7))), instance);
    return (
      found && {
        ...Object.fromEntries(found.ids.map((id, i) => [id, found.weights[i]])),
        ...(found.notes?.length ? { notes: noteTexts(found.notes) } : {}),
      }
    );
  };
  const junit = (cases, suite = 'all') =>
    `<testsuites><testsuite name="${suite}">${cases.map(([owner, name, time]) => `<testcase classname="${owner}" name="${name}" time="${time}"><![CDATA[<x>]]></testcase>`).join('')}</testsuite></testsuites>`;

  test("match JUnit's names to pytest's ids", async () => {
    const ids = ['tests/a.py::test_x', 'tests/b.py::test_x', 'tests/a.py::T::test_y[a/b.py::<1>]'];
    const cases = [
      ['tests.b', 'test_x', 2],
      ['pkg.tests.a', 'test_x', 1],
      ['tests.a.T', 'test_y[a/b.py::&lt;1&gt;]', '1,003.5'],
      ['tests.c', 'test_x', 9],
    ];
    expect(await weigh(junit(cases), ids)).toEqual({
      [ids[0]]: 1,
      [ids[1]]: 2,
      [ids[2]]: 1003.5,
      notes: [expect.stringContaining('tests.c.test_x')],
    });
  });

  test('sum the cases of a function, a file or a report', async () => {
    const cases = [
      ['test/a.test.ts', 'adds', 1],
      ['test/a.test.ts', 'subtracts', 2],
    ];
    expect(await weigh(junit(cases), ['test/a.test.ts'])).toEqual({ 'test/a.test.ts': 3 });
    expect(await weigh(junit([['A adds', 'A adds', 1]], 'src/a.test.js'), ['src/a.test.js'])).toEqual({
      'src/a.test.js': 1,
    });
    expect(
      await weigh(
        junit([
          ['t.m', 'f[1]', 1],
          ['t.m', 'f[2]', 2],
        ]),
        ['m.f'],
      ),
    ).toEqual({ 'm.f': 3 });
    expect(await weigh(junit([['m', 'f', 4]]), ['f.info'], 'folder')).toEqual({ 'f.info': 4 });
  });

  test('expand no entity', async () => {
    const declared = '<?xml version="1.0"?><!DOCTYPE t [<!ENTITY e "a">]>';
    await expect(weigh(declared + junit([['', '&e;', 1]]), ['a'])).rejects.toThrow(/&e;|XML/);
  });

  test('may be a JSON object, and leave a table unread', async () => {
    expect(await weigh('{"a": 1.50, "b": "2"}', ['a', 'b'])).toEqual({ a: 1.5, b: 2 });
    expect(await weigh('id,weight\na,1\n', ['a'])).toBeUndefined();
  });

  test.each([
    ['{"a": 1,\n"a": 2}', /line 2: found the key "a" twice/],
    ['{"a": -1}', /-1 for "a"/],
    ['[["a", 1]]', /a list, expected an object/],
    [junit([['m', 'other', 1]]), /"m.other".*such as "a"/],
    [junit([['m', 'a', 'soon']]), /"soon" for the test "a"/],
  ])('refuse %s', async (content, message) => {
    await expect(weigh(content, ['a'])).rejects.toThrow(message);
  });
});

test('--branches is refused where there is no coverage', async () => {
  await expect(spelled('{"A":["x"]}', { branches: true })).rejects.toThrow('only with coverage data');
});
