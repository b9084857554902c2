import type { Rows } from '../../base/rows.ts';
import type { Step, StepContext } from '../../engine/step.ts';
import type { Reduction } from '../../model/sift.ts';
import { SET } from '../../model/sift.ts';
import type { SystemState } from '../state.ts';

/** A partition of an instance as it was read, before its question is applied. */
export interface ReduceState extends SystemState, Reduction {
  /** [m] with the values of `SET`, where any set is required or forbidden */
  role?: Uint8Array;
}

export type ReduceStep = Step<ReduceState>;
export type Context = StepContext<ReduceState>;

export const ROWS = ['weight', 'role', 'setStart', 'setElements', 'elementStart', 'elementSets'] as const;

/** Only the free sets take part: the question settles the others. */
export const isFree = ({ role }: ReduceState, set: number): boolean => !role || role[set] === SET.free;

/** The sets of a partition, or its elements. */
export interface Side extends Rows {
  readonly first: number;
  readonly span: number;
  readonly takesPart: (row: number) => boolean;
  readonly weightOf: (row: number) => number;
}

export function sidesOf({ state, partition }: Context): [sets: Side, elements: Side] {
  const { weight, setStart, setElements, elementStart, elementSets } = state;
  const sets = {
    start: setStart,
    items: setElements,
    first: partition.firstSet,
    span: partition.setSpan,
    takesPart: (set: number) => setStart[set] < setStart[set + 1] && isFree(state, set),
    weightOf: (set: number) => weight[set],
  };
  const elements = {
    start: elementStart,
    items: elementSets,
    first: partition.firstElement,
    span: partition.elementSpan,
    takesPart: (element: number) => elementStart[element] < elementStart[element + 1],
    weightOf: () => 0,
  };
  return [sets, elements];
}

/** What goes with a row: itself, and its pairs. */
export const itemsOf = ({ start }: Rows, row: number): number => 1 + start[row + 1] - start[row];
