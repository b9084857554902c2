// The linear algebra of the simplex method, for: minimize cost · x, where rows hold and 0 ≤ x ≤ 1.
import { Basis } from './basis.ts';
import { TINY } from './inverse.ts';
import type { Matrix } from './matrix.ts';

export const NOWHERE = -1;

/** Removes an item by moving the last one into its place. */
function swapOut(items: number[], index: number): void {
  items[index] = items[items.length - 1];
  items.pop();
}

export class Tableau {
  readonly basis: Basis;
  readonly columnCount: number;
  /** Work done, in entries visited. */
  work = 0;
  /** Each variable's position, and each tight row's column of the inverse; otherwise NOWHERE. */
  protected positionOf = new Int32Array(0);
  protected tightAt = new Int32Array(0);
  /** For each position, how fast its variable changes as the entering one rises. */
  protected direction = new Float64Array(0);

  constructor(
    public matrix: Matrix,
    protected readonly cost: Float64Array,
  ) {
    this.columnCount = matrix.columnCount;
    this.basis = new Basis(this.columnCount);
    this.basis.reducedCost.set(cost);
    this.setMatrix(matrix);
  }

  /** The rows in the LP must keep their numbers. */
  setMatrix(matrix: Matrix): void {
    this.matrix = matrix;
    this.positionOf = new Int32Array(this.columnCount + matrix.rowCount).fill(NOWHERE);
    this.tightAt = new Int32Array(matrix.rowCount).fill(NOWHERE);
    this.direction = new Float64Array(matrix.rowCount);
    this.index();
    this.work += 10 * matrix.size;
  }

  private isBasic(column: number): boolean {
    return this.positionOf[column] !== NOWHERE;
  }

  hasRow(row: number): boolean {
    return this.tightAt[row] !== NOWHERE || this.positionOf[this.columnCount + row] !== NOWHERE;
  }

  valueOf(column: number): number {
    return this.isBasic(column) ? this.basis.value[this.positionOf[column]] : this.basis.x[column];
  }

  /** Brings a row into the LP, with its slack in the basis. */
  addRow(row: number): void {
    const { rowStart, rowColumns, rowValues, least } = this.matrix;
    const { basic, value, inverse } = this.basis;
    const positions: number[] = [];
    const factors: number[] = [];
    let slack = -least[row];
    for (let i = rowStart[row]; i < rowStart[row + 1]; i++) {
      slack += rowValues[i] * this.valueOf(rowColumns[i]);
      if (!this.isBasic(rowColumns[i])) continue;
      positions.push(this.positionOf[rowColumns[i]]);
      factors.push(rowValues[i]);
    }
    inverse.addPosition(positions, factors);
    this.positionOf[this.columnCount + row] = basic.push(this.columnCount + row) - 1;
    value.push(slack);
    this.work += 50 + inverse.width * (2 + positions.length) + 2 * (rowStart[row + 1] - rowStart[row]);
  }

  /** Takes out the rows that have more slack than this. They come back if they are violated again. */
  removeSlackRows(mostSlack: number): void {
    const { basic, value, inverse } = this.basis;
    for (let position = basic.length - 1; position >= 0; position--) {
      const variable = basic[position];
      if (variable < this.columnCount || value[position] <= mostSlack) continue;
      this.positionOf[basic[basic.length - 1]] = position;
      this.positionOf[variable] = NOWHERE;
      swapOut(basic, position);
      swapOut(value, position);
      inverse.removePosition(position);
      this.work += inverse.width;
    }
  }

  protected findDirection(variable: number): void {
    const { direction, columnCount } = this;
    const { inverse } = this.basis;
    const { columnStart, columnRows, columnValues } = this.matrix;
    direction.fill(0, 0, inverse.height);
    if (variable >= columnCount) {
      inverse.addTo(direction, this.tightAt[variable - columnCount], 1);
      return;
    }
    for (let i = columnStart[variable]; i < columnStart[variable + 1]; i++) {
      const row = columnRows[i];
      if (this.positionOf[columnCount + row] !== NOWHERE)
        direction[this.positionOf[columnCount + row]] += columnValues[i];
      if (this.tightAt[row] === NOWHERE) continue;
      inverse.addTo(direction, this.tightAt[row], -columnValues[i]);
      this.work += inverse.height;
    }
  }

  /** Swaps a variable into the basis, after `findDirection`. The one that leaves comes to rest at `bound`. */
  protected exchange(entering: number, position: number, bound: number, leavingCost: number): void {
    const { basis, direction, columnCount } = this;
    const { basic, value, tight, dual, inverse } = basis;
    const leaving = basic[position];
    const step = (bound - value[position]) / direction[position];
    for (let other = 0; other < value.length; other++) value[other] += step * direction[other];
    value[position] = step + (entering < columnCount ? basis.x[entering] : 0);
    if (entering < columnCount) basis.reducedCost[entering] = 0;
    else this.loosen(entering - columnCount);
    if (leaving < columnCount) {
      basis.x[leaving] = bound;
      basis.reducedCost[leaving] = leavingCost;
    } else {
      this.tightAt[leaving - columnCount] = tight.push(leaving - columnCount) - 1;
      dual.push(leavingCost);
      inverse.addColumn(position);
    }
    this.work += 2 * inverse.height + inverse.pivot(position, direction);
    basic[position] = entering;
    this.positionOf[entering] = position;
    this.positionOf[leaving] = NOWHERE;
    basis.age++;
  }

  /** Computes everything afresh, to shed rounding errors: from a basis of slacks, it pivots the columns back in. */
  protected reinvert(): void {
    const { basis, columnCount, direction } = this;
    const columns = basis.basic.filter((variable) => variable < columnCount);
    const wasTight = new Set(basis.tight);
    const loose = basis.basic.filter((variable) => variable >= columnCount).map((slack) => slack - columnCount);
    basis.clear();
    this.positionOf.fill(NOWHERE);
    this.tightAt.fill(NOWHERE);
    for (const row of wasTight) this.addRow(row);
    for (const column of columns) {
      this.findDirection(column);
      let best = NOWHERE;
      for (let position = 0; position < basis.basic.length; position++) {
        if (basis.basic[position] < columnCount) continue;
        if (best === NOWHERE || Math.abs(direction[position]) > Math.abs(direction[best])) best = position;
      }
      if (Math.abs(direction[best]) > 1e4 * TINY) this.exchange(column, best, 0, 0);
    }
    for (const row of loose) this.addRow(row);
    this.price();
    basis.age = 0;
  }

  /** Recomputes the multipliers, the reduced costs and the objective. */
  private price(): void {
    const { basis, cost, columnCount } = this;
    const { entries, stride } = basis.inverse;
    basis.reducedCost.set(cost);
    basis.tight.forEach((row, column) => {
      let dual = 0;
      for (let position = 0; position < basis.basic.length; position++) {
        if (basis.basic[position] < columnCount)
          dual += cost[basis.basic[position]] * entries[column * stride + position];
      }
      basis.dual[column] = dual;
      this.work += basis.basic.length + this.matrix.addRow(row, -dual, basis.reducedCost);
    });
    basis.objective = this.matrix.columns.reduce((sum, column) => sum + cost[column] * this.valueOf(column), 0);
  }

  private index(): void {
    const { basic, tight } = this.basis;
    for (let position = 0; position < basic.length; position++) this.positionOf[basic[position]] = position;
    for (let column = 0; column < tight.length; column++) this.tightAt[tight[column]] = column;
  }

  private loosen(row: number): void {
    const { tight, dual, inverse } = this.basis;
    const column = this.tightAt[row];
    this.tightAt[tight[tight.length - 1]] = column;
    this.tightAt[row] = NOWHERE;
    swapOut(tight, column);
    swapOut(dual, column);
    inverse.removeColumn(column);
  }
}
