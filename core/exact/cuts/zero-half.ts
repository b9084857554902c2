// Zero-half cuts (Caprara and Fischetti): add up some rows and bounds so that every coefficient is even and the right
// side is odd, then halve and round up. In a graph these are the odd cycles. They are found by Gaussian elimination
// modulo 2 (Koster, Zymolka and Kutschka), in one small region at a time, which keeps them short.
import type { Random } from '../../base/random.ts';
import type { Work } from '../../base/work.ts';
import { CUTS } from '../../tuning.ts';
import { type Constraint, rowOf } from '../kernel.ts';
import type { Matrix } from '../lp/matrix.ts';
import type { ProofLog } from '../proof/log.ts';
import { oddCombinations, type ParityRow } from './parity.ts';

/** A column this close to 0 or 1 is rounded by its bound, and not eliminated. */
const NEARLY_WHOLE = 0.01;
/** A row with more slack is of little use, as a cut needs all its rows' slacks to add up to less than 1. */
const MOST_SLACK = 0.4;

export class ZeroHalf {
  private readonly slack: Float64Array;
  /** What rounding each column costs: its distance from the nearer bound. */
  private readonly distance: Float64Array;
  /** Each column's index in the region, or -1. */
  private readonly place: Int32Array;
  private readonly sum: Float64Array;
  private work = 0;

  constructor(
    private readonly matrix: Matrix,
    private readonly x: Float64Array,
    private readonly variables: readonly number[],
    private readonly log: ProofLog,
  ) {
    this.slack = matrix.least.map((_, row) => Math.max(0, matrix.slackOf(row, x)));
    this.distance = x.map((value) => Math.max(0, Math.min(value, 1 - value)));
    this.place = new Int32Array(x.length).fill(-1);
    this.sum = new Float64Array(x.length);
  }

  /** Covers the fractional columns with regions of this size, and takes the best cuts of each. */
  *cuts(regionSize: number, random: Random): Work<Constraint[]> {
    const { length } = this.x;
    const cuts: Constraint[] = [];
    const isDone = new Uint8Array(length);
    const offset = random.below(length);
    for (let i = 0; i < length; i++) {
      const seed = (i + offset) % length;
      if (isDone[seed] || this.distance[seed] < NEARLY_WHOLE) continue;
      const { columns, rows } = this.regionAround(seed, regionSize, random);
      // The rim of a region lacks most of its rows, so it must lie in another one too.
      for (const column of columns.slice(0, Math.max(regionSize >> 1, 1))) isDone[column] = 1;
      cuts.push(...this.bestCutsIn(columns, rows, random));
      for (const column of columns) this.place[column] = -1;
      yield this.work;
      this.work = 0;
    }
    return cuts;
  }

  /** A breadth-first search over nearly tight rows. */
  private regionAround(seed: number, size: number, random: Random): { columns: number[]; rows: number[] } {
    const { columnStart, columnRows, rowStart, rowColumns } = this.matrix;
    const columns = [seed];
    const rows = new Set<number>();
    this.place[seed] = 0;
    for (const column of columns) {
      const count = columnStart[column + 1] - columnStart[column];
      const offset = random.below(count);
      for (let i = 0; i < count && rows.size < CUTS.rowsPerColumn * size; i++) {
        const row = columnRows[columnStart[column] + ((i + offset) % count)];
        this.work += 2;
        if (this.slack[row] > MOST_SLACK || rows.has(row)) continue;
        rows.add(row);
        this.work += 10 + 2 * (rowStart[row + 1] - rowStart[row]);
        for (let at = rowStart[row]; at < rowStart[row + 1] && columns.length < size; at++) {
          const other = rowColumns[at];
          if (this.place[other] < 0 && this.distance[other] >= NEARLY_WHOLE)
            this.place[other] = columns.push(other) - 1;
        }
      }
    }
    return { columns, rows: [...rows] };
  }

  private parityOf(row: number): ParityRow {
    const { rowStart, rowColumns, rowValues, least } = this.matrix;
    const odd: number[] = [];
    let cost = this.slack[row];
    let parity = least[row] & 1;
    for (let i = rowStart[row]; i < rowStart[row + 1]; i++) {
      const column = rowColumns[i];
      if ((rowValues[i] & 1) === 0) continue;
      if (this.x[column] > 0.5) parity ^= 1;
      if (this.place[column] >= 0) odd.push(this.place[column]);
      else cost += this.distance[column];
    }
    return { row, odd, cost, parity };
  }

  private bestCutsIn(columns: number[], rows: number[], random: Random): Constraint[] {
    const mostCost = 1 - 2 * CUTS.leastViolation;
    const usable = rows.map((row) => this.parityOf(row)).filter(({ cost }) => cost < mostCost);
    const distances = columns.map((column) => this.distance[column]);
    const { combinations, work } = oddCombinations(usable, distances, mostCost, random);
    const count = Math.ceil(CUTS.cutsPerColumn * columns.length);
    this.work += work + 20 * rows.length;
    return combinations
      .slice(0, 2 * count)
      .flatMap((combination) => this.cutFrom(combination) ?? [])
      .slice(0, count);
  }

  private cutFrom(rows: number[]): Constraint | undefined {
    const { matrix, sum, x, log, variables } = this;
    const parents = rows.map((row) => matrix.constraints[row] as Constraint);
    const touched: number[] = [];
    let least = 0;
    for (const parent of parents) {
      least += parent.least;
      parent.columns.forEach((column, i) => {
        if (sum[column] === 0) touched.push(column);
        sum[column] += parent.coefficients[i];
      });
      this.work += 4 * parent.columns.length;
    }
    const lowered = touched.filter((column) => sum[column] % 2 === 1 && x[column] > 0.5);
    for (const column of lowered) sum[column]--;
    const columns = touched.filter((column) => sum[column] > 0);
    const coefficients = columns.map((column) => Math.ceil(sum[column] / 2));
    for (const column of touched) sum[column] = 0;
    this.work += 100 + 10 * touched.length;
    const largest = coefficients.reduce((most, own) => Math.max(most, own), 0);
    if (columns.length > CUTS.longest || largest > CUTS.largestCoefficient) return undefined;
    const derive = (): number =>
      log.cut(
        parents.map(rowOf),
        parents.map(() => 1),
        lowered.map((column) => variables[column]),
        2,
      );
    return { columns, coefficients, least: Math.ceil((least - lowered.length) / 2), largest, derive, row: undefined };
  }
}
