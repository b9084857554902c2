import { describe, expect, test } from 'vitest';
import { finish } from '../../../core/base/work.ts';
import { subsystem } from '../../../core/model/subsystem.ts';
import { componentsOf, groupParts } from '../../../core/presolve/components.ts';
import { isGraph } from '../../../core/presolve/graph.ts';
import { reduceGraph } from '../../../core/presolve/graph-rules.ts';
import { reduce } from '../../../core/presolve/reduce.ts';
import { reduceSets } from '../../../core/presolve/set-rules.ts';
import { solveTiny } from '../../../core/presolve/tiny.ts';
import { weightOf, withWholeWeights } from '../../../core/presolve/whole-weights.ts';
import { bruteForceOptimum } from '../../support/systems.ts';
import { drawing, everySet, hittingSystem, isCover, randomCover, sampleGraph, sampleSystem } from './samples.ts';

/** Covers of the kernel lift to covers at a constant extra weight, which is also the gap between the optima. */
function expectFaithful(system, reduction, seed = 0) {
  const { system: kernel, lift } = finish(reduction(system));
  const offset = bruteForceOptimum(system) - bruteForceOptimum(kernel);
  for (const cover of [everySet(kernel), randomCover(kernel, drawing(seed))]) {
    const lifted = lift(cover);
    expect(lifted.length).toBe(system.setCount);
    expect(isCover(system, lifted), `seed ${seed}`).toBe(true);
    expect(weightOf(system.weight, lifted), `seed ${seed}`).toBe(offset + weightOf(kernel.weight, cover));
  }
  return kernel;
}

const ones = (count) => new Array(count).fill(1);
const ring = (length) => Array.from({ length }, (_, i) => [i, (i + 1) % length]);

describe('reductions keep the optimum and lift', () => {
  test('on graphs', () => {
    let left = 0;
    for (let seed = 0; seed < 600; seed++) {
      const vertices = 4 + (seed % 13);
      const graph = sampleGraph(seed, vertices, Math.ceil((vertices * (2 + (seed % 7))) / 2));
      const kernel = expectFaithful(graph, reduceGraph, seed);
      expect(isGraph(kernel)).toBe(true);
      if (kernel.setCount > 0) left++;
    }
    expect(left).toBeGreaterThan(0);
    expect(left).toBeLessThan(300);
  });

  test.each([
    ['alone', reduceSets],
    ['followed by those for graphs', reduce],
  ])('on general systems, %s', (_, reduction) => {
    for (let seed = 0; seed < 600; seed++) {
      const sets = 4 + (seed % 14);
      expectFaithful(sampleSystem(seed, sets, sets + (seed % 11), 3 + (seed % 2)), reduction, seed);
    }
  });
});

describe('single rules', () => {
  test('folding alone solves a ring, where nothing is forced or dominated', () => {
    expect(expectFaithful(hittingSystem(ring(11), ones(11)), reduceSets).setCount).toBe(0);
  });

  test('twins merge, so a complete bipartite graph too wide for a struction is solved', () => {
    const edges = Array.from({ length: 20 * 20 }, (_, i) => [i % 20, 20 + Math.floor(i / 20)]);
    const weights = Array.from({ length: 40 }, (_, vertex) => (vertex < 20 ? 3 : 2));
    const { system, lift } = finish(reduceGraph(hittingSystem(edges, weights)));
    expect(system.setCount).toBe(0);
    expect(weightOf(Float64Array.from(weights), lift(new Uint8Array(0)))).toBe(40);
  });

  test('a choice among partners of which a cover lacks at most one is settled', () => {
    const partners = [0, 1, 2, 3, 4, 5, 6];
    const clique = partners.flatMap((one) => partners.slice(0, one).map((other) => [one, other]));
    const choice = [partners.map((partner) => 7 + partner), ...partners.map((partner) => [partner, 7 + partner])];
    const weights = [3, 4, 5, 6, 7, 8, 9, ...partners.map(() => 2)];
    const kernel = expectFaithful(hittingSystem([...clique, ...choice], weights), reduceSets);
    expect(kernel.setCount).toBe(7);
    expect(expectFaithful(hittingSystem([...clique.slice(1), ...choice], weights), reduceSets).setCount).toBe(14);
  });
});

describe('parts', () => {
  test('share out the sets and the optimum, however they are grouped', () => {
    for (let seed = 0; seed < 60; seed++) {
      const system = sampleSystem(seed, 24, 9, 3);
      const parts = groupParts(finish(componentsOf(system)), 4);
      const label = new Int32Array(system.elementCount);
      const optima = parts.map((part) =>
        bruteForceOptimum(finish(subsystem(system, part.sets, part.elements, label)).system),
      );
      expect(parts.length).toBeLessThanOrEqual(4);
      expect(parts.flatMap((part) => [...part.sets]).sort((a, b) => a - b)).toEqual([...system.weight.keys()]);
      expect(optima.reduce((sum, optimum) => sum + optimum)).toBe(bruteForceOptimum(system));
    }
  });

  test('are solved exactly when tiny', () => {
    for (let seed = 0; seed < 150; seed++) {
      const system = sampleSystem(seed, 14, 25);
      const chosen = everySet(system);
      for (const part of finish(componentsOf(system))) expect(solveTiny(system, part, chosen).solved).toBe(true);
      expect(isCover(system, chosen)).toBe(true);
      expect(weightOf(system.weight, chosen)).toBe(bruteForceOptimum(system));
    }
  });
});

describe('whole weights', () => {
  const wholeOf = (weights) => [...finish(withWholeWeights(hittingSystem(ring(4), weights))).system.weight];

  test('recover a common unit', () => {
    expect(wholeOf([1e-9, 3e-9, 0, 7e-9])).toEqual([1, 3, 0, 7]);
  });

  test('keep small weights apart beside a useless huge one', () => {
    const whole = wholeOf([1e21, 3e-12, 1e-12, 2e-12]);
    expect(whole.every(Number.isSafeInteger)).toBe(true);
    expect(whole[1] / whole[2]).toBeCloseTo(3, 9);
    expect(whole[0]).toBeGreaterThan(whole[1] + whole[3]);
  });
});
