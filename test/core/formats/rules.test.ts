import { describe, expect, test } from 'vitest';
import { nameOf } from '../../../core/model/names.ts';
import { readingOf } from '../../../core/model/reading.ts';
import { ruleNames } from '../../../core/model/rules.ts';
import { readInstance, solve } from '../../../library/index.ts';
import { faultOf, read, spell, written } from './support.ts';

const bytes = (text) => Buffer.from(text);
const PAIRS = 'site,town\nA,x\nA,y\nB,y\nC,x\n';
const DISTANCES = 'site,town,km\nA,x,1\nA,y,5\nB,x,4\nB,y,2\n';
const groupsOf = ({ rules, setNames }) =>
  rules.groups.map(
    ({ name, sets, atLeast, atMost }) =>
      `${name}: ${Array.from(sets, (set) => nameOf(setNames, set))} ${atLeast}..${atMost}`,
  );

describe('columns', () => {
  const SITES = 'site,cost,cap,most,district\nA,1,5,2,north\nB,2,,,north\nC,3,7,0,\n';
  const OPTIONS = {
    weights: bytes(SITES),
    capacityColumn: 'cap',
    mostColumn: 'most',
    groupColumn: 'district',
    perGroup: '1..',
  };

  test('give rules from the table of weights, and read the same by their schema', async () => {
    const instance = await read(PAIRS, OPTIONS);
    const { capacities, most } = instance.rules;
    expect([[...capacities], [...most], groupsOf(instance)]).toEqual([
      [5, Number.NaN, 7],
      [2, Number.NaN, 0],
      ['north: A,B 1..Infinity'],
    ]);
    expect([...instance.forbidden]).toEqual([2]);
    expect(instance.notes).toContainEqual(expect.stringContaining('No capacity is given for "B"'));
    const again = await read(PAIRS, {
      weights: OPTIONS.weights,
      perGroup: '1..',
      schema: readingOf(instance.tables).schema,
    });
    expect(again.rules).toEqual(instance.rules);
  });

  test('a set that only the table of weights names is added if it is required or in a group', async () => {
    const weights = bytes('site,cost,status,district\nA,1,0,n\nB,1,0,n\nC,1,0,n\nD,7,2,\nE,8,0,s\nF,9,0,\n');
    const instance = await read(PAIRS, { weights, requiredColumn: 'status=2', groupColumn: 'district', perGroup: 1 });
    expect([spell(instance), groupsOf(instance)]).toEqual([
      'A (1): x y; B (1): y; C (1): x; D (7):; E (8):',
      ['n: A,B,C 1..1', 's: E 1..1'],
    ]);
  });

  test('amounts follow their pairs, also through a universe, and those of a pair that repeats are added up', async () => {
    const text = 'site,town,amount,needed\nB,y,0.1,0.5\nA,x,2,1\nA,y,3,0.5\nB,y,0.2,0.5\n';
    const { rules, notes } = await read(text, { amountColumn: 'amount', demandColumn: 'needed', universe: ['x', 'y'] });
    expect([[...rules.amount], [...rules.need]]).toEqual([
      [2, 0.3, 3],
      [1, 0.5],
    ]);
    expect(notes).toContainEqual(expect.stringContaining('amounts added up'));
  });

  test("with a target, a matrix's cells are amounts", async () => {
    const instance = await read('site,cost,owl,newt\nA,1,2.5,0\nB,2,4,7\n', { target: '30%' });
    expect([spell(instance), [...instance.rules.amount]]).toEqual(['A (1): owl; B (2): owl newt', [2.5, 4, 7]]);
  });

  test("a matrix's row may hold the capacities", async () => {
    const text = 'town,A,B\nx,1,0\ny,1,1\ncapacity,20,30\n';
    expect((await faultOf(text)).message).toContain('--capacity-column "capacity"');
    expect([...(await read(text, { capacityColumn: 'capacity' })).rules.capacities]).toEqual([20, 30]);
  });

  test.each([
    ['site,customer,cost,district\nA,p,2,ne\nA,q,2,ne\nB,p,3,ne\nC,q,4,se\n', '--group-column "district"'],
    ['site,town,cost,available\nA,x,2,3\nA,y,2,3\nB,y,3,4\n', '--most-column "available"'],
    ['site,town,cost,amount\nA,x,2,3\nA,y,2,5\nB,y,3,4\n', '--amount-column "amount"'],
    ['site,town,cost,status\nA,x,2,0\nA,y,2,0\nB,y,3,2\n', '--required-column "status=VALUE"'],
  ])('that are passed over offer their flag: %j', async (text, flag) => {
    expect((await read(text)).notes.join()).toContain(flag);
  });
});

describe('coordinates beside distances', () => {
  const SITES = bytes('site,latitude,longitude\nA,50,7\nB,50.01,7.001\n');
  const TOWNS = bytes('town,latitude,longitude,population\ny,51,2,20\nx,52,3,10\n');
  const EXPECTED = {
    isGeographic: true,
    sets: Float64Array.of(7, 50, 7.001, 50.01),
    elements: Float64Array.of(3, 52, 2, 51),
  };

  test.each([
    ['with places', DISTANCES, { weights: SITES, places: TOWNS }],
    ['with values', DISTANCES, { weights: SITES, values: TOWNS }],
    [
      'in the same table',
      'site,town,km,site_lat,site_lon,town_lat,town_lon\nA,x,1,50,7,52,3\nA,y,5,50,7,51,2\nB,x,4,50.01,7.001,52,3\nB,y,2,50.01,7.001,51,2\n',
      {},
    ],
  ])('make a map, and change no distance: %s', async (_, text, options) => {
    const { map, distance } = await read(text, { within: 4, ...options });
    expect([map, [...distance]]).toEqual([EXPECTED, [1, 4, 2]]);
  });

  test('tell which sites are too near', async () => {
    const pairsAt = async (apart) => [...(await read(DISTANCES, { within: 4, weights: SITES, apart })).rules.apart];
    expect([await pairsAt('1.1km'), await pairsAt('1.2km')]).toEqual([[], [0, 1]]);
  });

  test('that are faulty cost the map, and nothing else', async () => {
    const weights = bytes('site,cost,latitude,longitude\nA,1,50,1\nB,1,unknown,1\n');
    const { map, notes } = await read(DISTANCES, { within: 4, weights, places: TOWNS });
    expect([map, notes.at(-1)]).toEqual([undefined, expect.stringContaining('no map')]);
    expect((await faultOf(DISTANCES, { within: 4, weights, apart: '1km' })).message).toContain(
      'no single place for "B"',
    );
  });
});

test('a table of places gives its values to the vertices of a graph too', async () => {
  const places = bytes('town,x,y,population\nb,1,0,7\na,0,0,5\nc,3,0,1\n');
  const options = { problem: 'dominating-set', within: 2, budget: 1, places };
  expect([...(await read('from,to,length\na,b,1\nb,c,2\n', options)).value]).toEqual([5, 7, 1]);
});

test('sites exactly as far apart as asked may both be chosen', async () => {
  const { rules } = await read('site,x,y\nA,0,0\nB,0.3,0.4\nC,0.3,0.3\n', { within: 1, apart: 0.5 });
  expect([...rules.apart]).toEqual([0, 2, 1, 2]);
});

test.each([
  [PAIRS, { perGroup: '1' }, '--per-group needs --group-column'],
  ['site,town,d\nA,x,n\n', { groupColumn: 'd' }, '--group-column needs --per-group'],
  ['site,town,d\nA,x,n\nA,y,s\n', { groupColumn: 'd', perGroup: 1 }, 'line 3: found "s" under "d", expected "n"'],
  ['site,town,m\nA,x,1.5\n', { mostColumn: 'm' }, 'line 2: found "1.5" under "m", expected how many times'],
  ['site,town,q\nA,x,-1\n', { amountColumn: 'q' }, 'line 2: found "-1" under "q", expected an amount'],
  [
    PAIRS,
    { weights: bytes('site,cost\nA,1\nB,1\nC,1\n'), capacityColumn: 'cap' },
    '--capacity-column "cap" is not used',
  ],
  [PAIRS, { demand: 1.5 }, 'found a demand of 1.5'],
  [PAIRS, { demand: 2, target: '30%' }, 'found --demand and --target'],
  [PAIRS, { apart: 3 }, 'found no coordinates'],
  [PAIRS, { minimize: 'distance' }, 'one of distances for --minimize'],
  ['{"A": ["x"]}', { minimize: 'distance' }, 'only with a table of distances'],
  [DISTANCES, { minimize: 'radius' }, 'needs --budget'],
  ['site,lat,lon\nA,1,1\n', { within: '1km', apart: 5 }, 'found --apart 5, expected a unit'],
  [DISTANCES, { within: 9, places: bytes('town,x,y\nx,1,1\n') }, 'no row for "y"'],
  ['{"sets": [{"elements": [1, 2], "amounts": [1]}]}', {}, 'set 1: found 1 "amounts", expected 2'],
  ['{"sets": [[1]], "groups": [{"sets": ["Z"]}]}', {}, 'group 1: found "Z", expected the id of a set'],
  ['{"sets": [{"elements": [1]}], "groups": [{"sets": [1], "max": 1}]}', {}, 'found the key "max"'],
  ['{"sets": [[1]], "demand": 2, "target": 0.5}', {}, 'found "demand" and "target"'],
])('%j with %j is refused', async (text, options, message) => {
  expect((await faultOf(text, options)).message).toContain(message);
});

test('too large a problem is refused before its pairs are made', async () => {
  const text = `site,x,y\n${Array.from({ length: 2000 }, (_, i) => `s${i},${i},0\n`).join('')}`;
  expect((await faultOf(text, { budget: 3, minimize: 'distance' })).code).toBe('TOO_LARGE');
});

describe('a program that is no cover', () => {
  const lp = (rows, rest = 'Binary\n a b c') =>
    bytes(`Minimize\n obj: 2 a + 3 b + c\nSubject To\n${rows}\n${rest}\nEnd\n`);

  test.each([
    [' r: a + b = 1\n s: b + c = 1\n t: a + c >= 1', undefined, ['limits'], 'a c'],
    [' r: a + b = 1\n s: a + b + c = 2', undefined, ['exact'], 'a c'],
    [' r: a + b + c >= 2\n cap: 3 a + b + 5 c <= 6', undefined, ['amounts', 'limits'], 'b c'],
    [' r: a + c >= 1\n s: b - c >= 0\n t: a - b <= 0', undefined, ['amounts', 'limits'], 'b c'],
    [' r: a + 2 b >= 2', undefined, ['amounts'], 'b'],
    [' r: a + b >= 3', 'Bounds\n a <= 2\nGeneral\n a b c', ['repeat'], 'a a b'],
    [' r: a + b >= 1', 'Bounds\n c >= 2\nGeneral\n a b c', ['repeat'], 'a c c'],
    [' r: a - 2 c >= 1\n s: c >= 2', 'General\n a b c', ['repeat', 'amounts', 'limits'], 'a a a a a c c'],
  ])('%j is read, and solved', async (rows, rest, rules, cover) => {
    const result = await solve(await readInstance(lp(rows, rest)));
    expect([result.rules, result.cover.join(' ')]).toEqual([rules, cover]);
  });

  test('takes no budget, and no variable that may be a fraction', async () => {
    expect((await faultOf(lp(' r: a + b >= 1\n s: a + b <= 1'), { budget: 3 })).message).toContain('state it as a row');
    expect((await faultOf(lp(' r: a + 2 b >= 2\n s: a <= 0.5', 'Binary\n b c'))).message).toContain(
      'may be a fraction',
    );
  });
});

describe('convert', () => {
  const document = {
    sets: [
      { id: 'A', weight: 3, elements: ['x', 'y'], amounts: [1, 2.5], most: 3, capacity: 1 },
      { id: 'B', weight: 4, elements: ['y', 'z'], amounts: [2, 2] },
      { id: 'C', weight: 2, elements: ['x', 'z'], amounts: [0.5, 1] },
    ],
    demand: { x: 2, y: 4.5, z: 3 },
    groups: [{ id: 'late', sets: ['B', 'C'], atLeast: 1, atMost: 3 }],
    repeat: true,
    capacity: 2,
    required: ['C'],
  };

  test('to json keeps every rule', async () => {
    const instance = await read(JSON.stringify(document));
    expect(ruleNames(instance.rules)).toEqual(['repeat', 'amounts', 'groups', 'capacity']);
    expect((await read(await written(instance, 'json'))).rules).toEqual(instance.rules);
  });

  test.each(['lp', 'mps'])('to %s keeps the optimum and the ids', async (format) => {
    const program = await readInstance(await written(await read(JSON.stringify(document)), format));
    const [before, after] = [await solve(document), await solve(program)];
    expect([after.weight, after.cover.filter((id) => 'ABC'.includes(id))]).toEqual([before.weight, before.cover]);
  });

  test.each([
    ['binary', { exact: true }, 'is for problems without rules'],
    ['csv', { exact: true }, 'is for problems without rules'],
    ['lp', { alternatives: 2 }, 'cannot hold --alternatives'],
  ])('to %s refuses %j', async (format, options, message) => {
    const instance = await read(PAIRS, options);
    await expect(written(instance, format)).rejects.toThrow(message);
  });
});
