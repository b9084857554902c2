// Bounds a subproblem by the method of multipliers, with one sweep of coordinate ascent for each proximal step. It is
// less exact than the simplex method, but a sweep costs one pass over the entries, and a few from a warm start will do.
import { NODE_ASCENT } from '../../tuning.ts';
import type { Subproblem } from './subproblem.ts';

/** The nearest number from 0 to 1, without a branch for the processor to mispredict. */
const clamp = (value: number): number => 0.5 * (1 + Math.abs(value) - Math.abs(value - 1));

export class ProximalAscent {
  /** For each column: its value less its reduced cost, which clamped is its next value. */
  private readonly pull: Float64Array;
  /** For each column, at the multipliers that `raise` left. */
  readonly reducedCost: Float64Array;
  /** Entries visited since the caller last set it to 0. */
  work = 0;
  /** The rows that the next sweep visits. */
  private active = new Int32Array(0);
  private activeCount = 0;

  constructor(private readonly cost: Float64Array) {
    this.pull = new Float64Array(cost.length);
    this.reducedCost = new Float64Array(cost.length);
  }

  /** Raises the bound until it reaches `goal`, or rises too slowly to get there. Returns it. */
  raise(problem: Subproblem, goal: number, patience: number): number {
    this.begin(problem);
    let bound = 0;
    let best = Number.NEGATIVE_INFINITY;
    let pace = 0;
    for (let sweep = 0; sweep < NODE_ASCENT.mostSweeps * patience; sweep++) {
      if (sweep % NODE_ASCENT.fullEvery === 0) this.activateAll(problem);
      bound = this.sweepRows(problem) + this.moveColumns(problem);
      this.work += 2 * problem.columnCount;
      if (bound >= goal) break;
      pace = sweep === 0 ? 0 : NODE_ASCENT.memory * pace + (1 - NODE_ASCENT.memory) * Math.max(0, bound - best);
      best = Math.max(best, bound);
      if (sweep >= NODE_ASCENT.leastSweeps * patience && bound + NODE_ASCENT.lookahead * pace < goal) break;
    }
    return bound;
  }

  private begin({ columns, columnCount, x, rowCount, start, items, values, dual }: Subproblem): void {
    const { pull, cost } = this;
    for (let i = 0; i < columnCount; i++) pull[columns[i]] = x[i] - cost[columns[i]];
    for (let row = 0; row < rowCount; row++) {
      const multiplier = dual[row];
      if (multiplier === 0) continue;
      for (let at = start[row], end = start[row + 1]; at < end; at++) pull[items[at]] += multiplier * values[at];
    }
  }

  private activateAll({ rowCount }: Subproblem): void {
    if (this.active.length < rowCount) this.active = new Int32Array(2 * rowCount);
    for (let row = 0; row < rowCount; row++) this.active[row] = row;
    this.activeCount = rowCount;
  }

  /** A Newton step on each row's multiplier in turn. Returns the multipliers' part of the bound. */
  private sweepRows({ start, items, values, need, dual }: Subproblem): number {
    const { pull, active, activeCount } = this;
    const { reach, relaxation, damping, idleSlack } = NODE_ASCENT;
    let total = 0;
    let kept = 0;
    let work = 0;
    for (let i = 0; i < activeCount; i++) {
      const row = active[i];
      const from = start[row];
      const to = start[row + 1];
      let lack = need[row];
      for (let at = from; at < to; at++) lack -= values[at] * clamp(pull[items[at]]);
      const old = dual[row];
      if (old > 0 || lack > -idleSlack) active[kept++] = row;
      work += 3 + to - from;
      if (old === 0 && lack <= 0) continue;
      work += 6 + 2 * (to - from);
      let curvature = damping;
      for (let at = from; at < to; at++) {
        curvature += values[at] * values[at] * Number(Math.abs(pull[items[at]] - 0.5) < reach);
      }
      const step = Math.max(-old, (relaxation * lack) / curvature);
      for (let at = from; at < to; at++) pull[items[at]] += step * values[at];
      dual[row] = old + step;
      total += (old + step) * need[row];
    }
    this.activeCount = kept;
    this.work += work;
    return total;
  }

  /** The proximal step. Returns the part of the bound that the negative reduced costs take back. */
  private moveColumns({ columns, columnCount, x }: Subproblem): number {
    const { pull, reducedCost } = this;
    let total = 0;
    for (let i = 0; i < columnCount; i++) {
      const column = columns[i];
      const reduced = x[i] - pull[column];
      x[i] = clamp(pull[column]);
      pull[column] = x[i] - reduced;
      reducedCost[column] = reduced;
      total += reduced - Math.abs(reduced);
    }
    return total / 2;
  }
}
