import { inRanges } from '../base/ranges.ts';
import type { Work } from '../base/work.ts';
import type { SetSystem } from '../model/set-system.ts';

/**
 * Coordinate ascent on the bound. With the rest of y fixed, any y(e) between the two least reduced costs of its sets
 * is best; the middle leaves its neighbours most room. Where f = 2 this converges to the LP optimum; else it may stall.
 */
export class Sweeps {
  /** It changes `dual` and its `reducedCost` in place. No y needs to exceed its element's `cheapest` weight. */
  constructor(
    private readonly system: SetSystem,
    readonly dual: Float64Array,
    private readonly reducedCost: Float64Array,
    private readonly cheapest: Float64Array,
  ) {}

  *sweep(): Work {
    const { elementCount, elementSets } = this.system;
    yield* inRanges(elementCount, elementSets.length, (from, to) => this.balance(from, to));
  }

  private balance(from: number, to: number): void {
    const { dual, reducedCost, cheapest } = this;
    const { elementStart, elementSets } = this.system;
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
  }
}
