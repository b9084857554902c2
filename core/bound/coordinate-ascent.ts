import { inRanges } from '../base/ranges.ts';
import type { Work } from '../base/work.ts';
import type { SetSystem } from '../model/set-system.ts';

/**
 * Coordinate ascent on the bound. With the rest of y fixed, any y(e) between the two least reduced costs of its sets
 * is best; the middle leaves its neighbours most room. Where f = 2 this converges to the LP optimum; else it may stall.
 * A sweep changes `dual` and its `reducedCost` in place. No y needs to exceed its element's `cheapest` weight.
 */
export function sweep(system: SetSystem, dual: Float64Array, reducedCost: Float64Array, cheapest: Float64Array): Work {
  const { elementCount, elementStart, elementSets } = system;
  return inRanges(elementCount, elementSets.length, (from, to) => {
    for (let element = from; element < to; element++) {
      const first = elementStart[element];
      const end = elementStart[element + 1];
      let least = reducedCost[elementSets[first]];
      let second = Number.MAX_VALUE;
      for (let i = first + 1; i < end; i++) {
        const cost = reducedCost[elementSets[i]];
        if (cost >= second) continue;
        second = Math.max(cost, least);
        least = Math.min(cost, least);
      }
      const old = dual[element];
      const y = Math.min(cheapest[element], Math.max(0, old + (least + second) / 2));
      if (y === old) continue;
      dual[element] = y;
      for (let i = first; i < end; i++) reducedCost[elementSets[i]] -= y - old;
    }
  });
}
