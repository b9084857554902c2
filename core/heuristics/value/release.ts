import { positionsOf } from '../../base/arrays.ts';
import type { Random } from '../../base/random.ts';
import type { Work } from '../../base/work.ts';
import type { SetSystem } from '../../model/set-system.ts';

/** A choice less `count` of its sets. They go in clusters of neighbours, each found by breadth-first search. */
export function* withoutClusters(
  { setCount, elementCount, setStart, setElements, elementStart, elementSets }: SetSystem,
  chosen: Uint8Array,
  { count, clusterSize }: { readonly count: number; readonly clusterSize: number },
  random: Random,
): Work<Uint8Array> {
  const kept = chosen.slice();
  const seeds = positionsOf(chosen);
  const isQueued = new Uint8Array(setCount);
  const isReached = new Uint8Array(elementCount);

  const queueNeighbours = (set: number, queue: number[]): void => {
    for (let i = setStart[set]; i < setStart[set + 1]; i++) {
      const element = setElements[i];
      if (isReached[element] === 1) continue;
      isReached[element] = 1;
      for (let j = elementStart[element]; j < elementStart[element + 1]; j++) {
        if (isQueued[elementSets[j]] === 0) queue.push(elementSets[j]);
        isQueued[elementSets[j]] = 1;
      }
    }
  };

  for (let released = 0, tries = 0; released < count && tries < seeds.length; tries++) {
    const queue = [random.pick(seeds)];
    const enough = Math.min(count, released + clusterSize);
    for (let at = 0; at < queue.length && released < enough; at++) {
      released += kept[queue[at]];
      kept[queue[at]] = 0;
      queueNeighbours(queue[at], queue);
    }
    yield queue.length * (setElements.length / setCount);
  }
  return kept;
}
