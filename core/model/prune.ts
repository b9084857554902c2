import { inRanges } from '../base/ranges.ts';
import { forEach, type Work } from '../base/work.ts';
import type { SetSystem } from './set-system.ts';

/** The positions that hold 1, ascending. */
export function listChosen(chosen: Uint8Array): number[] {
  const sets: number[] = [];
  for (let set = 0; set < chosen.length; set++) if (chosen[set] === 1) sets.push(set);
  return sets;
}

/** [m] 1 for each of `sets`. */
export function markChosen({ setCount }: SetSystem, sets: Iterable<number>): Uint8Array {
  const chosen = new Uint8Array(setCount);
  for (const set of sets) chosen[set] = 1;
  return chosen;
}

/** The cover that is left of `sets` when each in turn, the last first, is dropped unless some element needs it. */
export function* withoutRemovable(system: SetSystem, sets: readonly number[]): Work<Uint8Array> {
  const { setCount, elementCount, setStart, setElements, elementStart, elementSets } = system;
  const chosen = markChosen(system, sets);
  const holders = new Int32Array(elementCount);
  // Nearly all sets are needed from the start. Finding them element by element spares most of the cache misses.
  const isNeeded = new Uint8Array(setCount);
  yield* inRanges(elementCount, elementSets.length, (from, to) => {
    for (let element = from; element < to; element++) {
      let count = 0;
      let sum = 0;
      for (let i = elementStart[element], end = elementStart[element + 1]; i < end; i++) {
        count += chosen[elementSets[i]];
        sum += chosen[elementSets[i]] * elementSets[i];
      }
      holders[element] = count;
      if (count === 1) isNeeded[sum] = 1;
    }
  });
  yield* forEach(sets.length, (index) => {
    const set = sets[sets.length - 1 - index];
    if (isNeeded[set] === 1) return 0;
    const elements = setElements.subarray(setStart[set], setStart[set + 1]);
    if (elements.some((element) => holders[element] === 1)) return elements.length;
    chosen[set] = 0;
    for (const element of elements) holders[element]--;
    return 2 * elements.length;
  });
  return chosen;
}
