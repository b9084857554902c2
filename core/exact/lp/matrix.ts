import type { Constraint } from '../kernel.ts';

/**
 * Constraints in flat arrays, by row and by column, each divided by its `unit`. A row that is absent keeps its number, and
 * says 0 ≥ 0.
 */
export class Matrix {
  readonly rowCount: number;
  readonly least: Float64Array;
  readonly rowStart: Int32Array;
  readonly rowColumns: Int32Array;
  readonly rowValues: Float64Array;
  readonly columnStart: Int32Array;
  readonly columnRows: Int32Array;
  readonly columnValues: Float64Array;
  /** The columns that were not dropped. */
  readonly columns: Int32Array;

  /** `isDropped` marks columns that stay 0, and so need no entries. */
  constructor(
    readonly constraints: readonly (Constraint | undefined)[],
    readonly columnCount: number,
    isDropped: Uint8Array = new Uint8Array(columnCount),
  ) {
    this.rowCount = constraints.length;
    this.least = new Float64Array(this.rowCount);
    this.columns = new Int32Array(columnCount).map((_, column) => column).filter((column) => !isDropped[column]);
    const most = constraints.reduce((count, constraint) => count + (constraint?.columns.length ?? 0), 0);
    this.rowStart = new Int32Array(this.rowCount + 1);
    this.rowColumns = new Int32Array(most);
    this.rowValues = new Float64Array(most);
    this.columnStart = new Int32Array(columnCount + 2);
    this.fillRows(isDropped);
    this.columnRows = new Int32Array(this.size);
    this.columnValues = new Float64Array(this.size);
    this.fillColumns();
  }

  /** How many entries it has. */
  get size(): number {
    return this.rowStart[this.rowCount];
  }

  /** Adds a multiple of a row to `sum`, and returns the work. */
  addRow(row: number, factor: number, sum: Float64Array): number {
    const { rowColumns, rowValues } = this;
    const from = this.rowStart[row];
    const to = this.rowStart[row + 1];
    for (let i = from; i < to; i++) sum[rowColumns[i]] += factor * rowValues[i];
    return to - from;
  }

  addColumn(column: number, factor: number, sum: Float64Array): number {
    const { columnRows, columnValues } = this;
    const from = this.columnStart[column];
    const to = this.columnStart[column + 1];
    for (let i = from; i < to; i++) sum[columnRows[i]] += factor * columnValues[i];
    return to - from;
  }

  /** By how much x exceeds what a row asks. */
  slackOf(row: number, x: Float64Array): number {
    const { rowColumns, rowValues } = this;
    let slack = -this.least[row];
    for (let i = this.rowStart[row], to = this.rowStart[row + 1]; i < to; i++) slack += rowValues[i] * x[rowColumns[i]];
    return slack;
  }

  private fillRows(isDropped: Uint8Array): void {
    let size = 0;
    for (let row = 0; row < this.rowCount; row++) {
      const { columns = [], coefficients = [], least = 0, unit = 1 } = this.constraints[row] ?? {};
      for (let i = 0; i < columns.length; i++) {
        if (isDropped[columns[i]]) continue;
        this.rowColumns[size] = columns[i];
        this.rowValues[size++] = coefficients[i] / unit;
        this.columnStart[columns[i] + 2]++;
      }
      this.least[row] = least / unit;
      this.rowStart[row + 1] = size;
    }
  }

  private fillColumns(): void {
    const { columnStart, rowStart, rowColumns } = this;
    for (let column = 0; column < this.columnCount; column++) columnStart[column + 2] += columnStart[column + 1];
    for (let row = 0; row < this.rowCount; row++) {
      for (let i = rowStart[row]; i < rowStart[row + 1]; i++) {
        const at = columnStart[rowColumns[i] + 1]++;
        this.columnRows[at] = row;
        this.columnValues[at] = this.rowValues[i];
      }
    }
  }
}
