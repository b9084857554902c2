import { Inverse } from './inverse.ts';

/** All that changes as the simplex method runs. A variable is a column, or `columnCount + row` for a row's slack. */
export class Basis {
  inverse = new Inverse();
  /** The variable at each position, and its value. Only rows that are tight or have a position are in the LP. */
  basic: number[] = [];
  value: number[] = [];
  /** The row at each column of the inverse, and its multiplier. */
  tight: number[] = [];
  dual: number[] = [];
  /** For each column. `x` counts only while the column is not basic. */
  readonly x: Float64Array;
  readonly reducedCost: Float64Array;
  objective = 0;
  /** Pivots since the inverse was last computed afresh. */
  age = 0;

  constructor(columnCount: number) {
    this.x = new Float64Array(columnCount);
    this.reducedCost = new Float64Array(columnCount);
  }

  /** How many numbers it holds. */
  get size(): number {
    return this.inverse.width * this.inverse.stride + 2 * this.x.length;
  }

  /** Leaves no row in the LP. Each column stays where it rested. */
  clear(): void {
    this.inverse = new Inverse();
    this.basic = [];
    this.value = [];
    this.tight = [];
    this.dual = [];
  }
}
