import { describe, expect, it } from 'vitest';
import { randomStream } from '../../../core/base/random.ts';
import { tallySolution } from '../../../core/certificate/tally.ts';
import { solveShape, spellOut } from '../../../core/families/shapes.ts';
import { instanceFromObject } from '../../../core/formats/json/read.ts';
import { verifyResult } from '../../../core/verify/verify.ts';
import { FAMILIES, randomCase, range, resultOf, WEIGHTS } from '../families/cases.ts';

const honest = (instance, chosen, dual) => {
  const solution = { chosen: Uint8Array.from(chosen), dual: Float64Array.from(dual) };
  return resultOf(instance, solution, tallySolution(spellOut(instance), solution));
};
const claiming = (result, claims) => ({ ...result, summary: { ...result.summary, ...claims } });
const problemsOf = (instance, result) => verifyResult(instance, result).problems.join('\n');

/** A triangle of sets. Its best cover weighs 4 and its best certificate proves 3, times the scale. */
function triangle(scale, extra = {}) {
  const sets = ['xy', 'yz', 'zx'].map((pair, i) => ({ id: 'ABC'[i], weight: 2 * scale, elements: [...pair] }));
  const instance = instanceFromObject({ sets, ...extra });
  return { instance, result: honest(instance, [1, 1, 0], [scale, scale, scale]) };
}

describe.each([1e-12, 0.1, 1, 1e9, 1e21])('at a scale of %d', (scale) => {
  const { instance, result } = triangle(scale);

  it('accepts an honest result, and recomputes it', () => {
    const verdict = verifyResult(instance, result);
    expect(verdict).toMatchObject({ valid: true, problems: [], weight: 4 * scale });
    expect(verdict.lowerBound / scale).toBeCloseTo(3, 12);
  });

  it('rejects a missing set, even with the totals made to match', () => {
    expect(problemsOf(instance, honest(instance, [1, 0, 0], [0, 0, 0]))).toBe('elements are left uncovered: z');
  });

  it('rejects a wrong weight', () => {
    expect(problemsOf(instance, claiming(result, { weight: 4 * scale * (1 - 1e-10) }))).toMatch(/^weight is given/);
  });

  it('rejects an inflated bound', () => {
    expect(problemsOf(instance, claiming(result, { lowerBound: 3 * scale * (1 + 1e-10) }))).toMatch(/^lowerBound/);
  });

  it('rejects a false claim of optimality', () => {
    expect(problemsOf(instance, claiming(result, { status: 'optimal' }))).toMatch(/^status is given as optimal/);
  });

  it('charges an inflated certificate for the sets that it overloads', () => {
    const inflated = { ...result, certificate: result.certificate.map((y) => 1.5 * y) };
    expect(verifyResult(instance, inflated).valid).toBe(false);
  });
});

describe('a result is rejected for', () => {
  const { instance, result } = triangle(1);
  it.each([
    ['an unknown set', { ...result, cover: ['A', 'B', 'Z'] }, 'does not have: Z'],
    ['a repeated set', { ...result, cover: ['A', 'B', 'A'] }, 'more than once: A'],
    ['its coverSize', claiming(result, { coverSize: 1 }), 'coverSize is given as 1, but is 2'],
    ['its counts', claiming(result, { instance: { elements: 3, sets: 3, pairs: 7 } }), 'instance.pairs'],
    ['its gap', claiming(result, { gap: 0.1 }), 'gap is given as 0.1'],
    ['its status', claiming(result, { status: 'best' }), 'must be optimal or feasible'],
    ['a bound of NaN', claiming(result, { lowerBound: Number.NaN }), 'lowerBound is given as NaN'],
    ['an endless bound', claiming(result, { lowerBound: Infinity }), 'lowerBound is given as Infinity'],
    ['a short certificate', { ...result, certificate: Float64Array.of(1, 1) }, '2 values for 3 elements'],
    ['improper values of y', { ...result, certificate: Float64Array.of(-1, Number.NaN, Infinity) }, 'x, y, z'],
  ])('%s', (_, altered, problem) => {
    expect(problemsOf(instance, altered)).toContain(problem);
  });

  it('a required set left out, and a forbidden one used', () => {
    const { instance: bound } = triangle(1, { required: ['C'], forbidden: ['A'] });
    expect(problemsOf(bound, result)).toMatch(/lacks required sets: C\n.*forbidden sets: A/);
  });
});

describe('the bound', () => {
  it.each([1e17, 1e40, 1e300, 1.7e308])('gains nothing from values of y like %d that cancel', (huge) => {
    const instance = instanceFromObject({ A: ['x', 'y', 'z'], B: ['w'] });
    const result = { ...honest(instance, [1, 1], [1, 0, 0, 1]), certificate: Float64Array.of(huge, huge / 3, 7, 0) };
    expect(verifyResult(instance, result).lowerBound).toBeLessThanOrEqual(1);
  });

  it('does not count a required set twice', () => {
    const instance = instanceFromObject({ sets: [{ weight: 5, elements: ['x'] }], required: [1] });
    expect(verifyResult(instance, honest(instance, [1], [5])).lowerBound).toBe(5);
  });

  it('rounds up only where the weights that may be chosen are whole', () => {
    const proven = (extra) => {
      const instance = instanceFromObject({ sets: [['x'], { weight: 0.75, elements: ['x'] }], ...extra });
      return verifyResult(instance, honest(instance, [1, 0], [0.5])).lowerBound;
    };
    expect(proven({})).toBe(0.5);
    expect(proven({ forbidden: [2] })).toBe(1);
  });
});

describe.each(FAMILIES)('on %s', (problem) => {
  it.each(Object.keys(WEIGHTS))("it agrees with the solver's tally of any y, with %s weights", (scale) => {
    const random = randomStream(1, 'verify');
    for (let seed = 0; seed < 100; seed++) {
      const { instance, lists } = randomCase(problem, seed, { weights: WEIGHTS[scale] });
      const { weight, elementCount } = instance;
      const cheapest = (e) => Math.min(1e22, ...weight.filter((_, set) => lists[set].includes(e)));
      const chosen = lists.map(() => Number(random() < 0.8));
      const result = honest(
        instance,
        chosen,
        range(elementCount, (e) => cheapest(e) * random()),
      );
      const isCover = range(elementCount).every((e) => lists.some((list, set) => chosen[set] && list.includes(e)));
      const { problems, lowerBound } = verifyResult(instance, result);
      expect(problems).toEqual(isCover ? [] : [expect.stringContaining('uncovered')]);
      if (isCover) expect(lowerBound - result.summary.lowerBound).toBeLessThanOrEqual(1e-8 * result.summary.weight);
    }
  });
});

it('finds the one point that a shape of a billion pairs leaves uncovered', () => {
  const size = 50_000;
  const intervals = [...range(size, (i) => [i % 2, size - 2]), [size - 1, size]];
  const instance = instanceFromObject({ problem: 'interval-cover', points: range(size), intervals });
  const { solution, totals, frame } = solveShape(instance);
  const result = resultOf(instance, solution, totals, frame);
  expect(problemsOf(instance, { ...result, cover: result.cover.slice(0, -1) })).toContain(`uncovered: ${size - 1}\n`);
});

it('reads the pairs from one index, so one that is missing from the other hides nothing', () => {
  // Were x not in B, the y of x would prove that the heavier cover is optimal.
  const instance = instanceFromObject({ sets: [5, 1].map((weight) => ({ weight, elements: ['x'] })) });
  const lacking = instanceFromObject({ sets: [5, 1].map((weight, set) => ({ weight, elements: set ? [] : ['x'] })) });
  const { setStart, setElements } = lacking.system;
  const result = claiming(honest(lacking, [1, 0], [5]), { instance: { elements: 1, sets: 2, pairs: 2 } });
  const mixed = { ...instance, system: { ...instance.system, setStart, setElements } };
  expect(result.summary.status).toBe('optimal');
  expect(problemsOf(mixed, result)).toContain('status is given as optimal');
});
