import type { Step, StepContext } from '../engine/step.ts';
import type { Summary } from '../engine/summary.ts';
import type { PruneState } from '../steps/prune/steps.ts';

/** In place of a region's number: the set or the element has none, or none yet. */
export const NO_REGION = -1;

/** A partition's arrays during a sweep. [m] has an entry for each of its own sets, and [n] for each own element. */
export interface RegionsState extends PruneState {
  /** [m] and [n] the region that reached each first */
  setRegion: Int32Array;
  elementRegion: Int32Array;
  /** The records of the regions that this partition is to search, and [those regions + 1] where each one's start. */
  regionRecords: Int32Array;
  regionStart: Int32Array;
  /** [m] the choice, with the changes that the regions have made so far */
  candidate: Uint8Array;
}

export type RegionsStep = Step<RegionsState>;
export type Context = StepContext<RegionsState>;

/** The first partition has the largest region of each turn, and tells the planner what it has left from `turn` on. */
export function backlogFrom({ state: { regionStart: start }, partition }: Context, turn: number): Summary {
  const turns = start.length - 1;
  if (partition.index > 0 || turn >= turns) return {};
  return { sum: { nextWords: start[turn + 1] - start[turn], wordsLeft: start[turns] - start[turn] } };
}
