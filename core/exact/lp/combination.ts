// Turns an LP's multipliers into whole numbers, and works out exactly what they prove, as the checker will.
import { type Constraint, rowOf } from '../kernel.ts';
import type { Bytes } from '../proof/bytes.ts';
import type { Matrix } from './matrix.ts';
import type { Duals } from './simplex.ts';

/** A sum of constraints. With reduced costs scale · cost − sum, it bounds scale · cost · x from below. */
export interface Combination {
  readonly scale: number;
  readonly constraints: readonly Constraint[];
  readonly multipliers: readonly number[];
  /** That bound, for the columns as they are fixed. */
  readonly bound: number;
}

/** How far, in costs, a bound in floats must pass the heaviest cover that is still wanted, to leave room for rounding. */
export const MARGIN = 0.01;

export const OPEN = -1;

export function writeCombination(bytes: Bytes, node: number, { scale, constraints, multipliers }: Combination): void {
  bytes.natural(node);
  bytes.natural(scale);
  bytes.terms(constraints.map(rowOf), multipliers);
}

export class Combiner {
  /** Of the last combination, for each column of its matrix. */
  readonly reducedCost: Float64Array;
  /** A power of two that leaves room for sums of several times the cover's cost. */
  readonly largestScale: number;
  work = 0;
  /** The most that the objective's row has on either side. */
  private readonly magnitude: number;

  /** The LP counts in multiples of `unit`. */
  constructor(
    private readonly cost: readonly number[],
    readonly unit: number,
    coverCost: number,
  ) {
    this.reducedCost = new Float64Array(cost.length);
    this.magnitude = cost.reduce((most, own) => Math.max(most, own), coverCost + 1);
    this.largestScale = 2 ** 30;
    while (this.largestScale > 1 && this.largestScale * this.magnitude > 2 ** 49) this.largestScale /= 2;
  }

  /** `fixed` has 0, 1 or OPEN for each column. Nothing, if some number would not be exact. */
  combine(matrix: Matrix, { rows, values }: Duals, scale: number, fixed?: Int8Array): Combination | undefined {
    const { reducedCost, cost } = this;
    const { columns } = matrix;
    const constraints: Constraint[] = [];
    const multipliers: number[] = [];
    let asked = 0;
    let allowed = 0;
    let largest = scale * this.magnitude;
    for (let i = 0; i < columns.length; i++) reducedCost[columns[i]] = scale * cost[columns[i]];
    for (let i = 0; i < rows.length; i++) {
      const constraint = matrix.constraints[rows[i]];
      const rowUnit = constraint?.unit ?? 1;
      const multiplier = Math.round((values[i] * this.unit * scale) / rowUnit);
      if (!(multiplier > 0 && constraint)) continue;
      constraints.push(constraint);
      multipliers.push(multiplier);
      if (constraint.least >= 0) asked += multiplier * constraint.least;
      else allowed -= multiplier * constraint.least;
      largest += multiplier * Math.max(Math.abs(constraint.least), constraint.largest ?? 1);
      this.work += 100 + matrix.addRow(rows[i], -multiplier * rowUnit, reducedCost);
    }
    let saved = allowed;
    let paid = asked;
    for (let i = 0; i < columns.length; i++) {
      const column = columns[i];
      if (reducedCost[column] < 0 && fixed?.[column] !== 0) saved -= reducedCost[column];
      if (reducedCost[column] > 0 && fixed?.[column] === 1) paid += reducedCost[column];
    }
    this.work += 4 * columns.length;
    if (!(Math.max(largest, paid, saved + scale * this.magnitude) <= Number.MAX_SAFE_INTEGER)) return undefined;
    return { scale, constraints, multipliers, bound: paid - saved };
  }
}
