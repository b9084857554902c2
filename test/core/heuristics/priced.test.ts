import { describe, expect, it } from 'vitest';
import { Random } from '../../../core/base/random.ts';
import { finish } from '../../../core/base/work.ts';
import { ExchangeSearch } from '../../../core/heuristics/priced/exchange-search.ts';
import { pricedSearch } from '../../../core/heuristics/priced/priced-search.ts';
import { coreOf, growRegion, priceRegion, weigh } from '../../../core/heuristics/priced/region.ts';
import { listChosen, markChosen } from '../../../core/model/prune.ts';
import { coverCounts, elementsOf } from '../../support/systems.ts';
import { ascentOf, contextOf, routeSystem, runFor, startOf } from '../search/support.ts';

const sum = (values) => values.reduce((total, value) => total + value, 0);

describe('the priced search', async () => {
  const system = routeSystem(4, 90, 1200);
  const start = startOf(system);
  const context = contextOf(system, start.chosen);
  const { best, ascent } = ascentOf(context, start.dual);
  const root = finish(ascent.usableRelaxation());

  it('keeps every counter of a search equal to a slow recount', () => {
    const core = finish(coreOf(root, 3, Number.POSITIVE_INFINITY));
    const search = new ExchangeSearch(core, new Random(1), 0.1, Number.POSITIVE_INFINITY);
    const { state: choice } = search;
    for (let check = 0; check < 20; check++) {
      search.advance();
      const counts = coverCounts(core.system, choice.chosen);
      const uncovered = [...counts.keys()].filter((element) => counts[element] === 0);
      expect(counts.map((_, element) => choice.holders[2 * element])).toEqual(counts);
      expect([...choice.uncovered.slice(0, choice.uncoveredCount).sort()]).toEqual(uncovered);
      expect(choice.uncoveredValue).toBeCloseTo(sum(uncovered.map((element) => core.dual[element])), 6);
      expect(choice.weight).toBe(weigh(core.system, listChosen(choice.chosen)));
      core.system.weight.forEach((weight, set) => {
        const elements = elementsOf(core.system, set);
        expect(search.cost[set]).toBeCloseTo(weight - sum(elements.map((element) => choice.penalty[element])), 6);
        if (choice.chosen[set] === 0) return;
        const own = elements.filter((element) => counts[element] === 1);
        expect(own.every((element) => choice.holders[2 * element + 1] === set)).toBe(true);
        expect(choice.score[set]).toBeCloseTo(sum(own.map((element) => choice.penalty[element])), 6);
      });
    }
    expect(coverCounts(core.system, markChosen(core.system, search.best))).not.toContain(0);
  });

  it("gives a region a core that covers all that the region's sets alone do", () => {
    const cover = listChosen(start.chosen);
    const region = growRegion(root, cover, 12, new Random(2));
    const core = finish(priceRegion(root, region, 1, 3));
    const open = coverCounts(system, markChosen(system, region.fixed)).filter((count) => count === 0);
    expect([region.sets.size, region.fixed.length]).toEqual([12, cover.length - 12]);
    expect(core.system.elementCount).toBe(open.length);
    expect(coverCounts(system, markChosen(system, [...region.fixed, ...core.sets]))).not.toContain(0);
    expect(finish(priceRegion(root, region, region.weight, 3))).toBeUndefined();
  });

  it('closes most of the gap, and reports the weight of its cover', () => {
    const { incumbent } = context;
    const gap = incumbent.weight - best.proof.bound;
    runFor(pricedSearch(context, ascent), 1e7);
    expect(coverCounts(system, incumbent.chosen)).not.toContain(0);
    expect(incumbent.weight).toBe(weigh(system, listChosen(incumbent.chosen)));
    expect(incumbent.weight - best.proof.bound).toBeLessThan(0.15 * gap);
  });
});
