import { Inverse } from './inverse.ts';

/** All that changes as the simplex method runs. A variable is a column, or `columnCount + row` for a row's slack. */
export class Basis {
  readonly inverse = new Inverse();
  /** The variable at each position, and its value. Only rows that are tight or have a position are in the LP. */
  basic: number[] = [];
  value: number[] = [];
  /** The row at each column of the inverse, and its multiplier. */
  tight: number[] = [];
  dual: number[] = [];
  /** For each column. `x` counts only while the column is not basic. */
  readonly x: Float64Array;
  readonly reducedCost: Float64Array;
  readonly isFixed: Uint8Array;
  objective = 0;
  /** Pivots since the inverse was last computed afresh. */
  age = 0;

  constructor(columnCount: number) {
    this.x = new Float64Array(columnCount);
    this.reducedCost = new Float64Array(columnCount);
    this.isFixed = new Uint8Array(columnCount);
  }

  /** How many numbers a copy takes. */
  get size(): number {
    return this.inverse.width * this.inverse.stride + 2 * this.x.length;
  }

  copyFrom(source: Basis): void {
    this.inverse.copyFrom(source.inverse);
    this.basic = source.basic.slice();
    this.value = source.value.slice();
    this.tight = source.tight.slice();
    this.dual = source.dual.slice();
    this.x.set(source.x);
    this.reducedCost.set(source.reducedCost);
    this.isFixed.set(source.isFixed);
    this.objective = source.objective;
    this.age = source.age;
  }
}
