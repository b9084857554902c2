import { positionsOf } from '../base/arrays.ts';
import { forEach, type Work } from '../base/work.ts';
import type { SetSystem } from '../model/set-system.ts';

/**
 * The sets worth attention: those that `kept` is positive for, and each element's `depth` of least reduced cost. Below
 * the reduced cost `freshBelow`, a set that is already in does not count, so that elements do not all bring the same.
 */
export function* priceCore(
  system: SetSystem,
  reducedCost: Float64Array,
  depth: number,
  kept: Float64Array | Uint8Array,
  freshBelow: number,
): Work<Int32Array> {
  const { setCount, elementCount, elementStart, elementSets } = system;
  const inCore = new Uint8Array(setCount);
  for (let set = 0; set < setCount; set++) if (kept[set] > 0) inCore[set] = 1;
  const best = new Int32Array(depth);
  yield* forEach(elementCount, (element) => {
    let count = 0;
    let worst = Number.POSITIVE_INFINITY;
    for (let i = elementStart[element], to = elementStart[element + 1]; i < to; i++) {
      const cost = reducedCost[elementSets[i]];
      if (cost >= worst || (cost < freshBelow && inCore[elementSets[i]] === 1)) continue;
      let at = count < depth ? count++ : depth - 1;
      for (; at > 0 && reducedCost[best[at - 1]] > cost; at--) best[at] = best[at - 1];
      best[at] = elementSets[i];
      if (count === depth) worst = reducedCost[best[depth - 1]];
    }
    for (let i = 0; i < count; i++) inCore[best[i]] = 1;
    return ((elementStart[element + 1] - elementStart[element]) >> 1) + 4 * count;
  });
  return positionsOf(inCore);
}
