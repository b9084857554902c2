// A patch lists the cells in which two arrays differ, as (position, new value) pairs.
import type { Column } from '../../core/engine/step.ts';

/** An array as integers, so that floats are compared and copied bit for bit. */
export type Cells = Int32Array | Uint8Array;

export function cellsOf(column: Column): Cells {
  return column instanceof Float64Array ? new Int32Array(column.buffer, column.byteOffset, 2 * column.length) : column;
}

/** Undefined where the patch would be more than half the size of the array, which is then better written whole. */
export function patchBetween(before: Cells, after: Cells): Int32Array | undefined {
  let changed = 0;
  for (let i = 0; i < after.length; i++) if (before[i] !== after[i]) changed++;
  if (8 * changed > after.byteLength / 2) return undefined;
  const patch = new Int32Array(2 * changed);
  for (let i = 0, filled = 0; filled < patch.length; i++) {
    if (before[i] === after[i]) continue;
    patch[filled++] = i;
    patch[filled++] = after[i];
  }
  return patch;
}

export function applyPatch(cells: Cells, patch: Int32Array): void {
  for (let i = 0; i < patch.length; i += 2) cells[patch[i]] = patch[i + 1];
}
