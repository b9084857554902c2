import type { Step, StepContext } from '../engine/step.ts';
import type { PruneState } from '../steps/prune/steps.ts';
import type { Items } from '../steps/threshold.ts';

/**
 * A partition's arrays during the rounds. [m] has an entry for each of its own sets, [n] for each of its own elements.
 *
 * A *slot* is the partition's stand-in for a set, whoever owns it, that holds one of its own elements. A *link* is the
 * same tie as the set's owner sees it. Messages list their values in the order of these, and so carry no ids.
 */
export interface RoundsState extends PruneState, Items {
  /** [slots] each slot's set, ascending */
  slotSet: Int32Array;
  /** [slots] that set's scaled weight, as 32-bit floats */
  slotWeight: Int32Array;
  /** [n] each own element's lane, as ./groups.ts lays them out */
  elementLane: Int32Array;
  /** [lanes] each one's demand, or its value in whole units, where the problem has these. A spare lane has 1, or 0. */
  laneDemand?: Int32Array;
  laneValue?: Int32Array;
  /** [groups + 1] each group's first row */
  groupStart: Int32Array;
  /** [pairs, with padding] the slot of each pair in those rows */
  pairSlot: Int32Array;
  /** [links] the own set, counted from the first, for each partition's slots in turn */
  linkSet: Int32Array;
  /** [shards + 1] where each partition's links start */
  linkStart: Int32Array;

  /** [pairs, with padding] μ(e→S), in units of the set's weight ÷ OFFER_UNITS */
  offer: Int32Array;
  /** [m] r(S), in the same units */
  reinforcement: Int32Array;
  /** [3n] 32-bit floats, as ./prices.ts lays them out */
  prices: Int32Array;

  /** [m] 1 for a set of the cover in the making */
  candidate: Uint8Array;
  /** The lanes whose elements the candidate does not cover. */
  uncovered: Int32Array;
  /** [n] with demands: how many more sets each lane needs */
  laneLacks?: Int32Array;
  /** The slots of those elements whose sets still bid, ascending, and the uncovered value in each. */
  askedSlots: Int32Array;
  askedGain: Int32Array;
  /** [m] the uncovered value that the set held when it last bid, or the votes that took it; 0 if it has not bid */
  bidFor: Int32Array;
  /** [m] under a limit: the set's place among those that were just taken, or that might be dropped */
  rankKey?: Float64Array;

  /** [m] 1 for a set of the core, where one was asked for */
  core: Uint8Array;
}

export type RoundsStep = Step<RoundsState>;
export type Context = StepContext<RoundsState>;

/** The same memory, read as 32-bit floats. */
export const asFloats = ({ buffer, byteOffset, length }: Int32Array): Float32Array =>
  new Float32Array(buffer, byteOffset, length);
