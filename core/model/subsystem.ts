import { gather } from '../base/arrays.ts';
import { normalizeRows, type Rows, selectRows } from '../base/rows.ts';
import { transposing } from '../base/transpose.ts';
import type { Work } from '../base/work.ts';
import { type SetSystem, systemOf } from './set-system.ts';

/** A part of a larger system, numbered from 0. */
export interface Subsystem {
  readonly system: SetSystem;
  /** Each set's number in the larger system. */
  readonly sets: Int32Array;
}

/** What a sub-system is cut from. With `setEnd`, the sets' lists need not lie end to end. */
type Source = Pick<SetSystem, 'weight' | 'elementCount' | 'setStart' | 'setElements'> & {
  readonly setEnd?: Int32Array;
};

/** The sets that hold any element, ascending. */
export function usefulSets({ setCount, setStart }: SetSystem): Int32Array {
  const sets = new Int32Array(setCount);
  let count = 0;
  for (let set = 0; set < setCount; set++) if (setStart[set] < setStart[set + 1]) sets[count++] = set;
  return sets.slice(0, count);
}

/**
 * The given sets, less those that hold none of the given elements (by default all), in the order given. A caller that
 * cuts many disjoint parts passes one zeroed `label`, with a place for each element of the whole.
 */
export function* subsystem(
  whole: Source,
  candidates: ArrayLike<number>,
  elements?: ArrayLike<number>,
  label = new Int32Array(whole.elementCount),
): Work<Subsystem> {
  const elementCount = elements?.length ?? whole.elementCount;
  for (let i = 0; i < elementCount; i++) label[elements ? elements[i] : i] = i + 1;
  const source = { start: whole.setStart, end: whole.setEnd, items: whole.setElements };
  const { start, items } = yield* selectRows(source, candidates, label);
  const sets = Int32Array.from(candidates).filter((_, i) => start[i] < start[i + 1]);
  const bySet = { start: start.filter((at, i) => i === 0 || start[i - 1] < at), items };
  if (elements) normalizeRows(bySet);
  return { system: systemOf(gather(whole.weight, sets), bySet, yield* transposing(bySet, elementCount)), sets };
}

/** Builds a system from each element's sets, which are ascending and distinct. */
export function* assemble(weight: Float64Array, byElement: Rows): Work<SetSystem> {
  return systemOf(weight, yield* transposing(byElement, weight.length), byElement);
}
