// Depth-first branch and bound, which shows that no cover of a component costs less than a target, and writes the tree.
import type { Work } from '../../base/work.ts';
import { LP, TREE } from '../../tuning.ts';
import type { CutPool } from '../cuts/pool.ts';
import { Basis } from '../lp/basis.ts';
import { type Combination, OPEN, writeCombination } from '../lp/combination.ts';
import type { Duals, Simplex } from '../lp/simplex.ts';
import { Bytes } from '../proof/bytes.ts';
import { NODE } from '../proof/log.ts';
import type { ComponentStanding } from '../standing.ts';
import { Branching } from './branching.ts';

/** The checker's limit. */
const MOST_DEPTH = 1000;
/** How far, in costs, the LP must pass the heaviest cover that is still wanted, to leave room for rounding. */
const MARGIN = 0.01;
/** The same in the LP's own units, for the error that its pivots gather. */
const DRIFT = 1e-7;

/** The LP's objective at which no cover below `target` is left. */
export const cutoffFor = (target: number, { combiner }: ComponentStanding): number =>
  (target - 1 + MARGIN) / combiner.unit + DRIFT;

export class BranchAndBound {
  /** The part of the current tree that is closed, if each branch were half of its parent. */
  progress = 0;
  /** The most bytes that a tree may take. */
  mostBytes = 0;
  private tree = new Bytes();
  private wanted = 0;
  private checkWork = 0;
  /** 0, 1 or OPEN for each column, and the fixed columns in order. */
  private readonly fixed: Int8Array;
  private readonly trail: number[] = [];
  private readonly branching: Branching;
  private readonly root: Basis;
  /** For each depth, the basis from which the second branch starts. */
  private readonly saved: Basis[] = [];

  /** `lp` has solved the root. */
  constructor(
    private readonly standing: ComponentStanding,
    private readonly pool: CutPool,
    private readonly lp: Simplex,
  ) {
    this.fixed = new Int8Array(lp.columnCount);
    this.branching = new Branching(lp);
    this.root = new Basis(lp.columnCount);
    lp.removeSlackRows(LP.mostSlack);
    lp.basis.inverse.restride();
    lp.save(this.root);
  }

  /** Raises the bound to `target`, or finds a lighter cover and proves that optimal. False if it hit a limit. */
  *prove(target: number): Work<boolean> {
    const { lp, standing } = this;
    this.wanted = target;
    this.tree = new Bytes();
    this.progress = 0;
    this.checkWork = 0;
    this.fixed.fill(OPEN);
    this.trail.length = 0;
    lp.restore(this.root);
    lp.setMatrix(this.pool.matrix());
    if (!(yield* this.closeNode(0, 1))) return false;
    standing.offerTree(this.target, this.tree.view(), this.checkWork);
    return true;
  }

  /** A lighter cover lowers it at any time. What was closed before stays closed. */
  private get target(): number {
    return Math.min(this.wanted, this.standing.goal);
  }

  private get cutoff(): number {
    return cutoffFor(this.target, this.standing);
  }

  private *closeNode(depth: number, share: number, onSolved?: (objective: number) => void): Work<boolean> {
    const { lp } = this;
    if (depth >= MOST_DEPTH || this.tree.length > this.mostBytes || lp.isTooLarge) return false;
    const outcome = yield* lp.solve(this.cutoff, 1000 + 10 * lp.basis.basic.length);
    onSolved?.(outcome === 'cutoff' ? this.cutoff : lp.basis.objective);
    yield lp.takeWork();
    let column: number | undefined;
    if (outcome !== 'cutoff') {
      this.fixByReducedCost(depth);
      lp.removeSlackRows(LP.mostSlack);
      column = yield* this.branching.choose(this.cutoff);
    }
    if (column === undefined) {
      if (outcome === 'optimal') this.offerSolution((each) => Math.round(lp.valueOf(each)));
      if (this.closeLeaf(lp.duals) || (yield* this.closeAfresh()) || this.closeByFixedColumns()) {
        this.progress += share;
        return true;
      }
      // Rounding has spoiled the multipliers. Fixing more columns makes them simpler.
      this.fixByReducedCost(0);
      column = lp.basis.basic.find((each) => this.fixed[each] === OPEN) ?? this.fixed.indexOf(OPEN);
      if (column < 0) return this.closeByFixedColumns();
    }
    return yield* this.branch(column, depth, share);
  }

  private *branch(column: number, depth: number, share: number): Work<boolean> {
    const { lp, trail, tree } = this;
    if (depth === 0) this.dropFixedColumns();
    const x = lp.valueOf(column);
    const { objective } = lp.basis;
    const first = x > 0.5 ? 0 : 1;
    for (const number of [NODE.branch, this.standing.component.variables[column], first]) tree.natural(number);
    const isSaved = (depth + 1) * lp.basis.size <= LP.mostEntries;
    if (isSaved) {
      this.saved[depth] ??= new Basis(lp.columnCount);
      lp.save(this.saved[depth]);
    }
    const length = trail.length;
    for (const value of [first, 1 - first]) {
      this.fix(column, value);
      const learn = (solved: number): void => this.branching.learn(column, x, value, solved - objective);
      if (!(yield* this.closeNode(depth + 1, share / 2, learn))) return false;
      if (value !== first) break;
      if (isSaved) lp.restore(this.saved[depth]);
      for (const undone of trail.splice(length)) {
        this.fixed[undone] = OPEN;
        if (!isSaved) lp.unfix(undone);
      }
    }
    return true;
  }

  private fix(column: number, value: number): void {
    this.fixed[column] = value;
    this.trail.push(column);
    this.lp.fix(column, value);
  }

  /** At the root of a system with many sets, most are fixed at 0. Every pivot is faster without them. */
  private dropFixedColumns(): void {
    const isDropped = Uint8Array.from(this.fixed, (value, column) => Number(value === 0 && !this.lp.isBasic(column)));
    if (isDropped.includes(1)) this.lp.setMatrix(this.pool.matrix(isDropped));
  }

  private offerSolution(valueAt: (column: number) => number): void {
    const { matrix } = this.lp;
    const x = new Float64Array(matrix.columnCount).map((_, column) => valueAt(column));
    this.lp.work += 2 * matrix.size;
    if (matrix.least.every((_, row) => matrix.slackOf(row, x) >= 0)) this.standing.offerCover(Uint8Array.from(x));
  }

  private combine(duals: Duals, scale: number): Combination | undefined {
    const { combiner } = this.standing;
    const combination = combiner.combine(this.lp.matrix, duals, scale, this.fixed);
    this.lp.work += combiner.work;
    this.checkWork += combiner.work;
    combiner.work = 0;
    return combination;
  }

  /** By how much a combination's bound may rise before it passes the heaviest cover that is still wanted. */
  private roomLeftBy({ scale, bound }: Combination): number {
    return scale * (this.target - 1) - bound;
  }

  /** The least power of two at which rounding the multipliers loses about `loss`. Small numbers make a short file. */
  private scaleFor(loss: number): number {
    const { largestScale } = this.standing.combiner;
    let scale = 1;
    while (scale < largestScale && scale * loss < this.lp.basis.tight.length) scale *= 2;
    return scale;
  }

  private closeLeaf(duals: Duals): boolean {
    const { unit, largestScale } = this.standing.combiner;
    const excess = Math.max(MARGIN, this.lp.basis.objective * unit - (this.target - 1));
    return [this.scaleFor(excess), this.scaleFor(excess / 100), largestScale].some((scale) =>
      this.closeWith(duals, scale),
    );
  }

  private *closeAfresh(): Work<boolean> {
    this.lp.reinvert();
    yield* this.lp.solve(this.cutoff, 100);
    return this.closeLeaf(this.lp.duals);
  }

  private closeWith(duals: Duals, scale: number): boolean {
    const combination = this.combine(duals, scale);
    if (!combination || this.roomLeftBy(combination) >= 0) return false;
    writeCombination(this.tree, NODE.leaf, combination);
    return true;
  }

  /** Closes a node with no help from the LP: some row has lost too many columns, or the chosen ones cost too much. */
  private closeByFixedColumns(): boolean {
    const { matrix } = this.lp;
    const most = Float64Array.from(this.fixed, (value) => Number(value !== 0));
    const constraint = matrix.constraints.find((_, row) => matrix.slackOf(row, most) < 0);
    if (constraint) {
      writeCombination(this.tree, NODE.leaf, { scale: 0, constraints: [constraint], multipliers: [1], bound: 1 });
      return true;
    }
    this.offerSolution((column) => most[column]);
    return this.closeWith({ rows: [], values: [] }, 1);
  }

  /** Fixes the columns whose reduced cost exceeds the gap, if they are enough to be worth the bytes. */
  private fixByReducedCost(depth: number): void {
    const { lp, fixed } = this;
    const { combiner } = this.standing;
    const gap = this.cutoff - lp.basis.objective;
    let open = 0;
    let fixable = 0;
    for (const column of lp.matrix.columns) {
      if (fixed[column] !== OPEN) continue;
      open++;
      if (Math.abs(lp.basis.reducedCost[column]) > gap) fixable++;
    }
    if (fixable <= (depth === 0 ? 0 : TREE.leastFixed * open)) return;
    const combination = this.combine(lp.duals, this.scaleFor(Math.max(0, 0.05 * gap * combiner.unit)));
    const room = combination ? this.roomLeftBy(combination) : -1;
    if (!combination || room < 0) return;
    writeCombination(this.tree, NODE.fix, combination);
    for (const column of lp.matrix.columns) {
      const reducedCost = combiner.reducedCost[column];
      if (fixed[column] === OPEN && Math.abs(reducedCost) > room) this.fix(column, reducedCost > 0 ? 0 : 1);
    }
  }
}
