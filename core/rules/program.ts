// The integer program that a problem and its rules are compiled to.
import { countsToCursors } from '../base/rows.ts';

/** Minimise cost · x, where each column x lies within its bounds and each row's sum within its limits. Plain data. */
export interface IntegerProgram {
  /** By column. The first columns are the sets. An upper bound may be infinite. */
  readonly cost: Float64Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** 0 for a column that needs no branching, as it is whole at some optimum anyway. */
  readonly isWhole: Uint8Array;
  /** By row. The first rows are the elements. Either limit may be infinite. */
  readonly least: Float64Array;
  readonly most: Float64Array;
  /** Row r has the terms `start[r]..start[r + 1]`, each a coefficient times a column. */
  readonly start: Int32Array;
  readonly columns: Int32Array;
  readonly coefficients: Float64Array;
}

/** A program with both indexes. Column c has the terms `columnStart[c]..columnStart[c + 1]`. */
export interface IndexedProgram extends IntegerProgram {
  readonly columnStart: Int32Array;
  readonly rows: Int32Array;
  readonly columnCoefficients: Float64Array;
}

export function indexed(program: IntegerProgram): IndexedProgram {
  const { cost, least, start, columns, coefficients } = program;
  const columnStart = new Int32Array(cost.length + 1);
  const rows = new Int32Array(columns.length);
  const columnCoefficients = new Float64Array(columns.length);
  for (const column of columns) columnStart[column + 1]++;
  countsToCursors(columnStart.subarray(1));
  for (let row = 0; row < least.length; row++) {
    for (let term = start[row]; term < start[row + 1]; term++) {
      const at = columnStart[columns[term] + 1]++;
      rows[at] = row;
      columnCoefficients[at] = coefficients[term];
    }
  }
  return { ...program, columnStart, rows, columnCoefficients };
}
