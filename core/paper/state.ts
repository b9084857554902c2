import type { Counts } from '../engine/mail.ts';
import type { Step, StepContext } from '../engine/step.ts';
import type { SystemState } from '../steps/state.ts';

/** Values of `pickedIn` for a set that no epoch has picked. */
export const OPEN = 0;
export const TOO_HEAVY = -1;
export const CHEAP = -2;

/** The arrays that the paper's steps add to a partition. During deletion, `chosen` is B_k and the cheap sets taken. */
export interface PaperState extends SystemState {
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
  slackAndRising: Float64Array;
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

export type Context = StepContext<PaperState>;
