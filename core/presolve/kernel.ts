import type { Rows } from '../base/rows.ts';
import { forEach, type Work } from '../base/work.ts';
import { type SetSystem, systemOf } from '../model/set-system.ts';
import type { DynamicRows } from './dynamic-rows.ts';

/** What reductions leave of a system. A lifted cover outweighs its source by a constant, and the optima correspond. */
export interface Kernel {
  readonly system: SetSystem;
  lift(cover: Uint8Array): Uint8Array;
}

/** A transposition that pauses, where the instance's own runs straight through. */
function* transposeInSlices({ start, items }: Rows, columnCount: number): Work<Rows> {
  const rowCount = start.length - 1;
  const columnStart = new Int32Array(columnCount + 1);
  yield* forEach(rowCount, (row) => {
    for (let i = start[row]; i < start[row + 1]; i++) columnStart[items[i] + 1]++;
    return start[row + 1] - start[row];
  });
  for (let column = 0; column < columnCount; column++) columnStart[column + 1] += columnStart[column];
  const cursor = columnStart.slice();
  const rows = new Int32Array(start[rowCount]);
  yield* forEach(rowCount, (row) => {
    for (let i = start[row]; i < start[row + 1]; i++) rows[cursor[items[i]]++] = row;
    return 2 * (start[row + 1] - start[row]);
  });
  return { start: columnStart, items: rows };
}

/** Builds a system from each element's distinct sets, in any order. */
export function* assemble(weight: Float64Array, byElement: Rows): Work<SetSystem> {
  const bySet = yield* transposeInSlices(byElement, weight.length);
  return systemOf(weight, bySet, yield* transposeInSlices(bySet, byElement.start.length - 1));
}

/** The live rows, counted afresh from 0. */
export interface Survivors {
  /** Their old numbers. */
  readonly kept: Int32Array;
  /** The new number for each old one. */
  readonly renumbered: Int32Array;
  readonly pairCount: number;
}

export function survivorsOf({ count, alive, size }: DynamicRows): Survivors {
  const kept = new Int32Array(count);
  const renumbered = new Int32Array(count);
  let keptCount = 0;
  let pairCount = 0;
  for (let row = 0; row < count; row++) {
    if (alive[row] === 0) continue;
    renumbered[row] = keptCount;
    kept[keptCount++] = row;
    pairCount += size[row];
  }
  return { kept: kept.slice(0, keptCount), renumbered, pairCount };
}

export function weightsAt(weight: Float64Array, sets: Int32Array): Float64Array {
  const picked = new Float64Array(sets.length);
  for (let i = 0; i < sets.length; i++) picked[i] = weight[sets[i]];
  return picked;
}
