import { inRanges } from '../base/ranges.ts';
import type { Work } from '../base/work.ts';
import type { SetSystem } from '../model/set-system.ts';

function addLoads(system: SetSystem, dual: Float64Array, load: Float64Array, from: number, to: number): void {
  const { elementStart, elementSets } = system;
  for (let element = from; element < to; element++) {
    const y = dual[element];
    if (y === 0) continue;
    for (let i = elementStart[element], end = elementStart[element + 1]; i < end; i++) load[elementSets[i]] += y;
  }
}

/** [m] y(S), the sum of y over each set. */
export function* loadSets(system: SetSystem, dual: Float64Array): Work<Float64Array> {
  const load = new Float64Array(system.setCount);
  yield* inRanges(system.elementCount, system.setElements.length, (from, to) => addLoads(system, dual, load, from, to));
  return load;
}

/** [m] w(S) − y(S). */
export function* reducedCosts(system: SetSystem, dual: Float64Array): Work<Float64Array> {
  const { weight } = system;
  const cost = yield* loadSets(system, dual);
  for (let set = 0; set < cost.length; set++) cost[set] = weight[set] - cost[set];
  return cost;
}

/** The Lagrangian bound in plain floats: good for steering, not for a certificate. */
export function roughBound(dual: Float64Array, reducedCost: Float64Array): number {
  let bound = 0;
  for (let element = 0; element < dual.length; element++) bound += dual[element];
  for (let set = 0; set < reducedCost.length; set++) if (reducedCost[set] < 0) bound += reducedCost[set];
  return bound;
}

/** [n] the least of `value` over each element's sets. */
export function* leastOverSets(system: SetSystem, value: Float64Array): Work<Float64Array> {
  const { elementCount, elementStart, elementSets } = system;
  const least = new Float64Array(elementCount);
  yield* inRanges(elementCount, elementSets.length, (from, to) => {
    for (let element = from; element < to; element++) {
      let low = Number.POSITIVE_INFINITY;
      for (let i = elementStart[element], end = elementStart[element + 1]; i < end; i++) {
        if (value[elementSets[i]] < low) low = value[elementSets[i]];
      }
      least[element] = low;
    }
  });
  return least;
}
