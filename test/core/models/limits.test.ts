import { describe, expect, it } from 'vitest';
import { verifyResult } from '../../../core/verify/verify.ts';
import { randomTowns, solved } from './support.ts';

const singletons = (weights) => weights.map((weight, id) => ({ id, weight, elements: [id] }));
const ones = (count) => singletons(Array(count).fill(1));
const all = (count, value) => new Map(Array.from({ length: count }, (_, id) => [id, value]));

describe('a share', () => {
  it.each([
    [100, '7%', 7],
    [100, 0.07, 7],
    [100, '55%', 55],
    [1000, '99.9%', 999],
    [20, '95%', 19],
    [21, '95%', 20],
    [5, '0%', 0],
    [5, 1e-30, 1],
    [5, '100%', 5],
  ])('of %i elements, %s is %i', async (count, cover, needed) => {
    const { summary, verdict } = await solved({ sets: ones(count), cover });
    expect(summary).toMatchObject({ status: 'optimal', weight: needed, covered: { elements: needed } });
    expect(verdict.problems).toEqual([]);
  });

  it('is met by decimals that meet it', async () => {
    const values = new Map([0.1, 0.2, 0.3].entries());
    expect((await solved({ sets: ones(3), values, cover: '50%' })).cover).toEqual(['2']);
    expect((await solved({ sets: ones(10), values: all(10, 0.1), cover: '90%' })).summary.weight).toBe(9);
  });

  it('of 100% leaves out no value, however small', async () => {
    const { cover } = await solved({ sets: ones(3), values: new Map([1e100, 1e-100, 0].entries()), cover: 1 });
    expect(cover).toEqual(['0', '1']);
  });

  it('counts the elements that no set holds, and names them when they put it out of reach', async () => {
    const document = { sets: ones(2), universe: [0, 1, 'far', 'away'] };
    expect((await solved({ ...document, cover: '50%' })).summary.covered).toEqual({
      elements: 2,
      value: 2,
      totalValue: 4,
    });
    await expect(solved({ ...document, cover: '51%' })).rejects.toMatchObject({ elements: ['far', 'away'] });
  });
});

describe('a budget', () => {
  it('is kept by decimals that keep it, and by no more', async () => {
    expect((await solved({ sets: singletons([0.1, 0.2]), budget: 0.3 })).summary.coverSize).toBe(2);
    expect((await solved({ sets: singletons([0.1, 0.2000000000001]), budget: 0.3 })).summary.coverSize).toBe(1);
    expect((await solved({ sets: singletons([2 ** 53 - 1, 1]), budget: 2 ** 53 - 1 })).summary.coverSize).toBe(1);
  });

  it('that the required sets exceed has no choice', async () => {
    await expect(solved({ sets: singletons([3, 1]), required: [0], budget: 2 })).rejects.toThrow(
      /weigh 3.*budget of 2/,
    );
  });

  it('shows a gap beside a huge required value', async () => {
    const values = new Map([1e30, 3, 3].entries());
    const { summary, verdict } = await solved({ sets: singletons([1, 2, 2]), values, required: [0], budget: 4 });
    expect(summary.status).toBe('feasible');
    expect(summary.gap).toBeGreaterThan(0);
    expect(verdict.problems).toEqual([]);
  });
});

it('a demand that cannot be met names its elements', async () => {
  const document = { sets: [{ elements: ['x', 'y'] }, { elements: ['x', 'z'] }, { elements: ['z'] }], demand: 2 };
  await expect(solved({ ...document, forbidden: [3] })).rejects.toMatchObject({
    code: 'NO_COVER',
    elements: ['y', 'z'],
  });
});

it.each([
  [{ demand: 2, budget: 1 }, {}, /--demand.*--budget.*cannot be combined/],
  [{ cover: 0.5, budget: 1 }, {}, /--cover.*--budget.*cannot be combined/],
  [{ budget: 1 }, { refine: false }, /--no-refine is for plain covers/],
  [{ demand: 0 }, { tau: 2 }, /--tau is for plain covers/],
])('%o with %o is refused', async (goal, options, message) => {
  await expect(solved({ sets: ones(2), ...goal }, options)).rejects.toThrow(message);
});

describe('verify', () => {
  const towns = randomTowns(1, 18, 0.3);
  const knapsack = { sets: singletons([2, 2]), values: all(2, 3) };
  const triangle = [{ elements: [0, 1] }, { elements: [1, 2] }, { elements: [0, 2] }];
  const optimal = ({ summary }) => ({ summary: { ...summary, status: 'optimal' } });
  const fewer = ({ cover }) => ({ cover: cover.slice(1) });
  const withField =
    (fields) =>
    ({ summary }) => ({ summary: { ...summary, ...fields } });
  const withCovered = (fields) => (result) => withField({ covered: { ...result.summary.covered, ...fields } })(result);

  it.each([
    [{ sets: triangle, demand: 2 }, fewer, /fewer chosen sets than they demand/],
    [{ sets: triangle, demand: 2 }, withField({ lowerBound: 4 }), /lowerBound is given as 4/],
    [{ sets: triangle, demand: 2 }, withField({ model: undefined }), /model is plain, but the input's is demand/],
    [{ sets: triangle }, withField({ model: 'partial' }), /model is partial, but the input's is plain/],
    [{ ...towns, cover: 0.8 }, fewer, /less than the share/],
    [{ ...towns, cover: 0.8 }, withField({ share: 0.9 }), /share is 0.9/],
    [{ ...towns, cover: 0.8 }, withField({ multiplier: 0 }), /lowerBound is given/],
    [{ ...towns, cover: 0.8 }, withField({ multiplier: -1 }), /multiplier is given as -1/],
    [{ ...towns, cover: 0.8 }, withCovered({ value: 1e6 }), /covered.value is given/],
    [{ ...knapsack, cover: 0.55 }, optimal, /status is given as optimal/],
    [{ ...knapsack, budget: 3 }, optimal, /status is given as optimal/],
    [{ ...knapsack, budget: 3 }, () => ({ proof: undefined }), /proven.status is given as optimal/],
    [
      { ...knapsack, budget: 3 },
      withCovered({ upperBound: 3 }),
      /upperBound is given as 3, but the certificate proves 4/,
    ],
    [{ ...knapsack, budget: 3 }, withField({ covered: undefined }), /covered.value is given as undefined/],
    [{ ...knapsack, budget: 3 }, () => ({ cover: ['0', '1'] }), /weighs 1 more than the budget/],
    [{ ...knapsack, budget: 3 }, () => ({ certificate: new Float64Array(2) }), /upperBound is given/],
    [{ ...knapsack, budget: 3 }, () => ({ certificate: Float64Array.of(1e300, 5e-324) }), /upperBound is given/],
  ])('finds fault %#', async (document, damage, message) => {
    const result = await solved(document);
    expect(result.verdict.problems).toEqual([]);
    expect(verifyResult(result.instance, { ...result, ...damage(result) }).problems.join('\n')).toMatch(message);
  });
});
