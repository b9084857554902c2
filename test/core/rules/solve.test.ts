import { describe, expect, it } from 'vitest';
import { readInstance, solve } from '../../../library/index.ts';
import { hasShared, sharedPath } from '../../support/shared.ts';
import { city, crews, verified } from './support.ts';

/** The edges of a triangle: its relaxation weighs 1.5 times a set, and only a proof shows that two are needed. */
const TRIANGLE = [
  { id: 'A', weight: 10, elements: ['x', 'y'] },
  { id: 'B', weight: 10, elements: ['y', 'z'] },
  { id: 'C', weight: 10, elements: ['z', 'x'] },
];

it('our own answer stands, with its proof, where it keeps the rules', async () => {
  const result = await verified({ sets: TRIANGLE, groups: [{ sets: ['A', 'B', 'C'], atMost: 2 }] });
  expect(result).toMatchObject({
    version: 3,
    weight: 20,
    proven: { status: 'optimal' },
    proof: expect.any(Uint8Array),
  });
  expect(result).not.toHaveProperty('highs');
});

it('what only HiGHS vouches for is not called proven', async () => {
  const singles = [...'xyz'].map((id) => ({ id, weight: 30, elements: [id] }));
  const { weight, status, proven, highs } = await verified({ sets: [...TRIANGLE, ...singles], exact: true });
  expect({ weight, status, highs }).toEqual({ weight: 40, status: 'feasible', highs: { status: 'optimal', gap: 0 } });
  expect(proven).toMatchObject({ status: 'feasible', lowerBound: 20 });
});

describe("HiGHS's tolerance is not ours", () => {
  const giving = (amount, weight, more = {}) => ({ weight, elements: ['x'], amounts: [amount], ...more });

  it('a demand that is missed by a billionth is missed', async () => {
    const sets = [giving(0.5, 1), giving(0.499999999, 1), giving(0.6, 5)];
    expect(await verified({ sets, demand: 1 })).toMatchObject({ weight: 6, highs: { status: 'optimal' } });
  });

  it('so is a capacity', async () => {
    const sets = [1, 2].map((weight) => ({ weight, elements: ['x', 'y'], capacity: 1 }));
    expect((await verified({ sets, values: { x: 0.5, y: 0.500000001 } })).weight).toBe(3);
  });

  it('under a budget, an element that it takes for covered does not hide a better choice', async () => {
    const sets = [giving(0.5, 1), giving(0.499999999, 1), { weight: 2, elements: ['y'] }];
    const input = { sets, budget: 2, values: { x: 10, y: 1 } };
    expect(await verified(input)).toMatchObject({ cover: ['3'], highs: { status: 'optimal' } });
  });

  it('with repeats too', async () => {
    const result = await verified({ sets: [giving(0.333333333, 1), giving(0.75, 2.5)], demand: 1, repeat: true });
    expect(result.weight).toBe(3.5);
  });

  it('decimals add up as they are written', async () => {
    const sets = [giving(0.1, 1), giving(0.2, 1), giving(0.3, 5)];
    expect((await verified({ sets, demand: 0.3, exact: true })).weight).toBe(2);
  });

  it.each([1e-100, 1e-12, 1e15, 1e100])('weights and amounts may be of the size %d', async (unit) => {
    const scaled = (number) => Number(`${number}e${Math.log10(unit)}`);
    const sets = [
      [3, 4],
      [4, 5],
      [2, 2],
      [6, 9],
    ].map(([amount, weight]) => giving(scaled(amount), scaled(weight)));
    expect((await verified({ sets, demand: scaled(6) })).cover).toEqual(['2', '3']);
  });
});

describe('where there is no plan', () => {
  it('the conditions that conflict are named, and no others', async () => {
    const input = {
      sets: [...TRIANGLE, { id: 'D', elements: ['w'] }, { id: 'E', elements: ['w'] }],
      groups: [
        { id: 'north', sets: ['A', 'B'], atMost: 1 },
        { id: 'south', sets: ['D', 'E'], atLeast: 1 },
      ],
      forbidden: ['C'],
    };
    const { code, message } = await solve(input).catch((error) => error);
    expect(code).toBe('NO_COVER');
    expect(message.split('hold: ')[1].split('; ').sort()).toEqual([
      'element "x" needs at least 1 of its sets',
      'element "z" needs at least 1 of its sets',
      'group "north" needs at most 1 chosen',
      'set "C" is forbidden',
    ]);
  });

  it('an element that all the sets together cannot satisfy is named, and can be capped', async () => {
    const input = { sets: [{ elements: ['x', 'y'], amounts: [1.5, 4], most: 2 }], demand: 3.5 };
    await expect(solve(input)).rejects.toMatchObject({ code: 'NO_COVER', elements: ['x'] });
    expect(await verified(input, { capDemands: true })).toMatchObject({
      cover: ['1', '1'],
      notes: [expect.stringContaining('"x"')],
    });
  });

  it('none found in time is another error', async () => {
    await expect(solve(crews(60, 3000), { timeLimit: 0 })).rejects.toMatchObject({ code: 'NOT_FOUND' });
  });
});

describe('a crew problem with many more pairings than flights', () => {
  const input = crews(24, 4000);

  it('has the same result on any threads', async () => {
    const [one, other] = await Promise.all([1, 2].map((threads) => verified(input, { threads })));
    expect(one).toEqual(other);
    expect(one.highs.status).toBe('optimal');
  });

  it('keeps a start, even with no time', async () => {
    const start = Array.from({ length: 24 }, (_, set) => String(set + 1));
    expect((await verified(input, { start, timeLimit: 0 })).cover).toEqual(start);
  });

  it('ends with the best choice so far when it is aborted', async () => {
    const controller = new AbortController();
    const onProgress = ({ weight }) => weight && controller.abort();
    const result = await verified(input, { signal: controller.signal, onProgress, alternatives: 100 });
    expect(result.highs.status).toBe('feasible');
    expect(result.notes).toEqual([expect.stringContaining('in the time that there was')]);
  });

  it('stops within a gap, and then does not say optimal', async () => {
    expect((await verified(input, { gap: 0.2 })).highs).toEqual({ status: 'feasible', gap: 0.2 });
  });
});

it('at equal weight the sets of a start stay', async () => {
  const input = { sets: [...'ABC'].map((id) => ({ id, elements: ['x'] })), exact: true };
  for (const id of 'ABC') expect((await verified(input, { start: [id] })).cover).toEqual([id]);
});

it('a start brings its assignment', async () => {
  const { sites, places } = city(8, 40);
  const instance = await readInstance(sites, { places, within: 60, capacity: 300, minimize: 'distance' });
  const first = await verified(instance);
  const again = await verified(instance, { start: first, timeLimit: 0 });
  expect([again.cover, again.assignment]).toEqual([first.cover, first.assignment]);
});

it('the least radius is proven, and is the least reach that the budget covers', async () => {
  const { sites, places } = city(40, 80);
  const { radius, proven } = await verified(await readInstance(sites, { places, budget: 45, minimize: 'radius' }));
  const weightWithin = async (within) => (await solve(await readInstance(sites, { places, within }))).weight;
  expect(proven).toMatchObject({ status: 'optimal', radiusBound: radius });
  expect(await weightWithin(radius)).toBeLessThanOrEqual(45);
  expect(await weightWithin(radius - 1e-6)).toBeGreaterThan(45);
});

it('a note says so where there are fewer alternatives than were asked for', async () => {
  const { alternatives, notes } = await verified({ sets: TRIANGLE }, { alternatives: 5 });
  expect(alternatives.map(({ cover }) => cover.join('')).sort()).toEqual(['AB', 'AC', 'BC']);
  expect(notes).toEqual([expect.stringContaining('3 are given: there are no more')]);
});

it.each([{ search: false }, { refine: false }, { tau: 2 }])('%j is refused with rules', async (options) => {
  await expect(solve({ sets: TRIANGLE, exact: true }, options)).rejects.toThrow('is for problems without rules');
});

it.skipIf(!hasShared).each([
  ['air03.mps.gz', {}, { weight: 340160 }],
  ['shifts.csv', { repeat: true, demandColumn: 'needed' }, { weight: 34780 }],
  ['sf-distances.csv', { within: 5000, valueColumn: 'demand', capacity: 120000 }, { weight: 9 }],
  ['sf-distances.csv', { budget: 5, minimize: 'radius' }, { radius: 5985.500070772799 }],
  [
    'sf-distances.csv',
    { budget: 4, valueColumn: 'demand', minimize: 'distance' },
    { distance: expect.closeTo(2848268129.7145, 3) },
  ],
])('%s with %j has its known optimum', async (file, options, expected) => {
  expect(await verified(await readInstance(sharedPath(`data/models/${file}`), options))).toMatchObject(expected);
});
