// Whatever in a file could change the answer is used, refused by name or noted, and doing as a message says ends well.
import { describe, expect, test } from 'vitest';
import { faultOf, read, spell, written } from './support.ts';

const same = (text) => text;
const withoutFirstLine = (text) => text.slice(text.indexOf('\n') + 1);
const PATH = '0 (1): 1; 1 (1): 1 2; 2 (1): 2';
const WEIGHTED = '3 1 2 6\n7 3 4 5\n12 1 2 3\n2 5 6\n';
const WEIGHTED_SETS = '1 (3): 1 2 6; 2 (7): 3 4 5; 3 (12): 1 2 3; 4 (2): 6 5';

describe('following an error', () => {
  test.each([
    [WEIGHTED, {}, '--format weighted-fimi', { format: 'weighted-fimi' }, same, WEIGHTED_SETS],
    [`4 6\n${WEIGHTED}`, {}, 'first line deleted', { format: 'weighted-fimi' }, withoutFirstLine, WEIGHTED_SETS],
    ['2.5 1 2\n4 2\n', {}, '--format weighted-fimi', { format: 'weighted-fimi' }, same, '1 (2.5): 1 2; 2 (4): 2'],
    [
      '6 3\n1 2 6\n3 4 5\n1 4\n',
      {},
      'line deleted',
      { format: 'fimi' },
      withoutFirstLine,
      '1 (1): 1 2 6; 2 (1): 3 4 5; 3 (1): 1 4',
    ],
    [
      '2 7 8\n1 9\n3 7 8 9\n',
      {},
      'first number deleted',
      { format: 'fimi' },
      (text) => text.replace(/^\d /gm, ''),
      '1 (1): 7 8; 2 (1): 9; 3 (1): 7 8 9',
    ],
    ['0 1 0.5\n1 2 0.7\n', {}, '--problem vertex-cover', { problem: 'vertex-cover' }, same, PATH],
    ['0 1\n1 2\n2\n', { problem: 'vertex-cover' }, '--format adjlist', { format: 'adjlist' }, same, PATH],
    [
      '0 1 2\n1 0 2\n2 0 1\n',
      { problem: 'dominating-set' },
      '--format adjlist',
      { format: 'adjlist' },
      same,
      '0 (1): 0 1 2; 1 (1): 0 1 2; 2 (1): 0 1 2',
    ],
    ['4 3\n0 1\n1 2\n2 3\n', {}, 'line deleted', {}, withoutFirstLine, '0 (1): 1; 1 (1): 1 2; 2 (1): 2 3; 3 (1): 3'],
    ['3 2\n0 1 5\n1 2 7\n', { problem: 'vertex-cover' }, 'line deleted', {}, withoutFirstLine, PATH],
    [
      '4 3\n1 2\n2 3\n3 4\n',
      {},
      '"p td 4 3"',
      {},
      (text) => `p td ${text}`,
      '1 (1): 1; 2 (1): 1 2; 3 (1): 2 3; 4 (1): 3',
    ],
    ['0 1 2 3\n1 two\n', {}, '--format fimi', { format: 'fimi' }, same, '1 (1): 0 1 2 3; 2 (1): 1 two'],
    ['[[1,0,1],[0,1,0]]', {}, '--rows sets', { rows: 'sets' }, same, '1 (1): 1 3; 2 (1): 2'],
    ['[[1.0,0.0,1.0],[0,1,0]]', {}, '--rows elements', { rows: 'elements' }, same, '1 (1): 1; 2 (1): 2; 3 (1): 1'],
    ['{"A":[true,false],"B":[false,true]}', {}, '--rows sets', { rows: 'sets' }, same, 'A (1): 1; B (1): 2'],
    [
      '[[0,1,{}],[1,2,{}]]',
      {},
      '--problem vertex-cover',
      { problem: 'vertex-cover' },
      same,
      '0 (1): 0-1; 1 (1): 0-1 1-2; 2 (1): 1-2',
    ],
    [
      'min\n a + b\nst\n r: a + b >= 1\nend\n',
      {},
      'under Binary',
      {},
      (text) => text.replace('end', 'Binary\n a b\nend'),
      'a (1): r; b (1): r',
    ],
  ])('on %j', async (text, options, advice, added, edit, meaning) => {
    expect((await faultOf(text, options)).message).toContain(advice);
    expect(spell(await read(edit(text), { ...options, ...added }))).toBe(meaning);
  });
});

describe('a note names what was assumed, and its flag settles it', () => {
  const SQUARE = '%%MatrixMarket matrix coordinate pattern general\n2 2 2\n1 1\n1 2\n';
  test.each([
    [SQUARE, {}, '--problem set-cover', { problem: 'set-cover' }],
    [SQUARE, { problem: 'dominating-set' }, '--directed', { directed: true }],
    ['# Directed graph\n0 1\n', { problem: 'dominating-set' }, '--directed', { directed: false }],
    ['{"a":["b"],"b":[]}', { problem: 'dominating-set' }, '--directed', { directed: true }],
    ['0 1 7\n0 2 8\n2 3 9\n', {}, '--problem vertex-cover', { format: 'fimi' }],
    ['0 1 2 3\n1 2\n2 3\n3\n', {}, '--format adjlist', { format: 'adjlist' }],
    ['[[1,2],[2,3]]', {}, '--problem vertex-cover', { problem: 'vertex-cover' }],
    ['{"a":["b"],"b":["a"]}', {}, '--problem dominating-set', { problem: 'dominating-set' }],
    ['4 4\n1 2 3\n1\n1 4\n1 3 4\n', {}, '--format fimi', { problem: 'hitting-set' }],
  ])('%j', async (text, options, advice, added) => {
    expect((await read(text, options)).notes).toEqual([expect.stringContaining(advice)]);
    expect((await read(text, { ...options, ...added })).notes ?? []).toEqual([]);
  });

  test.each([
    ['2 1 1\n2 5\n1 5\n', "edges' weights"],
    ['2 4 1\n9 1 2\n8 2 3 4\n', "hyperedges' weights"],
    ['%%MatrixMarket matrix coordinate real general\n1 2 1\n1 1 3.5\n', 'its value plays no part'],
    ['3\n1 2\n2 3 4\n3 4 5\n', 'The first line, "3"'],
    ['[[1.5,2,7],[3,0.5,9]]', '--within'],
    [
      '{"sets":[{"weight":1,"area":3,"open":true,"elements":[1]}],"radius":5,"title":"x"}',
      '"area", "open" and "radius".',
    ],
  ])('%j', async (text, words) => {
    expect((await read(text)).notes).toEqual([expect.stringContaining(words)]);
  });
});

test.each([{}, { problem: 'set-cover' }])(
  'a weight and then elements, below their counts, are read with %j',
  async (options) => {
    expect(spell(await read('6 4\n3 1 2 6\n5 3 4 5\n6 1 2 3 4 5\n2 5 6\n', options))).toBe(
      '1 (3): 1 2 6; 2 (5): 3 4 5; 3 (6): 1 2 3 4 5; 4 (2): 5 6',
    );
  },
);

describe('the keys of JSON', () => {
  const withKeys = (inSet, atTop = '') =>
    `{"sets":[{"id":"A","elements":["x"]},{"id":"B","weight":"2.5","elements":["x","y"]${inSet}}]${atTop}}`;

  test('may require or forbid a set in its own record', async () => {
    expect(await read(withKeys(',"required":true', ',"required":["A"]'))).toMatchObject({
      required: Int32Array.of(0, 1),
      forbidden: undefined,
    });
    expect(await read(withKeys(',"required":false,"forbidden":1'))).toMatchObject({
      required: undefined,
      forbidden: Int32Array.of(1),
    });
  });

  test.each([
    [',"demand":2', { demand: Int32Array.of(2, 2) }],
    [',"demand":{"y":0}', { demand: Int32Array.of(1, 0) }],
    [',"values":{"x":1.50},"cover":"95%"', { value: Float64Array.of(1.5, 1), share: 0.95 }],
    [',"budget":50', { budget: 50 }],
  ])('state a model with %s, which only some formats can write', async (keys, goal) => {
    const instance = await read(withKeys('', keys));
    expect(instance).toMatchObject({ ...goal, weight: Float64Array.of(1, 2.5), notes: [] });
    expect(await read(await written(instance, 'json'))).toMatchObject(goal);
    expect(await read(await written(instance, 'binary'))).toMatchObject(goal);
    await expect(written(instance, 'csv')).rejects.toThrow('the csv format is for plain covers');
  });

  test.each([
    [',"max_capacity":3', '', /set B: found 3 for the key "max_capacity": write "capacity"/],
    ['', ',"capacities":{"A":1}', /"capacities"/],
    [',"is_active":false', '', /"is_active".*"forbidden": true/],
    [',"Mandatory":true', '', /"Mandatory".*"required": true/],
    [',"conflicts":["A"]', '', /"conflicts"/],
    [',"demand":2', '', /"demand" beside the lists/],
    [',"required":"maybe"', '', /"maybe" for "required", expected true or false/],
    [',"required":true,"forbidden":true', '', /set B: .*not also required/],
    ['', ',"max_sets":1', /"max_sets".*"budget"/],
    ['', ',"budgte":1', /"budgte", expected "budget"/],
    ['', ',"directed":true', /"directed"/],
    ['', ',"sense":"maximize"', /"sense"/],
    ['', ',"demand":1.5', /1.5 for "demand", expected a whole number/],
    ['', ',"demand":[1,2]', /a list for "demand"/],
    ['', ',"values":{"z":2}', /values: found "z".*"universe"/],
    ['', ',"cover":95', /95 for "cover"/],
    ['', ',"budget":1,"budget":2', /"budget" twice/],
  ])('refuse %s%s', async (inSet, atTop, message) => {
    expect(await faultOf(withKeys(inSet, atTop))).toMatchObject({ line: 1, message: expect.stringMatching(message) });
  });

  test('refuse a mark on what must be covered', async () => {
    const text = '{"problem":"interval-cover","points":[{"at":1,"required":false}],"intervals":[[0,2]]}';
    expect((await faultOf(text)).message).toMatch(/point 1: found "required"/);
  });
});

test.each([
  ['\x93NUMPY\x01\x00v\x00', /NumPy.*mmwrite/],
  ['ORC\x11\0\0\n', /ORC.*Parquet/],
  ['// an export\n{"site":"A","town":"x"}\n{"site":"B","town":"x"}\n', /JSON Lines below other text/],
  ['PAR1\x15\x04\x15', /no Parquet footer.*cut short/],
  ['\x80\x04\x95', /pickle/],
  ['<?xml version="1.0"?>\n<graphml xmlns="x">', /GraphML.*read_graphml/],
  ['graph [\n  node [\n', /GML.*read_gml/],
  ['digraph G {\n a -> b\n}', /DOT/],
  ['*Vertices 3\n1 "a"\n', /Pajek/],
  ['{"directed": false, "multigraph": false, "graph": [], "nodes": []}', /adjacency data/],
  ['{"type": "FeatureCollection", "features": []}', /GeoJSON.*--within/],
  ['{"schemaVersion": "1.0", "thresholds": {}, "files": {}}', /Stryker.*test,mutant/],
  ['{"code": "Ok", "durations": [[0, 190], [199, 0]]}', /router.*CSV.*--within/],
  ['/* model */\nmin: 2 a + 3 b;\n', /lp_solve/],
  ['<testsuite><testcase/></testsuite>', /JUnit.*--weights/],
  ['<?xml version="1.0"?><coverage line-rate="1"/>', /a folder/],
  ['{"a.js": {"path": "a.js", "statementMap": {}}}', /Istanbul.*a folder/],
])('a format that is not read is named, with a way in: %j', async (content, message) => {
  expect((await faultOf(Buffer.from(content, 'latin1'))).message).toMatch(message);
});

test('a header with digits above a commented list of edges is noted', async () => {
  const { notes } = await read('# roads\nnode1 node2\n0 1\n1 2\n');
  expect(notes).toEqual([expect.stringContaining('"node1 node2", is read as an edge')]);
});
