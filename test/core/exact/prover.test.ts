import { describe, expect, it } from 'vitest';
import { qualityWith } from '../../../core/certificate/quality.ts';
import { parseSolveOptions } from '../../../core/options.ts';
import { solveInstance } from '../../../core/solve.ts';
import { checkProof } from '../../../core/verify/proof/check.ts';
import { heldAgainst } from '../../../core/verify/proof/known-cover.ts';
import { verifyResult } from '../../../core/verify/verify.ts';
import { coverCounts } from '../../support/systems.ts';
import { claimOf } from '../families/cases.ts';
import { exactWeight, MIXES, mixedCase, roundingOf } from '../verify/exact-weights.ts';
import { bruteForceCover, prove, ROW_SIZES, randomInstance, WEIGHTS } from './support.ts';

const weightOf = ({ weight }, chosen) => weight.reduce((sum, own, set) => sum + own * chosen[set], 0);

function expectProvenOptimal(instance, known) {
  const { prover, chosen, bytes, bound } = prove(instance);
  const counts = coverCounts(instance.system, chosen);
  expect(counts.every((count, element) => count >= (instance.demand?.[element] ?? 1))).toBe(true);
  const weight = weightOf(instance, chosen);
  expect(qualityWith({ objective: weight, weight }, prover.proof).status).toBe('optimal');
  if (known) expect(weightOf(instance, chosen)).toBeCloseTo(known.weight, 9);
  if (bound > 0) expect(checkProof(instance, bytes, heldAgainst(known?.chosen ?? chosen))).toBe(bound);
}

describe.each(Object.keys(ROW_SIZES))('the prover, on %s rows', (shape) => {
  it.each(Object.keys(WEIGHTS))('finds and proves the optimum of brute force, with %s weights', (weights) => {
    for (let seed = 0; seed < 25; seed++) {
      const instance = randomInstance(seed, { shape, weights, sets: 10 + (seed % 4) });
      expectProvenOptimal(instance, bruteForceCover(instance));
    }
  });

  it.each(Object.keys(WEIGHTS))('proves 40 sets optimal, with %s weights', (weights) => {
    for (let seed = 0; seed < 5; seed++) expectProvenOptimal(randomInstance(seed, { shape, weights, sets: 40 }));
  });

  it('meets demands', () => {
    for (let seed = 0; seed < 20; seed++) {
      const plain = randomInstance(seed, { shape, weights: 'whole', sets: 11 });
      const instance = { ...plain, demand: new Int32Array(plain.elementCount).map((_, element) => 1 + (element % 2)) };
      expectProvenOptimal(instance, bruteForceCover(instance));
    }
  });
});

it('has a proof of its bound whenever it is stopped, and the bound rises', () => {
  const instance = randomInstance(1, { shape: 'triples', weights: 'whole', sets: 150, density: 6 });
  const bounds = [2, 20, 200].map((steps) => {
    const { prover, bytes, bound, chosen } = prove(instance, steps);
    expect(prover.isOver).toBe(false);
    expect(bytes ? checkProof(instance, bytes, heldAgainst(chosen)) : 0).toBe(bound);
    return bound;
  });
  expect(bounds[2]).toBeGreaterThan(bounds[1]);
});

it('lifts the bound of a graph too large for a tree', () => {
  const instance = randomInstance(1, { shape: 'graph', weights: 'unit', sets: 3000, density: 4 });
  const { bytes, bound } = prove(instance, 400);
  expect(checkProof(instance, bytes)).toBe(bound);
  // Half of each vertex covers, so no certificate proves more than 1,500.
  expect(bound).toBeGreaterThan(1500);
});

it.each(Object.keys(MIXES))(
  'a solve with %s weights, required and forbidden sets proves only what is true',
  async (mix) => {
    let proofs = 0;
    for (let seed = 100; seed < 130; seed++) {
      const { instance, covers } = mixedCase(seed, mix, { withTriangle: true });
      if (covers.length === 0) continue;
      const outcome = await solveInstance(instance, parseSolveOptions({ threads: 1 }));
      const { summary, chosen, proof } = outcome;
      const result = claimOf(instance, outcome);
      expect(verifyResult(instance, result).problems, `seed ${seed}`).toEqual([]);
      expect(proof !== undefined).toBe(summary.proven.lowerBound > summary.lowerBound);
      if (summary.proven.status !== 'optimal') continue;
      expect(exactWeight(instance, chosen) - covers[0].weight).toBeLessThanOrEqual(roundingOf(instance, chosen));
      if (proof) proofs++;
    }
    expect(proofs).toBeGreaterThan(1);
  },
);
