import { describe, expect, it } from 'vitest';
import { qualityOf } from '../../../core/certificate/quality.ts';
import { tallySolution } from '../../../core/certificate/tally.ts';
import { spellOut } from '../../../core/families/shapes.ts';
import { instanceFromObject } from '../../../core/formats/json/read.ts';
import { parseSolveOptions } from '../../../core/options.ts';
import { solveInstance } from '../../../core/solve.ts';
import { verifyResult } from '../../../core/verify/verify.ts';
import { resultOf } from '../families/cases.ts';
import { exactly, exactWeight, MIXES, mixedCase, roundingOf } from './exact-weights.ts';

/** A result that calls this cover optimal. */
function calledOptimal(instance, chosen, dual) {
  const solution = { chosen: Uint8Array.from(chosen), dual: Float64Array.from(dual) };
  const result = resultOf(instance, solution, tallySolution(spellOut(instance), solution));
  return { ...result, summary: { ...result.summary, status: 'optimal', lowerBound: result.summary.weight, gap: 0 } };
}

function triangleBeside(huge, { scale = 1, required = true } = {}) {
  const sets = ['xy', 'yz', 'zx'].map((pair, i) => ({ weight: scale * (30 + 10 * i), elements: [...pair] }));
  return instanceFromObject({ sets: [...sets, { weight: huge, elements: ['far'] }], required: required ? [4] : [] });
}

describe('a huge weight hides no difference', () => {
  it.each([
    [1e14, 1],
    [1e14, 1.01],
    [1e14 + 0.5, 1],
    [1e21, 1],
    [1, 1e-14],
  ])('from verify, where a set of %d is required beside a triangle times %d', (huge, scale) => {
    const instance = triangleBeside(huge, { scale });
    const result = calledOptimal(instance, [0, 1, 1, 1], [20 * scale, 10 * scale, 30 * scale, 0]);
    expect(verifyResult(instance, result).problems.join()).toContain('status is given as optimal');
    const understated = { ...result, summary: { ...result.summary, status: 'feasible' } };
    expect(verifyResult(instance, understated).valid).toBe(false);
  });

  it('from the solver, beside a forced set of 4e15', async () => {
    const instance = triangleBeside(4e15, { required: false });
    const { summary } = await solveInstance(instance, parseSolveOptions({ threads: 1 }));
    expect(summary.status).toBe('feasible');
    expect(summary.lowerBound).toBeLessThanOrEqual(4e15 + 60);
  });

  it('from the gap', () => {
    const instance = triangleBeside(1e14);
    const { summary, ...rest } = calledOptimal(instance, [1, 1, 0, 1], [20, 10, 30, 0]);
    const claims = { ...summary, status: 'feasible', lowerBound: 1e14 + 60, gap: 10 / summary.weight };
    expect(verifyResult(instance, { ...rest, summary: claims }).problems).toEqual([]);
    expect(verifyResult(instance, { ...rest, summary: { ...claims, gap: 1e-15 } }).problems[0]).toMatch(/^gap/);
    expect(verifyResult(instance, { ...rest, summary: { ...claims, lowerBound: 1e14 + 61 } }).valid).toBe(false);
  });
});

it('a fractional bound that has converged to twelve digits meets the weight', () => {
  const instance = instanceFromObject({ sets: [{ weight: 1 / 3, elements: ['x'] }] });
  const solution = { chosen: Uint8Array.of(1), dual: Float64Array.of((1 - 9e-13) / 3) };
  expect(qualityOf(tallySolution(instance.system, solution)).status).toBe('optimal');
  expect(verifyResult(instance, calledOptimal(instance, [1], solution.dual)).problems).toEqual([]);
});

it('the tally counts uncovered elements', () => {
  const { system } = triangleBeside(1);
  expect(tallySolution(system, { chosen: Uint8Array.of(1, 0, 0, 0), dual: new Float64Array(4) }).uncovered).toBe(2);
});

describe.each(Object.keys(MIXES))('against brute force, with %s weights', (mix) => {
  it('the solver claims only what is true, and verify refuses a heavier cover as optimal', async () => {
    let refused = 0;
    for (let seed = 0; seed < 60; seed++) {
      const { instance, covers } = mixedCase(seed, mix);
      if (covers.length === 0) continue;
      const optimum = covers[0].weight;
      const outcome = await solveInstance(instance, parseSolveOptions({ threads: 1, refine: seed % 4 > 0 }));
      const { summary, chosen, dual } = outcome;
      const result = resultOf(instance, outcome, tallySolution(instance.system, outcome));
      const { status, weight, lowerBound, gap } = summary;
      const claimed = { ...result, summary: { ...result.summary, status, weight, lowerBound, gap } };
      expect(verifyResult(instance, claimed).problems, `seed ${seed}`).toEqual([]);
      if (status === 'optimal') {
        expect(exactWeight(instance, chosen) - optimum).toBeLessThanOrEqual(roundingOf(instance, chosen));
      } else expect(exactly(lowerBound)).toBeLessThanOrEqual(exactly(Number(optimum) / 2 ** 200));
      const heavier = covers.find((cover) => cover.weight - optimum > roundingOf(instance, cover.chosen));
      if (!heavier) continue;
      expect(verifyResult(instance, calledOptimal(instance, heavier.chosen, dual)).valid, `seed ${seed}`).toBe(false);
      refused++;
    }
    expect(refused).toBeGreaterThan(30);
  });
});
