import { type Layout, partitionOf } from '../engine/layout.ts';
import type { State, Step } from '../engine/step.ts';
import type { SetSystem, Solution } from '../model/set-system.ts';

/**
 * The arrays that every stage finds in a partition. [m] has an entry for each of the partition's own sets, and [n] for
 * each of its own elements. Rows and mail hold global ids.
 */
export interface SystemState {
  // The input, as in SetSystem. A partition's first row need not start at 0.
  weight: Float64Array;
  setStart: Int32Array;
  setElements: Int32Array;
  elementStart: Int32Array;
  elementSets: Int32Array;
  /** [n] a family's layers, where it has more than one */
  givenLayer?: Int32Array;
  /** [2] the fewest and the most sets that hold an own element */
  frequencies: Int32Array;

  // The answer so far.
  /** [m] 1 for a chosen set */
  chosen: Uint8Array;
  /** [n] y */
  dual: Float64Array;
}

/** The steps as a runner sees them, knowing no array by name. */
export const asSteps = <S>(steps: Record<string, Step<S>>): Record<string, Step> =>
  steps as unknown as Record<string, Step>;

/** Deals a system out to partitions without a copy. The steps write their answer into `output`. */
export function dealOut(system: SetSystem, layout: Layout, output: Solution, givenLayer?: Int32Array): State[] {
  return Array.from({ length: layout.shards }, (_, index) => {
    const { firstSet, setCount, firstElement, elementCount } = partitionOf(layout, index);
    const endSet = firstSet + setCount;
    const endElement = firstElement + elementCount;
    return {
      weight: system.weight.subarray(firstSet, endSet),
      setStart: system.setStart.subarray(firstSet, endSet + 1),
      setElements: system.setElements,
      elementStart: system.elementStart.subarray(firstElement, endElement + 1),
      elementSets: system.elementSets,
      chosen: output.chosen.subarray(firstSet, endSet),
      dual: output.dual.subarray(firstElement, endElement),
      ...(givenLayer && { givenLayer: givenLayer.subarray(firstElement, endElement) }),
    };
  });
}
