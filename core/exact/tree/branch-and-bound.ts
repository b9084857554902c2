// Depth-first branch and bound, which shows that no cover of a component costs less than a target, and writes the tree.
// A node is bounded by a few sweeps of ascent over only what is left there. That is weaker than the simplex method, but
// so much cheaper that the tree ends sooner.
import { SLICE, type Work } from '../../base/work.ts';
import { TREE } from '../../tuning.ts';
import type { CutPool } from '../cuts/pool.ts';
import type { Constraint } from '../kernel.ts';
import { type Combination, MARGIN, OPEN, writeCombination } from '../lp/combination.ts';
import { Matrix } from '../lp/matrix.ts';
import { Bytes } from '../proof/bytes.ts';
import { NODE } from '../proof/log.ts';
import type { ComponentStanding } from '../standing.ts';
import { ProximalAscent } from './proximal-ascent.ts';
import { Subproblem } from './subproblem.ts';

/** The checker's limit. */
const MOST_DEPTH = 1000;

/** The root's relaxation, solved: a value for each column, and a multiplier for each of the pool's rows. */
export interface Root {
  readonly x: Float64Array;
  readonly y: Float64Array;
}

export class BranchAndBound {
  /** The most bytes that a tree may take. */
  mostBytes = 0;
  private tree = new Bytes();
  private wanted = 0;
  private checkWork = 0;
  /** 0, 1 or OPEN for each column; the fixed columns in order; and the cost of those at 1. */
  private readonly fixed: Int8Array;
  private readonly trail: number[] = [];
  private paid = 0;
  private readonly ascent: ProximalAscent;
  private readonly root: Subproblem;
  /** The node at each depth of the current path. */
  private readonly path: Subproblem[] = [];
  private matrix: Matrix;
  private readonly score: Float64Array;
  /** The ascent counts in multiples of this cost. */
  private readonly unit: number;

  constructor(
    private readonly standing: ComponentStanding,
    private readonly pool: CutPool,
    { x, y }: Root,
  ) {
    this.matrix = pool.matrix();
    this.unit = standing.combiner.unit * TREE.stiffness;
    this.fixed = new Int8Array(x.length);
    this.score = new Float64Array(x.length);
    this.ascent = new ProximalAscent(Float64Array.from(standing.cost, (cost) => cost / this.unit));
    const kept = this.matrix.constraints.map((constraint, row) =>
      row < pool.ownCount || (constraint?.columns.length ?? 0) <= TREE.longestCut ? constraint : undefined,
    );
    const dual = y.map((value, row) => (kept[row] ? Math.max(0, value) / TREE.stiffness : 0));
    this.root = Subproblem.of(new Matrix(kept, x.length), x, dual);
  }

  /** Raises the bound to `target`, or finds a lighter cover and proves that optimal. False if it hit a limit. */
  *prove(target: number): Work<boolean> {
    this.wanted = target;
    this.tree = new Bytes();
    this.checkWork = 0;
    this.fixed.fill(OPEN);
    this.trail.length = 0;
    this.paid = 0;
    this.matrix = this.pool.matrix();
    const isClosed = yield* this.closeNode(this.root, 0);
    if (isClosed) this.standing.offerTree(this.target, this.tree.view(), this.checkWork);
    yield this.takeWork();
    return isClosed;
  }

  /** A lighter cover lowers it at any time. What was closed before stays closed. */
  private get target(): number {
    return Math.min(this.wanted, this.standing.goal);
  }

  private takeWork(): number {
    const work = Math.ceil(this.ascent.work / TREE.visitsPerUnit);
    this.ascent.work = 0;
    return work;
  }

  private *closeNode(parent: Subproblem, depth: number): Work<boolean> {
    if (depth >= MOST_DEPTH || this.tree.length > this.mostBytes) return false;
    if (this.ascent.work > SLICE) yield this.takeWork();
    this.path[depth] ??= new Subproblem();
    const node = this.path[depth];
    if (this.tighten(node, parent, depth === 0 ? TREE.rootPatience : 1)) return true;
    // At the root of a system with many sets, most are fixed at 0. Every sum is faster without them.
    if (depth === 0) this.matrix = this.pool.matrix(Uint8Array.from(this.fixed, (value) => Number(value === 0)));
    const column = this.branchingColumn(node);
    for (const number of [NODE.branch, this.standing.component.variables[column], 1]) this.tree.natural(number);
    const { paid } = this;
    const { length } = this.trail;
    for (const value of [1, 0]) {
      this.fix(column, value);
      if (!(yield* this.closeNode(node, depth + 1))) return false;
      while (this.trail.length > length) this.fixed[this.trail.pop() as number] = OPEN;
      this.paid = paid;
    }
    return true;
  }

  private fix(column: number, value: number): void {
    this.fixed[column] = value;
    this.trail.push(column);
    this.paid += value * this.standing.cost[column];
  }

  /** Propagates, bounds and fixes by reduced cost. Says whether that closed the node. */
  private tighten(node: Subproblem, parent: Subproblem, patience: number): boolean {
    for (let source = parent; ; source = node) {
      this.ascent.work += 100 + 2 * source.size;
      node.restrict(source, this.fixed);
      if (node.violated >= 0) {
        this.writeRows(NODE.leaf, node, [node.violated]);
        return true;
      }
      if (node.forcing.length > 0) {
        this.propagate(node);
        continue;
      }
      if (node.overfull >= 0) {
        this.dropOverfull(node);
        continue;
      }
      if (node.isCovered) this.standing.offerCover(Uint8Array.from(this.fixed, (value) => Number(value === 1)));
      if (this.paid >= this.target) {
        writeCombination(this.tree, NODE.leaf, { scale: 1, constraints: [], multipliers: [], bound: 1 });
        return true;
      }
      const goal = (this.target - 1 - this.paid + MARGIN) / this.unit;
      const gap = goal - this.ascent.raise(node, goal, patience);
      if (gap <= 0) return this.closeLeaf(node, MARGIN - gap * this.unit);
      if (!this.fixByReducedCost(node, gap)) return false;
    }
  }

  private writeRows(kind: number, node: Subproblem, rows: readonly number[]): void {
    const constraints = rows.map((row) => this.matrix.constraints[node.rows[row]] as Constraint);
    writeCombination(this.tree, kind, { scale: 0, constraints, multipliers: rows.map(() => 1), bound: 0 });
  }

  private propagate(node: Subproblem): void {
    this.writeRows(NODE.fix, node, node.forcing);
    for (const row of node.forcing) {
      for (let at = node.start[row]; at < node.start[row + 1]; at++) {
        if (this.fixed[node.items[at]] === OPEN) this.fix(node.items[at], 1);
      }
    }
  }

  /** Leaves out the columns that no longer fit the knapsack. */
  private dropOverfull(node: Subproblem): void {
    const { overfull: row, start, items, values, need } = node;
    this.writeRows(NODE.fix, node, [row]);
    for (let at = start[row]; at < start[row + 1]; at++) if (values[at] < need[row]) this.fix(items[at], 0);
  }

  /** The node's multipliers as whole numbers, so coarse that rounding loses about `loss`. Small numbers make a short file. */
  private combine(node: Subproblem, loss: number): Combination | undefined {
    const { combiner } = this.standing;
    const rows: number[] = [];
    const values: number[] = [];
    let units = 0;
    for (let row = 0; row < node.rowCount; row++) {
      if (node.dual[row] === 0) continue;
      rows.push(node.rows[row]);
      values.push(node.dual[row] * TREE.stiffness);
      units += this.matrix.constraints[node.rows[row]]?.unit ?? 1;
    }
    let scale = 1;
    while (scale < combiner.largestScale && scale * loss < TREE.lossPerRow * units) scale *= 2;
    const combination = combiner.combine(this.matrix, { rows, values }, scale, this.fixed);
    this.ascent.work += combiner.work;
    this.checkWork += combiner.work;
    combiner.work = 0;
    return combination;
  }

  /** By how much a combination's bound may rise before it passes the heaviest cover that is still wanted. */
  private roomLeftBy({ scale, bound }: Combination): number {
    return scale * (this.target - 1) - bound;
  }

  /** Where rounding spoils the multipliers, the node stays open. Fixing more columns makes them simpler. */
  private closeLeaf(node: Subproblem, excess: number): boolean {
    for (const loss of [excess, excess / 30]) {
      const combination = this.combine(node, loss);
      if (!combination || this.roomLeftBy(combination) >= 0) continue;
      writeCombination(this.tree, NODE.leaf, combination);
      return true;
    }
    return false;
  }

  /** Fixes the columns whose reduced cost exceeds the gap, if they are enough to be worth the bytes. */
  private fixByReducedCost(node: Subproblem, gap: number): boolean {
    const { columns, columnCount } = node;
    let fixable = 0;
    for (let i = 0; i < columnCount; i++) fixable += Number(Math.abs(this.ascent.reducedCost[columns[i]]) > gap);
    if (fixable <= TREE.leastFixed * columnCount) return false;
    const combination = this.combine(node, 0.1 * gap * this.unit);
    const room = combination ? this.roomLeftBy(combination) : -1;
    if (!combination || room < 0) return false;
    const { length } = this.trail;
    for (let i = 0; i < columnCount; i++) {
      const reducedCost = this.standing.combiner.reducedCost[columns[i]];
      if (Math.abs(reducedCost) > room) this.fix(columns[i], reducedCost > 0 ? 0 : 1);
    }
    if (this.trail.length === length) return false;
    writeCombination(this.tree, NODE.fix, combination);
    return true;
  }

  /** One that lies in many short rows, matters much, and is far from whole in the relaxation. */
  private branchingColumn(node: Subproblem): number {
    const { score } = this;
    const { columns, columnCount, x, start, items, need, rows } = node;
    for (let i = 0; i < columnCount; i++) score[columns[i]] = 0;
    for (let row = 0; row < node.rowCount && rows[row] < this.pool.ownCount; row++) {
      if (need[row] <= 0) continue;
      const tightness = need[row] / (start[row + 1] - start[row] - need[row]);
      for (let at = start[row]; at < start[row + 1]; at++) score[items[at]] += tightness;
    }
    this.ascent.work += node.size;
    let best = 0;
    let bestScore = -1;
    for (let i = 0; i < columnCount; i++) {
      const column = columns[i];
      const own = score[column] * (TREE.leastSpread + x[i] * (1 - x[i])) * this.standing.importance[column];
      if (own <= bestScore) continue;
      best = i;
      bestScore = own;
    }
    return columns[best];
  }
}
