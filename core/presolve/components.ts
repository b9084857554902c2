import { repeat, type Work } from '../base/work.ts';
import type { SetSystem } from '../model/set-system.ts';

/** Some of a system's sets, with all their elements, which no other set shares. */
export interface Part {
  /** The number in the whole of each of the part's sets. */
  readonly sets: Int32Array;
  readonly elements: Int32Array;
}

/** The connected components. Each is listed breadth first, so that neighbours come to lie close in memory. */
export function* componentsOf(system: SetSystem): Work<Part[]> {
  const { setCount, elementCount, setStart, setElements, elementStart, elementSets } = system;
  const sets = new Int32Array(setCount);
  const elements = new Int32Array(elementCount);
  const setSeen = new Uint8Array(setCount);
  const elementSeen = new Uint8Array(elementCount);
  const components: Part[] = [];
  let setsFound = 0;
  let elementsFound = 0;
  let visited = 0;
  const findSet = (set: number): void => {
    if (setSeen[set] === 0) sets[setsFound++] = set;
    setSeen[set] = 1;
  };
  const visit = (): number => {
    const set = sets[visited++];
    for (let i = setStart[set]; i < setStart[set + 1]; i++) {
      const element = setElements[i];
      if (elementSeen[element] === 1) continue;
      elementSeen[element] = 1;
      elements[elementsFound++] = element;
      for (let j = elementStart[element]; j < elementStart[element + 1]; j++) findSet(elementSets[j]);
    }
    return 3 * (setStart[set + 1] - setStart[set]);
  };
  for (let root = 0; root < setCount; root++) {
    if (setSeen[root] === 1) continue;
    const firstSet = setsFound;
    const firstElement = elementsFound;
    findSet(root);
    yield* repeat(() => visited < setsFound, visit);
    components.push({
      sets: sets.subarray(firstSet, setsFound),
      elements: elements.subarray(firstElement, elementsFound),
    });
  }
  return components;
}

function concatenate(lists: readonly Int32Array[]): Int32Array {
  const all = new Int32Array(lists.reduce((total, list) => total + list.length, 0));
  let at = 0;
  for (const list of lists) {
    all.set(list, at);
    at += list.length;
  }
  return all;
}

/** At most `most` parts: the largest components alone, and the rest dealt out among half as many groups. */
export function groupParts(components: readonly Part[], most: number): Part[] {
  const bySize = components.toSorted((one, other) => other.sets.length - one.sets.length);
  if (bySize.length <= most) return bySize;
  const half = most >> 1;
  const groups = Array.from({ length: half }, (): Part[] => []);
  for (let i = half; i < bySize.length; i++) groups[i % half].push(bySize[i]);
  const joined = groups.map((group) => ({
    sets: concatenate(group.map((part) => part.sets)),
    elements: concatenate(group.map((part) => part.elements)),
  }));
  return [...bySize.slice(0, half), ...joined];
}
