// The dual simplex method, with steepest-edge pricing and Harris's ratio test. Nothing relies on its accuracy: its
// multipliers are rounded to whole numbers and checked exactly before they enter a proof.
import { SLICE, type Work } from '../../base/work.ts';
import { LP } from '../../tuning.ts';
import { TINY } from './inverse.ts';
import { NOWHERE, Tableau } from './tableau.ts';

const PRIMAL_TOLERANCE = 1e-7;
const DUAL_TOLERANCE = 1e-13;
const LEAST_PIVOT = 1e-7;
/** Pivots between two fresh inverses: this many, and twice the number of tight rows. */
const MOST_AGE = 1000;

/** `cutoff`: the multipliers prove the objective that was asked for. `unfinished`: they prove less, and could rise. */
export type Outcome = 'optimal' | 'cutoff' | 'unfinished';

/** Multipliers by row. */
export interface Duals {
  readonly rows: readonly number[];
  readonly values: readonly number[];
}

export class Simplex extends Tableau {
  /** For each column, how fast the leaving variable moves toward its bound as the column rises. */
  private readonly rate = new Float64Array(this.columnCount);
  /** The variables that could enter, with their rates and reduced costs, both made positive. */
  private readonly candidates: number[] = [];
  private readonly candidateRates: number[] = [];
  private readonly candidateCosts: number[] = [];
  private candidateCount = 0;
  private activity = new Float64Array(0);
  private reported = 0;

  get duals(): Duals {
    return { rows: this.basis.tight, values: this.basis.dual };
  }

  get isTooLarge(): boolean {
    return this.basis.size > LP.mostEntries;
  }

  /** The work since the last call. */
  takeWork(): number {
    // An entry of a dense array takes about a third of the time that a pair does.
    const work = Math.ceil((this.work - this.reported) / 3);
    this.reported = this.work;
    return work;
  }

  /** Solves over all the rows of the matrix, bringing them in as they are violated. */
  *solve(cutoff: number, mostPivots: number): Work<Outcome> {
    let left = mostPivots;
    for (;;) {
      const outcome = this.step(cutoff);
      if (outcome === 'cutoff' || (outcome === 'optimal' && !this.addViolatedRows())) return outcome;
      if (--left <= 0 || this.isTooLarge) return 'unfinished';
      if (this.basis.age > MOST_AGE + 2 * this.basis.tight.length) this.reinvert();
      if (this.work - this.reported > 3 * SLICE) yield this.takeWork();
    }
  }

  /** One pivot, over the rows that are in the LP. */
  private step(cutoff: number): Outcome {
    const { basis } = this;
    if (basis.objective >= cutoff) return 'cutoff';
    const position = this.chooseLeaving();
    if (position === NOWHERE) return 'optimal';
    const bound = this.nearestBound(position);
    const shortfall = Math.abs(bound - basis.value[position]);
    const sign = bound > basis.value[position] ? 1 : -1;
    this.findRates(position, sign);
    const choice = this.chooseEntering();
    // A covering problem always has a solution, so only rounding errors can leave no variable to enter.
    if (choice === NOWHERE) return this.startAfresh();
    const length = this.candidateCosts[choice] / this.candidateRates[choice];
    this.findDirection(this.candidates[choice]);
    if (Math.abs(Math.abs(this.direction[position]) - this.candidateRates[choice]) > 1e-5 * this.candidateRates[choice])
      return this.startAfresh();
    this.moveDuals(position, sign, length);
    basis.objective += length * shortfall;
    this.exchange(this.candidates[choice], position, bound, sign * length);
    return 'unfinished';
  }

  private startAfresh(): Outcome {
    this.reinvert();
    return 'unfinished';
  }

  private nearestBound(position: number): number {
    const { basic, value } = this.basis;
    const variable = basic[position];
    if (variable >= this.columnCount) return Math.max(0, value[position]);
    return Math.min(1, Math.max(0, value[position]));
  }

  private chooseLeaving(): number {
    const { basic, value, inverse } = this.basis;
    let best = NOWHERE;
    let bestScore = 0;
    for (let position = 0; position < basic.length; position++) {
      const shortfall = Math.abs(this.nearestBound(position) - value[position]);
      if (shortfall <= PRIMAL_TOLERANCE) continue;
      const norm = Math.max(1e-6, inverse.norms[position]) + (basic[position] < this.columnCount ? 0 : 1);
      if (shortfall * shortfall <= bestScore * norm) continue;
      best = position;
      bestScore = (shortfall * shortfall) / norm;
    }
    this.work += 100 + 3 * basic.length;
    return best;
  }

  /** Computes one row of the tableau, and lists the variables that move the leaving one the right way. */
  private findRates(position: number, sign: number): void {
    const { rate, matrix, columnCount, positionOf } = this;
    const { basic, tight, dual, inverse, x, reducedCost } = this.basis;
    const { columns } = matrix;
    for (let i = 0; i < columns.length; i++) rate[columns[i]] = 0;
    if (basic[position] >= columnCount) matrix.addRow(basic[position] - columnCount, sign, rate);
    let count = 0;
    for (let column = 0; column < tight.length; column++) {
      const entry = sign * inverse.entries[column * inverse.stride + position];
      if (Math.abs(entry) > TINY) this.work += 8 + matrix.addRow(tight[column], -entry, rate);
      if (entry > LEAST_PIVOT) this.list(count++, columnCount + tight[column], entry, dual[column]);
    }
    for (let i = 0; i < columns.length; i++) {
      const column = columns[i];
      const way = 1 - 2 * x[column];
      if (way * rate[column] <= LEAST_PIVOT || positionOf[column] !== NOWHERE) continue;
      this.list(count++, column, way * rate[column], way * reducedCost[column]);
    }
    this.candidateCount = count;
    this.work += 5 * (columns.length + tight.length + count);
  }

  private list(index: number, variable: number, rate: number, cost: number): void {
    this.candidates[index] = variable;
    this.candidateRates[index] = rate;
    this.candidateCosts[index] = Math.max(0, cost);
  }

  /** Of the candidates whose reduced cost reaches 0 about first, the one with the largest rate. */
  private chooseEntering(): number {
    const { candidateRates: rates, candidateCosts: costs, candidateCount } = this;
    let longest = Number.POSITIVE_INFINITY;
    for (let i = 0; i < candidateCount; i++) {
      if (costs[i] + DUAL_TOLERANCE < longest * rates[i]) longest = (costs[i] + DUAL_TOLERANCE) / rates[i];
    }
    let best = NOWHERE;
    for (let i = 0; i < candidateCount; i++) {
      if (costs[i] <= longest * rates[i] * (1 + 1e-15) && (best === NOWHERE || rates[i] > rates[best])) best = i;
    }
    return best;
  }

  private moveDuals(position: number, sign: number, length: number): void {
    const { dual, inverse, reducedCost } = this.basis;
    const { rate } = this;
    const { columns } = this.matrix;
    for (let i = 0; i < columns.length; i++) reducedCost[columns[i]] -= length * rate[columns[i]];
    for (let column = 0; column < dual.length; column++) {
      dual[column] -= length * sign * inverse.entries[column * inverse.stride + position];
    }
  }

  /** Brings in the most violated rows, and says whether there were any. */
  private addViolatedRows(): boolean {
    const { matrix } = this;
    const { columns, least, rowCount } = matrix;
    if (this.activity.length !== rowCount) this.activity = new Float64Array(rowCount);
    const activity = this.activity.fill(0);
    for (let i = 0; i < columns.length; i++) {
      const value = this.valueOf(columns[i]);
      if (value > TINY) this.work += matrix.addColumn(columns[i], value, activity);
    }
    const violated: number[] = [];
    for (let row = 0; row < rowCount; row++) {
      activity[row] -= least[row];
      if (activity[row] < -10 * PRIMAL_TOLERANCE && !this.hasRow(row)) violated.push(row);
    }
    this.work += 3 * (columns.length + rowCount) + 100 * violated.length;
    const most = 20 + (this.basis.tight.length >> 2);
    if (violated.length > most) {
      violated.sort((a, b) => activity[a] - activity[b] || a - b);
      this.removeSlackRows(LP.mostSlack);
    }
    for (const row of violated.slice(0, most)) this.addRow(row);
    return violated.length > 0;
  }
}
