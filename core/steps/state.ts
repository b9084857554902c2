import { type Layout, type Partition, partitionOf } from '../engine/layout.ts';
import type { Column, State, Step } from '../engine/step.ts';
import type { CoverProblem } from '../model/problem.ts';
import { MAX_COUNT, type Solution } from '../model/set-system.ts';

/**
 * The arrays that every stage finds in a partition. [m] has an entry for each of the partition's own sets, and [n] for
 * each of its own elements. Rows and mail hold global ids.
 */
export interface SystemState {
  // The input, as in CoverProblem. A partition's first row need not start at 0.
  weight: Float64Array;
  setStart: Int32Array;
  setElements: Int32Array;
  elementStart: Int32Array;
  elementSets: Int32Array;
  demand?: Int32Array;
  value?: Float64Array;
  /** [m] 1 for each set of `--start` */
  start?: Uint8Array;
  /** [n] a y that is to be weighed against the best so far. At first it is that of `--start`. */
  candidateDual?: Float64Array;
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

/** What partitions may be given besides their problem. */
export interface Extras {
  readonly givenLayer?: Int32Array;
  readonly start?: Solution;
}

/** A partition's share of the arrays that have an entry for each set or each element, without a copy. */
export function ownColumns(problem: CoverProblem, partition: Partition, { givenLayer, start }: Extras): State {
  const { firstSet, setCount, firstElement, elementCount } = partition;
  const { weight, demand, value } = problem;
  const cut = (columns: Partial<State>, first: number, count: number): [string, Column][] =>
    Object.entries(columns).flatMap(([name, column]) =>
      column ? [[name, column.subarray(first, first + count)]] : [],
    );
  return Object.fromEntries([
    ...cut({ weight, start: start?.chosen }, firstSet, setCount),
    ...cut({ demand, value, givenLayer, candidateDual: start?.dual }, firstElement, elementCount),
  ]);
}

/** Deals a problem out to partitions without a copy. The steps write their answer into `output`. */
export function dealOut(problem: CoverProblem, layout: Layout, output: Solution, extras: Extras = {}): State[] {
  return Array.from({ length: layout.shards }, (_, index) => {
    const partition = partitionOf(layout, index);
    const { firstSet, setCount, firstElement, elementCount } = partition;
    const endSet = firstSet + setCount;
    const endElement = firstElement + elementCount;
    return {
      ...ownColumns(problem, partition, extras),
      setStart: problem.setStart.subarray(firstSet, endSet + 1),
      setElements: problem.setElements,
      elementStart: problem.elementStart.subarray(firstElement, endElement + 1),
      elementSets: problem.elementSets,
      chosen: output.chosen.subarray(firstSet, endSet),
      dual: output.dual.subarray(firstElement, endElement),
    };
  });
}

/** Makes the arrays that every stage needs, unless the runner has given them. The first step of all calls it. */
export function prepare(state: SystemState, { setCount, elementCount }: Partition): void {
  const { elementStart } = state;
  state.chosen ??= new Uint8Array(setCount);
  state.dual ??= new Float64Array(elementCount);
  let fewest = MAX_COUNT;
  let most = 0;
  for (let element = 0; element < elementCount; element++) {
    const count = elementStart[element + 1] - elementStart[element];
    if (count < fewest) fewest = count;
    if (count > most) most = count;
  }
  state.frequencies = Int32Array.of(fewest, most);
}
