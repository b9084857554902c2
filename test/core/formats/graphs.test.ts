import { describe, expect, test } from 'vitest';
import { faultOf, read, setsIn, spell, spelled } from './support.ts';

const DOMINATING = { problem: 'dominating-set' };
const sorted = (instance) =>
  setsIn(instance)
    .map(({ id, elements }) => `${id}:${elements.sort().join('')}`)
    .sort()
    .join(' ');
const links = (key) =>
  `"nodes":[{"id":"a"},{"id":"b"},{"id":"c"}],"${key}":[{"source":"a","target":"b"},{"source":"b","target":"c"}]`;

describe.each([
  ['an edge list with empty attributes', 'a b {}\nb c {}\n'],
  ['an edge list with attributes', "a b {'weight': 2, 'tag': 'x y'}\nb c {}\n"],
  ['a weighted edge list', 'a b 0.5\nb c 2\n'],
  ['bare pairs', 'a b\nb c\n'],
  ["NetworkX's adjacency list", '#x.py\n# GMT Wed Dec 23 07:00:00 2026\n# \na b\nb c\nc\n'],
  ['neighbours after colons', 'a: b\nb: c\nc:\n'],
  ['node-link JSON', `{"directed":false,"multigraph":false,"graph":{},${links('edges')}}`],
  ['older node-link JSON', `{${links('links')}}`],
  ['JSON pairs', '[["a","b"],["b","c"]]'],
  ['JSON pairs with data', '[["a","b",{"weight":2}],["b","c",{}]]'],
  ['JSON records', '[{"from":"a","to":"b"},{"from":"b","to":"c"}]'],
  ['JSON neighbours', '{"a":["b"],"b":["c"],"c":[]}'],
  ['nested JSON neighbours', '{"a":{"b":{}},"b":{"c":{"weight":1}},"c":{}}'],
])('the path a → b → c as %s', (_, text) => {
  test('has edges both ways, or with --directed one way', async () => {
    expect(sorted(await read(text, DOMINATING))).toBe('a:ab b:abc c:bc');
    expect(sorted(await read(text, { ...DOMINATING, directed: true }))).toBe('a:ab b:bc c:c');
    const { problem, elementCount, pairCount } = await read(text, { problem: 'vertex-cover', directed: true });
    expect([problem, elementCount, pairCount]).toEqual(['vertex-cover', 2, 4]);
  });
});

test('the file says whether it is directed, and the option overrides it', async () => {
  const text = `{${links('links')},"directed":true}`;
  expect(sorted(await read(text, DOMINATING))).toBe('a:ab b:bc c:c');
  expect(sorted(await read(text, { ...DOMINATING, directed: false }))).toBe('a:ab b:abc c:bc');
});

test.each([
  ['p ds 3 2\n1 2\n2 3\n', '1:12 2:23 3:3'],
  ['%%MatrixMarket matrix coordinate pattern general\n3 3 2\n1 2\n2 3\n', '1:12 2:23 3:3'],
  ['%%MatrixMarket matrix coordinate pattern symmetric\n3 3 2\n2 1\n3 2\n', '1:12 2:123 3:23'],
  ['3 2\n2\n1 3\n2\n', '1:12 2:123 3:23'],
])('--directed on %j', async (text, meaning) => {
  expect(sorted(await read(text, { ...DOMINATING, directed: true }))).toBe(meaning);
});

test.each([
  ['weights that look like a header', '1 2 1\n2 3 1\n3 4 10\n', '1:12 2:123 3:234 4:34'],
  ['numbered neighbours with an isolated vertex', '0 1 2 3\n1 2\n2\n3\n4\n', '0:0123 1:012 2:012 3:03 4:4'],
  ['tuples', '(0, 0) (0, 1) {}\n', '(0,0):(0,0)(0,1) (0,1):(0,0)(0,1)'],
  [
    'tuples in JSON',
    '{"nodes":[{"id":[0,0]},{"id":[0,1]}],"edges":[{"source":[0,0],"target":[0,1]}]}',
    '(0,0):(0,0)(0,1) (0,1):(0,0)(0,1)',
  ],
])('reads a graph of %s', async (_, text, meaning) => {
  expect(sorted(await read(text, DOMINATING))).toBe(meaning);
});

test('nodes may have weights and attributes, and no edge', async () => {
  const instance = await read('{"nodes":[{"id":0,"weight":3,"group":1},{"id":1,"group":2}],"links":[]}');
  expect(spell(instance)).toBe('0 (3):; 1 (1):');
  expect(instance.notes).toEqual([expect.stringContaining('--problem'), expect.stringContaining('"group"')]);
});

test.each([
  [
    '{"nodes":[{"name":"a"},{"name":"b"}],"links":[{"source":0,"target":1}]}',
    /node 1: found the key "name", expected "id"/,
  ],
  ['{"nodes":[{"id":"a"}],"links":[{"source":"a","target":"b"}]}', /found b, expected one of "nodes"/],
  ['[[0,1,0],[1,0,1],[0,1,0]]', /matrix/],
  ['New York Boston {}\n', /ids without spaces/],
  ["a b {'weight': 1}\nb c {'wei", /line 1|line 2/],
])('refuses %j', async (text, message) => {
  expect((await faultOf(text, DOMINATING)).message).toMatch(message);
});

test('--directed is refused where there is no graph', async () => {
  await expect(spelled('{"A":["x"]}', { directed: true })).rejects.toThrow("only with a graph's edges");
});
