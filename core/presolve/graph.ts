import type { Rows } from '../base/rows.ts';
import { forEach, type Work } from '../base/work.ts';
import type { SetSystem } from '../model/set-system.ts';

const EDGE_BLOCK = 256;

/** Whether every element lies in exactly two sets, which makes the sets vertices and the elements edges. */
export function isGraph({ elementCount, elementStart }: SetSystem): boolean {
  for (let element = 0; element <= elementCount; element++) if (elementStart[element] !== 2 * element) return false;
  return true;
}

/** Each vertex's distinct neighbours, in no order. */
export function* neighboursOf({ setCount, setStart, elementSets }: SetSystem): Work<Rows> {
  const items = new Int32Array(elementSets.length);
  const start = setStart.slice();
  yield* forEach(Math.ceil(items.length / EDGE_BLOCK), (block) => {
    const to = Math.min(items.length, (block + 1) * EDGE_BLOCK);
    for (let i = block * EDGE_BLOCK; i < to; i++) items[start[elementSets[i]]++] = elementSets[i ^ 1];
    return 2 * EDGE_BLOCK;
  });
  const seenFrom = new Int32Array(setCount).fill(-1);
  let kept = 0;
  yield* forEach(setCount, (vertex) => {
    let at = kept;
    start[vertex] = at;
    for (let i = setStart[vertex], to = setStart[vertex + 1]; i < to; i++) {
      const neighbour = items[i];
      if (seenFrom[neighbour] !== vertex) items[at++] = neighbour;
      seenFrom[neighbour] = vertex;
    }
    kept = at;
    return setStart[vertex + 1] - setStart[vertex];
  });
  start[setCount] = kept;
  return { start, items: items.subarray(0, kept) };
}
