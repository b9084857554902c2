import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { SncCoverError } from '../../../../core/base/errors.ts';
import { randomStream } from '../../../../core/base/random.ts';
import { instanceFromObject, readJson } from '../../../../core/formats/json/read.ts';
import { FAMILIES } from '../../families/cases.ts';
import { read } from './reading.ts';

const family = (problem) => (rest) => `{"problem":"${problem}",${rest}}`;
const tree = (edges, paths = '') => family('tree-cover')(`"edges":[${edges}],"paths":[${paths}]`);
const line = family('interval-cover');

describe('an error names its cause', () => {
  it.each([
    ['{"A":["x"', 'found the end of the file, expected a comma or ]'],
    ['{"A":["x', 'found the end of the file in a string'],
    ['{"A":["x",]}', 'found "]", expected a JSON value'],
    ["{'A':[]}", 'expected a key in double quotes'],
    ['{"A":[NaN]}', 'found "NaN", expected a JSON value'],
    ['{"A":[007]}', 'found "007"'],
    ['{"A":["C:\\dir"]}', 'bad escape'],
    ['{"A":[]} {}', 'expected the end of the file'],
    [`{"note":${'['.repeat(100)}`, 'nesting more than 64 deep'],
    ['{"A":[1],"A":[2]}', 'set A: found this id twice'],
    ['{"A":"x"}', 'set A: found "x", expected a list of elements'],
    ['{"A":[null]}', 'set A: found null, expected an id'],
    ['{"set":[{"elements":[]}]}', 'under a key like "sets"'],
    ['{"A":["x"],"required":["A"]}', 'may be a set or the required sets'],
    ['{"universe":["x","y"],"A":["x"]}', 'may be a set or the universe'],
    ['[{"id":"A","weight":-2,"elements":[]}]', 'set A: found -2 for "weight"'],
    ['[{"id":"A","weight":"two","elements":[]}]', 'set A: found "two" for "weight"'],
    ['[{"weight":1e999,"elements":[]}]', 'set 1: found 1e999 for "weight"'],
    ['[{"weight":1,"weight":2,"elements":[]}]', 'found the key "weight" twice'],
    ['[{"id":"A","weigth":2,"elements":[]}]', 'set A: found the key "weigth", expected "weight"'],
    ['[{"Cost":2,"elements":[]}]', 'found the key "Cost", expected "weight"'],
    ['[{"euros":2,"elements":[]}]', 'found a number for "euros" and no "weight"'],
    ['[{"name":"A","elements":[]}]', 'found the key "name", expected "id"'],
    ['[{"id":"A"}]', 'set A: found nothing for "elements"'],
    ['[{"elements":"xy"}]', 'found "xy" for "elements", expected a list'],
    ['[{"id":2,"elements":[]},{"elements":[]}]', 'a missing id is the position'],
    ['{"sets":[[1]],"sets":[[2]]}', 'found the key "sets", expected it only once'],
    ['{"requried":[1],"sets":[[1]]}', 'found the key "requried", expected "required"'],
    ['{"sets":[[1]],"weights":{"1":2}}', 'expected a "weight" in each record'],
    ['{"sets":[[1]],"required":"1"}', 'found "1" for "required", expected a list'],
    ['{"sets":[[1]],"universe":[[1]]}', 'universe: found a list, expected an id'],
    ['{"sets":[[1]],"required":["Z"]}', 'required: found Z, expected the id of a set'],
    ['{"sets":[[1]],"required":[1],"forbidden":[1]}', 'not also required'],
    ['{"edges":[[1,2]]}', 'a family must name itself in "problem"'],
    ['{"problem":"tsp"}', 'found "tsp" for "problem", expected one of'],
    [line('"points":[1]'), 'found no "intervals"'],
    [line('"points":[1],"intervals":[{"id":"I","start":2,"end":1}]'), 'interval I: found start 2 and end 1'],
    [line('"points":[1],"intervals":[{"start":2}]'), 'interval 1: found no "end"'],
    [line('"points":[1],"intervals":[{"start":1,"end":2,"priority":1}]'), 'found a priority'],
    [line('"points":[{"at":1,"weight":2}],"intervals":[[0,1]]'), 'point 1: found a weight'],
    [line('"points":[1700000000000000001],"intervals":[]'), 'subtract an offset'],
    [family('vertex-cover')('"vertices":["a"],"edges":[["a","b"]]'), 'edge 1: found b, expected one of "vertices"'],
    [family('vertex-cover')('"edges":[[1,2],[1,2,3]]'), 'edge 2: found a list of 3'],
    [family('bag-interval-cover')('"bags":[[1],2],"intervals":[]'), 'bag 2: found 2, expected a list of numbers'],
    [tree('["r","a"],["b","c"],["c","b"]'), 'found a cycle through b'],
    [tree('["a","a"]'), 'found a cycle through a'],
    [tree('["r","a"],["s","a"]'), 'edge 2: found two parents of a (r and s)'],
    [tree('["r","a"],["s","b"]'), 'found two roots (r and s)'],
    [tree('["r","a"],["r","b"]', '{"id":"P","from":"a","to":"b"}'), 'path P: found a and b, expected a vertex and an'],
    [tree('["r","a"]', '["a","z"]'), 'path 1: found z, expected a vertex of the tree'],
  ])('%s', async (text, reason) => {
    await expect(read(text)).rejects.toMatchObject({
      code: 'BAD_INPUT',
      line: 1,
      reason: expect.stringContaining(reason),
    });
  });
});

describe.each(['\n', '\r\n', '\r'])('with lines that end in %j, an error gives the file and line', (end) => {
  it.each([
    ['{|"sets": [|[1],|[2] [3]]}', 4],
    ['{|"sets": [|[1],||{"weight": -1, "elements": []}]}', 5],
    ['{"points": [|1,|"two"],|"intervals": [],|"problem": "interval-cover"}', 3],
    ['{"intervals": [|[1, 2],|[2, 1]],|"points": [],|"problem": "interval-cover"}', 3],
    ['{"required": [|1,|9],|"sets": [[1]]}', 3],
  ])('%s', async (text, number) => {
    for (const chunk of [1, 3, 100]) {
      const reading = read(text.replaceAll('|', end), { chunk, name: 'in.json' });
      await expect(reading).rejects.toThrow(new RegExp(`^in.json, line ${number}: `));
    }
  });
});

it('refuses a problem that contradicts the file', async () => {
  const reading = read(line('"points":[],"intervals":[]'), { problem: 'interval-hitting' });
  await expect(reading).rejects.toMatchObject({ code: 'BAD_OPTION' });
});

it('refuses endless nesting at once', async () => {
  async function* endless() {
    for (;;) yield Buffer.from('['.repeat(1000));
  }
  await expect(readJson(endless())).rejects.toThrow('nesting');
});

it.each([null, 7, 'sets', Promise.resolve({}), { A: [Number.NaN] }, { A: [undefined] }, { sets: [new Map()] }])(
  'refuses the value %o',
  (value) => {
    expect(() => instanceFromObject(value)).toThrow(expect.objectContaining({ code: 'BAD_INPUT' }));
  },
);

it.each([...FAMILIES, 'sensors'])('reads a mutation of %s.json only if it is JSON, and never crashes', async (name) => {
  const original = readFileSync(new URL(`../../../../examples/${name}.json`, import.meta.url), 'utf8');
  const random = randomStream(1, name);
  const below = (limit) => Math.floor(random() * limit);
  const insertions = ['', '', ...'{}[]",:-.e09\\\n\0é', 'null', '[]', '{}', '1e400', '"id":1,', '"sets":'];
  for (let round = 0; round < 300; round++) {
    const at = below(original.length);
    const text = original.slice(0, at) + insertions[below(insertions.length)] + original.slice(at + below(4) ** 2);
    const error = await read(text, { chunk: 1 + below(900) }).then(
      () => undefined,
      (thrown) => thrown,
    );
    if (error) expect(error, text).toBeInstanceOf(SncCoverError);
    else expect(() => JSON.parse(text), text).not.toThrow();
  }
});
