// What some values of a program's columns make of its rows.
import { Decimal } from '../base/decimal.ts';
import type { IndexedProgram, IntegerProgram } from '../rules/program.ts';

export const termsIn = ({ columnStart }: IndexedProgram, columns: Iterable<number>): number => {
  let count = 0;
  for (const column of columns) count += columnStart[column + 1] - columnStart[column];
  return count;
};

/** Floats add up a row to within this part of the sum of its terms' sizes. */
const ROUNDING = 1e-9;

/** Values of the columns, with each row's sum in floats. */
export class Point {
  readonly values: Float64Array;
  readonly sums: Float64Array;
  objective = 0;

  constructor(
    readonly program: IndexedProgram,
    values: Float64Array,
  ) {
    this.values = new Float64Array(values.length);
    this.sums = new Float64Array(program.least.length);
    for (let column = 0; column < values.length; column++) this.set(column, values[column]);
  }

  set(column: number, value: number): void {
    const { cost, columnStart, rows, columnCoefficients } = this.program;
    const change = value - this.values[column];
    if (change === 0) return;
    this.values[column] = value;
    this.objective += change * cost[column];
    for (let at = columnStart[column]; at < columnStart[column + 1]; at++)
      this.sums[rows[at]] += change * columnCoefficients[at];
  }

  /** How far a row's sum lies below its limits, or with a minus sign above them. Rounding alone gives 0. */
  shortfall(row: number): number {
    const sum = this.sums[row];
    const missing = Math.max(0, this.program.least[row] - sum) - Math.max(0, sum - this.program.most[row]);
    return Math.abs(missing) > ROUNDING * Math.max(1, Math.abs(sum)) ? missing : 0;
  }

  /** Lowers each column that costs something, the dearest first, as far as the rows allow. */
  dropSurplus(): void {
    const { cost, lower, least, most, columnStart, rows, columnCoefficients } = this.program;
    const raised = [...cost.keys()].filter((column) => cost[column] >= 0 && this.values[column] > lower[column]);
    for (const column of raised.sort((one, other) => cost[other] - cost[one])) {
      let room = this.values[column] - lower[column];
      for (let at = columnStart[column]; room >= 1 && at < columnStart[column + 1]; at++) {
        const limit = columnCoefficients[at] > 0 ? least[rows[at]] : most[rows[at]];
        room = Math.min(room, (this.sums[rows[at]] - limit) / columnCoefficients[at]);
      }
      if (room >= 1) this.set(column, this.values[column] - Math.floor(room));
    }
  }
}

/**
 * The first row that whole values break in exact arithmetic, and whether its sum is too low. With `'whole'` it passes
 * over the rows of fractional columns, whose values HiGHS did not round.
 */
export function brokenRow(
  program: IntegerProgram,
  values: Float64Array,
  rows: 'all' | 'whole' = 'all',
): { row: number; isLow: boolean } | undefined {
  const { least, most, start, columns, coefficients, isWhole } = program;
  const isFractional = (row: number): boolean =>
    columns.subarray(start[row], start[row + 1]).some((column) => isWhole[column] === 0);
  for (let row = 0; row < least.length; row++) {
    let sum = Decimal.ZERO;
    for (let term = start[row]; term < start[row + 1]; term++) {
      if (values[columns[term]] !== 0) sum = sum.plus(Decimal.of(coefficients[term]).times(values[columns[term]]));
    }
    const isLow = sum.compare(least[row]) < 0;
    if ((isLow || sum.compare(most[row]) > 0) && (rows === 'all' || !isFractional(row))) return { row, isLow };
  }
  return undefined;
}
