// Who covers what, for the few sets and elements that a report lists.

import { groupPairs } from '../core/base/rows.ts';
import type { Instance } from '../core/model/instance.ts';
import type { SetSystem } from '../core/model/set-system.ts';
import { shapeSums } from './shape-sums.ts';

const SAMPLE_SIZE = 6;

/** How many there are, and the first few. */
export interface Sample {
  count: number;
  readonly first: number[];
}

function addTo(sample: Sample, index: number): void {
  if (sample.count++ < SAMPLE_SIZE) sample.first.push(index);
}

export interface Coverage {
  /** For a chosen set: its size, and the elements that no other chosen set holds. */
  ofSet(set: number): { size: number; alone: Sample };
  /** How many sets hold the element, and which of them are chosen. */
  ofElement(element: number): { frequency: number; coveredBy: Sample };
  /** [n] 1 for an element that no chosen set holds */
  uncovered(): Uint8Array;
}

export function coverageOf(instance: Instance, chosen: Uint8Array): Coverage {
  return instance.system ? systemCoverage(instance.system, chosen) : shapeCoverage(instance, chosen);
}

function systemCoverage({ setStart, setElements, elementStart, elementSets }: SetSystem, chosen: Uint8Array): Coverage {
  const setsOf = (element: number): Int32Array =>
    elementSets.subarray(elementStart[element], elementStart[element + 1]);
  const hasOther = (element: number, set: number): boolean => {
    for (let i = elementStart[element]; i < elementStart[element + 1]; i++) {
      if (chosen[elementSets[i]] !== 0 && elementSets[i] !== set) return true;
    }
    return false;
  };
  return {
    ofSet(set) {
      const alone: Sample = { count: 0, first: [] };
      for (let i = setStart[set]; i < setStart[set + 1]; i++) {
        if (!hasOther(setElements[i], set)) addTo(alone, setElements[i]);
      }
      return { size: setStart[set + 1] - setStart[set], alone };
    },
    ofElement(element) {
      const coveredBy: Sample = { count: 0, first: [] };
      for (const set of setsOf(element)) if (chosen[set] !== 0) addTo(coveredBy, set);
      return { frequency: setsOf(element).length, coveredBy };
    },
    uncovered: () => new Uint8Array(elementStart.length - 1).map((_, element) => Number(!hasOther(element, -1))),
  };
}

/**
 * A shape's pairs are too many to visit, so this works from sums. Where just one chosen set holds an element, the
 * sum of its chosen sets' numbers names that set.
 */
function shapeCoverage(instance: Instance, chosen: Uint8Array): Coverage {
  const { setCount, elementCount } = instance;
  const { overSets, overElements } = shapeSums(instance);
  const marks = new Float64Array(chosen);
  const holders = overSets(marks);
  const holder = overSets(marks.map((mark, set) => mark * set));
  const frequencies = overSets(new Float64Array(setCount).fill(1));
  const sizes = overElements(new Float64Array(elementCount).fill(1));
  const soleHolder = new Int32Array(elementCount).map((_, e) => (holders[e] === 1 ? holder[e] : setCount));
  const alone = groupPairs(
    soleHolder,
    soleHolder.map((_, element) => element),
    setCount + 1,
  );
  return {
    ofSet(set) {
      const elements = alone.items.subarray(alone.start[set], alone.start[set + 1]);
      return {
        size: sizes[set],
        alone: { count: elements.length, first: [...elements.subarray(0, SAMPLE_SIZE)] },
      };
    },
    ofElement(element) {
      const first = soleHolder[element] < setCount ? [soleHolder[element]] : [];
      return { frequency: frequencies[element], coveredBy: { count: holders[element], first } };
    },
    uncovered: () => new Uint8Array(elementCount).map((_, element) => Number(holders[element] === 0)),
  };
}
