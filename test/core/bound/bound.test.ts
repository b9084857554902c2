import { describe, expect, it } from 'vitest';
import { randomStream } from '../../../core/base/random.ts';
import { finish } from '../../../core/base/work.ts';
import { sweep } from '../../../core/bound/coordinate-ascent.ts';
import { firstEstimate } from '../../../core/bound/first-estimate.ts';
import { leastOverSets, reducedCosts, roughBound } from '../../../core/bound/loads.ts';
import { needsPricing, Relaxation } from '../../../core/bound/relaxation.ts';
import { roundedTally, systemFromLists } from '../../support/systems.ts';
import { randomSystem } from '../paper/support.ts';
import { ascentOf, contextOf, qualityOfSolution, refineOn, routeSystem, startOf } from '../search/support.ts';

/** A bipartite graph, whose relaxation has a whole optimum. */
function bipartite(seed, side, edges, weigh) {
  const random = randomStream(seed, 'bipartite');
  const lists = Array.from({ length: 2 * side }, () => []);
  for (let edge = 0; edge < edges; edge++) {
    for (const first of [0, side]) lists[first + Math.floor(side * random())].push(edge);
  }
  const weights = lists.map(() => weigh(random()));
  return systemFromLists(lists, weights);
}

describe('the bound', () => {
  it('never falls in a sweep, whose reduced costs equal a recount', async () => {
    const system = randomSystem('general', 2, { elements: 200, sets: 150 });
    const dual = startOf(system).dual.slice();
    const reducedCost = finish(reducedCosts(system, dual));
    const cheapest = finish(leastOverSets(system, system.weight));
    for (let i = 0; i < 10; i++) {
      const before = roughBound(dual, reducedCost);
      finish(sweep(system, dual, reducedCost, cheapest));
      expect(roughBound(dual, reducedCost)).toBeGreaterThan(before - 1e-9);
    }
    for (const [set, cost] of finish(reducedCosts(system, dual)).entries())
      expect(reducedCost[set]).toBeCloseTo(cost, 9);
  });

  it.each([
    ['priced', routeSystem(1, 100, 3000), true],
    ['whole', randomSystem('general', 2, { elements: 300, sets: 200 }), false],
    ['with weights of every size', randomSystem('general', 3, { elements: 300, sets: 200 }), false],
  ])('meets a fractional cover, so both are optimal: %s', async (_, system, isPriced) => {
    const { chosen, dual } = startOf(system);
    const estimate = finish(firstEstimate(system, { chosen, dual }));
    const relaxation = new Relaxation(system, estimate, finish(reducedCosts(system, dual)));
    for (let round = 1; round <= 20; round++) finish(relaxation.improve(50 * round));
    const upperBound = finish(relaxation.upperBound(finish(leastOverSets(system, system.weight))));
    expect(needsPricing(system)).toBe(isPriced);
    expect(roundedTally(system, { chosen, dual: estimate.dual }).bound / upperBound).toBeCloseTo(1, 4);
  });

  it('is kept with the same sums as the result will have, and asks for no more work once converged', async () => {
    const system = routeSystem(2, 40, 400);
    const { chosen, dual } = startOf(system);
    const context = contextOf(system, chosen);
    const { best, ascent } = ascentOf(context, dual);
    while (ascent.spent < 1e8 && ascent.share() > 0) ascent.steps.next();
    const { weight, bound } = roundedTally(system, { chosen, dual: best.dual });
    expect(ascent.share()).toBe(0);
    expect(context.incumbent.weight).toBe(weight);
    expect(best.proof).toMatchObject({ bound });
  });

  it.each([
    ['equal', () => 1, 0],
    ['fractional', (random) => 0.1 + random, 0],
    // No float can show a bound to be within the least of these weights, so a gap of rounding is left.
    ['from 1e-12 to 1e21', (random) => 10 ** (33 * random - 12), 1e-12],
  ])('closes the gap of bipartite graphs with weights that are %s', async (_, weigh, gap) => {
    for (let seed = 0; seed < 6; seed++) {
      const system = bipartite(seed, 5 * 3 ** seed, 15 * 3 ** seed, weigh);
      expect(qualityOfSolution(system, await refineOn(1, system, startOf(system))).gap).toBeLessThanOrEqual(gap);
    }
  });
});
