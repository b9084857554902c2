import { inRanges } from '../base/ranges.ts';
import type { Rows } from '../base/rows.ts';
import { forEach, type Work } from '../base/work.ts';
import { listChosen } from '../model/prune.ts';
import { type SetSystem, systemOf } from '../model/set-system.ts';

/** A part of a larger system. */
export interface Part {
  readonly system: SetSystem;
  /** Each set's number in the larger system. */
  readonly sets: readonly number[];
}

/** The values at the given positions. */
export function gather(values: Float64Array | Uint8Array, positions: readonly number[]): Float64Array {
  const picked = new Float64Array(positions.length);
  for (let i = 0; i < picked.length; i++) picked[i] = values[positions[i]];
  return picked;
}

/** The element index of a system, built with pauses. `start[e + 2]` comes in as the number of sets that hold e. */
function* indexElements(bySet: Rows, start: Int32Array): Work<Rows> {
  const items = new Int32Array(bySet.items.length);
  for (let i = 2; i < start.length; i++) start[i] += start[i - 1];
  yield* inRanges(bySet.start.length - 1, items.length, (from, to) => {
    for (let set = from; set < to; set++) {
      for (let i = bySet.start[set]; i < bySet.start[set + 1]; i++) items[start[bySet.items[i] + 1]++] = set;
    }
  });
  return { start: start.subarray(0, -1), items };
}

/** The given sets, cut down to the given elements (by default all), less those that are then empty. Both ascend. */
export function* partOf(whole: SetSystem, candidates: readonly number[], elements?: readonly number[]): Work<Part> {
  const { setStart, setElements } = whole;
  const elementCount = elements?.length ?? whole.elementCount;
  const renumbered = new Int32Array(whole.elementCount).fill(-1);
  for (let i = 0; i < elementCount; i++) renumbered[elements ? elements[i] : i] = i;
  const start = new Int32Array(candidates.length + 1);
  const items = new Int32Array(candidates.reduce((total, set) => total + setStart[set + 1] - setStart[set], 0));
  const counts = new Int32Array(elementCount + 2);
  const sets: number[] = [];
  yield* forEach(candidates.length, (index) => {
    const set = candidates[index];
    let end = start[sets.length];
    for (let i = setStart[set]; i < setStart[set + 1]; i++) {
      const element = renumbered[setElements[i]];
      if (element < 0) continue;
      items[end++] = element;
      counts[element + 2]++;
    }
    if (end > start[sets.length]) start[sets.push(set)] = end;
    return setStart[set + 1] - setStart[set];
  });
  const bySet = { start: start.subarray(0, sets.length + 1), items: items.subarray(0, start[sets.length]) };
  return { system: systemOf(gather(whole.weight, sets), bySet, yield* indexElements(bySet, counts)), sets };
}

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
): Work<number[]> {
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
  return listChosen(inCore);
}
