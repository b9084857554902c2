// What is left of a component at one node of a tree, in flat arrays, with the multipliers that bound it.
import { OPEN } from '../lp/combination.ts';
import type { Matrix } from '../lp/matrix.ts';

export class Subproblem {
  rowCount = 0;
  /** For each row that is not yet satisfied: its number in the matrix, what it still needs, and its multiplier. */
  rows = new Int32Array(0);
  need = new Float64Array(0);
  dual = new Float64Array(0);
  /** The open columns of each row, and their coefficients. */
  start = new Int32Array(1);
  items = new Int32Array(0);
  values = new Float64Array(0);
  /** The open columns, and each one's value in the relaxation. */
  columnCount = 0;
  columns = new Int32Array(0);
  x = new Float64Array(0);
  /** The rows that need all their open columns, and one that needs more, or -1. */
  readonly forcing: number[] = [];
  violated = -1;
  /** The knapsack row, if it has an open column that no longer fits; else -1. */
  overfull = -1;
  /** Whether leaving all open columns out would satisfy every row. */
  isCovered = false;

  /** All of a matrix, with a value for each column and a multiplier for each row. */
  static of(matrix: Matrix, x: Float64Array, dual: Float64Array): Subproblem {
    const { rowCount, least: need, rowStart: start, rowColumns: items, rowValues: values, columns } = matrix;
    const rows = new Int32Array(rowCount).map((_, row) => row);
    const byColumn = { columns, columnCount: columns.length, x: Float64Array.from(columns, (column) => x[column]) };
    return Object.assign(new Subproblem(), { rowCount, rows, need, dual, start, items, values }, byColumn);
  }

  /** How many entries it has. */
  get size(): number {
    return this.start[this.rowCount];
  }

  /** Becomes `source`, which may be itself, without the fixed columns and the rows that these satisfy. */
  restrict(source: Subproblem, fixed: Int8Array): void {
    this.reserve(source);
    this.restrictColumns(source, fixed);
    const { rows, need, dual, start, items, values } = this;
    const { items: oldItems, values: oldValues, start: oldStart, rowCount } = source;
    let count = 0;
    let size = 0;
    this.forcing.length = 0;
    this.violated = -1;
    this.overfull = -1;
    this.isCovered = true;
    for (let row = 0, at = 0; row < rowCount; row++) {
      let needed = source.need[row];
      let offered = 0;
      for (const end = oldStart[row + 1]; at < end; at++) {
        const column = oldItems[at];
        const value = oldValues[at];
        if (fixed[column] === OPEN) {
          items[size] = column;
          values[size++] = value;
          offered += value;
        } else needed -= fixed[column] * value;
      }
      // What the knapsack row offers and needs is negative.
      if (needed <= Math.min(0, offered)) {
        size = start[count];
        continue;
      }
      if (Math.max(0, offered) < needed) this.violated = count;
      if (offered === needed) this.forcing.push(count);
      if (needed > 0) this.isCovered = false;
      else if (values.subarray(start[count], size).some((value) => value < needed)) this.overfull = count;
      rows[count] = source.rows[row];
      need[count] = needed;
      dual[count] = source.dual[row];
      start[++count] = size;
    }
    this.rowCount = count;
  }

  private restrictColumns(source: Subproblem, fixed: Int8Array): void {
    let count = 0;
    for (let i = 0; i < source.columnCount; i++) {
      if (fixed[source.columns[i]] !== OPEN) continue;
      this.columns[count] = source.columns[i];
      this.x[count++] = source.x[i];
    }
    this.columnCount = count;
  }

  private reserve({ rowCount, columnCount, size }: Subproblem): void {
    if (this.rows.length < rowCount) {
      this.rows = new Int32Array(rowCount + (rowCount >> 2));
      this.need = new Float64Array(this.rows.length);
      this.dual = new Float64Array(this.rows.length);
      this.start = new Int32Array(this.rows.length + 1);
    }
    if (this.items.length < size) {
      this.items = new Int32Array(size + (size >> 2));
      this.values = new Float64Array(this.items.length);
    }
    if (this.columns.length < columnCount) {
      this.columns = new Int32Array(columnCount + (columnCount >> 2));
      this.x = new Float64Array(this.columns.length);
    }
  }
}
