import { describe, expect, it } from 'vitest';
import { finish } from '../../../core/base/work.ts';
import { solveInOnePass } from '../../../core/exact/one-pass/one-pass.ts';
import { eliminationOrder } from '../../../core/exact/one-pass/peeling.ts';
import { bruteForceOptimum } from '../../support/systems.ts';
import { KNOWN_TAU, literalLayers, randomSystem } from '../paper/support.ts';
import { expectMinimalCover, qualityOfSolution, refineOn, startOf } from '../search/support.ts';

const CHAINED = ['interval-cover', 'interval-hitting', 'tree-cover'];
const workOf = (work) => [...work].reduce((total, slice) => total + slice, 0);

describe('the one-pass method', () => {
  it('solves exactly the systems that are 1-SNC by the definition', () => {
    const verdicts = new Set();
    for (const kind of Object.keys(KNOWN_TAU)) {
      for (let seed = 0; seed < 60; seed++) {
        const system = randomSystem(kind, seed, { elements: 8, sets: 6, reach: 4 });
        const solution = finish(solveInOnePass(system));
        verdicts.add(solution !== undefined);
        expect(solution !== undefined).toBe(literalLayers(system, 1) !== undefined);
        if (!solution) continue;
        const { status, weight } = qualityOfSolution(system, solution);
        expectMinimalCover(system, solution.chosen);
        expect(status).toBe('optimal');
        expect(weight).toBeLessThanOrEqual(bruteForceOptimum(system) * (1 + 1e-12));
      }
    }
    expect(verdicts.size).toBe(2);
  });

  it.each(CHAINED)('proves a shuffled %s with fractional weights optimal, through refine', async (kind) => {
    const system = randomSystem(kind, 1, { elements: 20_000, sets: 20_000, reach: 12, weights: 2 });
    const start = startOf(system);
    expect(qualityOfSolution(system, start).status).toBe('feasible');
    expect(qualityOfSolution(system, await refineOn(1, system, start)).status).toBe('optimal');
  });

  it.each(CHAINED)('does work in proportion to the size of a %s', (kind) => {
    const [small, large] = [2000, 20_000].map((size) => {
      const system = randomSystem(kind, 2, { elements: size, sets: size, reach: 20 });
      return workOf(eliminationOrder(system)) / system.setElements.length;
    });
    expect(large).toBeLessThan(1.3 * small);
  });

  it('turns a large graph with cycles away in less than a few passes', () => {
    const system = randomSystem('vertex-cover', 1, { elements: 50_000, sets: 3000 });
    expect(finish(eliminationOrder(system))).toBeUndefined();
    expect(workOf(eliminationOrder(system))).toBeLessThan(3 * system.setElements.length);
  });
});
