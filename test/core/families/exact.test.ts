import { describe, expect, it } from 'vitest';
import { randomStream } from '../../../core/base/random.ts';
import { qualityOf } from '../../../core/certificate/quality.ts';
import { tallySolution } from '../../../core/certificate/tally.ts';
import { solveShape, spellOut } from '../../../core/families/shapes.ts';
import { instanceFromObject } from '../../../core/formats/json/read.ts';
import { nameOf } from '../../../core/model/names.ts';
import { parseSolveOptions } from '../../../core/options.ts';
import { solveInstance } from '../../../core/solve.ts';
import { verifyResult } from '../../../core/verify/verify.ts';
import { claimOf, FAMILIES, optimumOf, randomCase, range, resultOf, SHAPES, WEIGHTS } from './cases.ts';

const uncoverableIn = ({ instance, lists }) =>
  range(instance.elementCount).filter((e) =>
    lists.every((list, s) => !list.includes(e) || instance.forbidden?.includes(s)),
  );

function expectProvenOptimal(instance) {
  const { solution, totals, frame } = solveShape(instance);
  const result = resultOf(instance, solution, totals, frame);
  expect(result.summary.status).toBe('optimal');
  expect(verifyResult(instance, result).problems).toEqual([]);
  return { ...result, solution };
}

describe.each(SHAPES)('the one-pass method on %s', (problem) => {
  it.each(Object.keys(WEIGHTS))('finds the optimum, and no set to spare, with %s weights', (scale) => {
    let solved = 0;
    for (let seed = 0; seed < 500; seed++) {
      const given = randomCase(problem, seed, { weights: WEIGHTS[scale], constrained: seed % 2 === 1 });
      const { instance, lists } = given;
      const uncoverable = uncoverableIn(given);
      if (uncoverable.length > 0) {
        const elements = uncoverable.map((element) => expect.stringContaining(nameOf(instance.elementNames, element)));
        expect(() => solveShape(instance)).toThrow(expect.objectContaining({ code: 'NO_COVER', elements }));
        continue;
      }
      solved++;
      const { summary, solution } = expectProvenOptimal(instance);
      expect(Math.abs(summary.weight - optimumOf(instance))).toBeLessThanOrEqual(1e-14 * summary.weight);
      const chosen = range(lists.length).filter((set) => solution.chosen[set]);
      const isNeeded = (set) => lists[set].some((e) => chosen.every((s) => s === set || !lists[s].includes(e)));
      expect(chosen.filter((set) => !isNeeded(set) && !instance.required?.includes(set))).toEqual([]);
      if (seed % 2 === 0) expect(qualityOf(tallySolution(spellOut(instance), solution)).status).toBe('optimal');
    }
    expect(solved).toBeGreaterThan(80);
  });
});

describe('the one-pass method', () => {
  it('still tells weights of 1e-12 apart after one of 1e21', () => {
    const intervals = [
      { id: 'vast', start: 0, end: 0, weight: 1e21 },
      { id: 'both', start: 1, end: 2, weight: 3e-12 },
      { id: 'left', start: 1, end: 1, weight: 1e-12 },
      { id: 'right', start: 2, end: 2, weight: 1.5e-12 },
      { id: 'all', start: 0, end: 2, weight: 2e21 },
    ];
    const instance = instanceFromObject({ problem: 'interval-cover', points: [0, 1, 2], intervals });
    expect(expectProvenOptimal(instance).cover).toEqual(['vast', 'left', 'right']);
  });

  it('stays optimal where a great many long intervals tie to within rounding', () => {
    const size = 40_000;
    const random = randomStream(1, 'ties');
    const long = range(size, (start) => [start, start + Math.floor(random() * (size - start))]);
    const spans = [...range(size, (at) => [at, at]), ...long];
    const intervals = spans.map(([start, end]) => ({ start, end, weight: (end - start + 1) * 0.1 }));
    const instance = instanceFromObject({ problem: 'interval-cover', points: range(size), intervals });
    expect(instance.pairCount).toBeGreaterThan(3e8);
    expect(expectProvenOptimal(instance).summary.weight).toBeCloseTo(size / 10, 8);
  });

  it('solves a tree far deeper than the call stack', () => {
    const depth = 100_000;
    const edges = range(depth, (vertex) => [vertex, vertex + 1]);
    const paths = range(depth, (to) => ({ from: Math.min(depth, to + depth / 4), to, weight: 1 }));
    expect(expectProvenOptimal(instanceFromObject({ problem: 'tree-cover', edges, paths })).summary.weight).toBe(4);
  });

  it.each([
    { problem: 'interval-cover', points: [], intervals: [[1, 2]] },
    { problem: 'interval-hitting', points: [1], intervals: [] },
    { problem: 'tree-cover', edges: [], paths: [] },
  ])('gives the empty cover where $problem has no elements', (json) => {
    expect(expectProvenOptimal(instanceFromObject(json)).cover).toEqual([]);
  });
});

describe.each(FAMILIES)("the paper's algorithm on the known layers of %s", (problem) => {
  it('keeps its guarantee against brute force', async () => {
    const cases = range(150, (seed) =>
      randomCase(problem, seed, { weights: WEIGHTS.tenths, constrained: seed % 3 === 0 }),
    );
    for (const given of cases.filter((candidate) => uncoverableIn(candidate).length === 0)) {
      const { instance } = given;
      const outcome = await solveInstance(instance, parseSolveOptions({ refine: false, threads: 1 }));
      const { summary } = outcome;
      const optimum = optimumOf(instance);
      expect(summary.structure.tau).toBeLessThanOrEqual(instance.knownLayers.tau);
      expect(summary.weight).toBeLessThanOrEqual(summary.guarantee * optimum + 1e-9);
      expect(summary.lowerBound).toBeLessThanOrEqual(optimum + 1e-9);
      expect(verifyResult(instance, claimOf(instance, outcome)).problems).toEqual([]);
    }
  });
});
