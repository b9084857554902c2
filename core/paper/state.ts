import { type Layout, partitionOf } from '../engine/layout.ts';
import type { Counts } from '../engine/mail.ts';
import type { State, Step } from '../engine/step.ts';
import type { SetSystem, Solution } from '../model/set-system.ts';

/** Values of `pickedIn` for a set that no epoch has picked. */
export const OPEN = 0;
export const TOO_HEAVY = -1;
export const CHEAP = -2;

/**
 * A partition's arrays. [m] has an entry for each of its own sets, [n] for each of its own elements. Rows and mail
 * hold global ids.
 */
export interface PaperState {
  // The input, as in SetSystem. A partition's first row need not start at 0.
  weight: Float64Array;
  setStart: Int32Array;
  setElements: Int32Array;
  elementStart: Int32Array;
  elementSets: Int32Array;
  /** [n] a family's layers, where it has more than one */
  givenLayer?: Int32Array;

  // The output.
  /** [m] during deletion, B_k and the cheap sets taken */
  chosen: Uint8Array;
  /** [n] y */
  dual: Float64Array;

  /** [2] the fewest and the most sets that hold an own element */
  frequencies: Int32Array;
  /** [n] the weight of the lightest set that holds the element */
  lightestWeight: Float64Array;
  /** [n] that set */
  lightestSet: Int32Array;

  /** [n] 0 for an element that a cheap set covers; absent where all are in layer 1 */
  layer?: Int32Array;
  /** [pairs] `layer`, for each entry of the own sets' rows */
  memberLayer?: Int32Array;
  /** The halo: the sets that hold an own element, whole, and its transpose over all elements. */
  haloStart: Int32Array;
  haloElements: Int32Array;
  haloElementStart: Int32Array;
  haloSets: Int32Array;
  /** [all elements] 1 once peeled */
  peeled: Uint8Array;
  /** [n] the round that peeled the element */
  peeledIn: Int32Array;

  /** [m] the epoch k that picked the set, or OPEN, TOO_HEAVY or CHEAP */
  pickedIn: Int32Array;
  /** [n / 32] a bit for each covered element: small enough to stay in the cache */
  covered: Int32Array;
  /** [2m] each set's slack, (1 − ε) w(S) − y(S) over its frozen elements, then its count of rising elements */
  ledger: Float64Array;
  /** [m] a level of y below which the set is not nearly tight */
  tightFrom: Float64Array;
  /** The least of those, for each block of sets. */
  blockTightFrom: Float64Array;
  /** The own sets, counted from the first, that turn nearly tight next. */
  offered: Int32Array;
  /** [1] the tick at which they do; 0 if there are none */
  offeredAt: Int32Array;

  /** [n] how many chosen sets hold the element */
  holders: Counts;
  /** [n / 32] a bit for each element that is in the independent set I, or has a neighbour there */
  settled: Int32Array;
  /** The own elements, counted from the first, that may still join I. */
  undecided: Int32Array;
  /** [m] the element of I that the set holds, plus 1; 0 for none */
  leader: Int32Array;
  /** [m] 1 for a set that is dropped unless an element objects */
  doubtful: Uint8Array;
}

export type PaperStep = Step<PaperState>;

/** The steps as a runner sees them, knowing no array by name. */
export const asSteps = (steps: Record<string, PaperStep>): Record<string, Step> =>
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
