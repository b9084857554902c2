// Raises one component's bound: by the linear relaxation, then by cuts, then by branch and bound.
import { scramble } from '../base/random.ts';
import type { Work } from '../base/work.ts';
import { CUTS, LP } from '../tuning.ts';
import { CutPool } from './cuts/pool.ts';
import { MARGIN } from './lp/combination.ts';
import type { Matrix } from './lp/matrix.ts';
import { runPdhg } from './lp/pdhg.ts';
import { type Duals, Simplex } from './lp/simplex.ts';
import type { ProofLog } from './proof/log.ts';
import type { ComponentStanding } from './standing.ts';
import type { Root } from './tree/branch-and-bound.ts';
import { type Limits, RisingTargets } from './tree/rising-targets.ts';

/** In the LP's own units, the error that its pivots gather. */
const DRIFT = 1e-7;

/** The LP's objective at which no lighter cover is left. */
const cutoffOf = ({ goal, combiner }: ComponentStanding): number => (goal - 1 + MARGIN) / combiner.unit + DRIFT;

const valuesOf = (lp: Simplex): Float64Array => new Float64Array(lp.columnCount).map((_, column) => lp.valueOf(column));

function rootOf(lp: Simplex): Root {
  const { rows, values } = lp.duals;
  const y = new Float64Array(lp.matrix.rowCount);
  for (let i = 0; i < rows.length; i++) y[rows[i]] = values[i];
  return { x: valuesOf(lp), y };
}

export class ComponentProver {
  /** The relaxation's bound after each round of cuts, not rounded up. */
  private history: number[] = [];
  private targets: RisingTargets | undefined;

  constructor(
    readonly standing: ComponentStanding,
    private readonly log: ProofLog,
    private readonly limits: Limits,
  ) {}

  /** An estimate of the work that would close the gap; infinite where there is no sign that any would. */
  get workToClose(): number {
    return this.standing.isClosed ? 0 : (this.targets?.workToClose ?? Number.POSITIVE_INFINITY);
  }

  *run(): Work {
    const { standing } = this;
    const pool = new CutPool(standing.component, this.log);
    yield* pool.fill();
    const root = yield* this.solveRoot(pool);
    if (!root) return;
    this.targets = new RisingTargets(standing, pool, root, this.limits);
    yield* this.targets.run();
    this.targets = undefined;
  }

  /** Solves the relaxation, with cuts. Nothing, if that closes the gap or the component is too large for a tree. */
  private *solveRoot(pool: CutPool): Work<Root | undefined> {
    const { standing } = this;
    const { constraints } = standing.component;
    const size = Math.min(standing.cost.length, constraints.length);
    // With a knapsack row the tree does better alone. The cuts, and this PDHG, know no negative coefficient either.
    if (constraints.at(-1)?.unit) {
      if (size > LP.simplexUpTo) return undefined;
      return { x: Float64Array.from(standing.cover), y: new Float64Array(pool.ownCount) };
    }
    if (size >= LP.firstOrderFrom) yield* this.cutWithPdhg(pool, size > LP.simplexUpTo);
    if (standing.isClosed || size > LP.simplexUpTo) return undefined;
    const lp = new Simplex(pool.matrix(), this.perturbedCosts());
    return (yield* this.cutWithSimplex(pool, lp)) ? rootOf(lp) : undefined;
  }

  /** Ties make the simplex method stall. Each cost loses a little, and a whole cover less than a fiftieth of 1. */
  private perturbedCosts(): Float64Array {
    const { cost, combiner, coverCost } = this.standing;
    const most = 0.02 / Math.max(50, coverCost / combiner.unit);
    const loss = (column: number): number => most * (0.6 + (0.4 * scramble(1, column)) / 2 ** 31);
    return Float64Array.from(cost, (own, column) => Math.max(0, own - loss(column)) / combiner.unit);
  }

  private noteRound(matrix: Matrix, duals: Duals): void {
    const { standing, history } = this;
    const { combiner } = standing;
    const combination = combiner.combine(matrix, duals, combiner.largestScale) ?? combiner.combine(matrix, duals, 1);
    standing.offerCombination(combination);
    history.push(Math.max(history.at(-1) ?? 0, combination ? combination.bound / combination.scale : 0));
  }

  private get hasStalled(): boolean {
    const { history } = this;
    if (history.length <= CUTS.stallRounds) return false;
    const [earlier, now] = [history[history.length - 1 - CUTS.stallRounds], history[history.length - 1]];
    return now - earlier <= CUTS.stallGain * (this.standing.goal - 1 - earlier);
  }

  /** Where nothing follows it, it goes on after a stall with longer runs, as long as these gain anything. */
  private *cutWithPdhg(pool: CutPool, isLast: boolean): Work {
    const { standing } = this;
    const cost = Float64Array.from(standing.cost, (own) => own / standing.combiner.unit);
    const x = new Float64Array(cost.length);
    let matrix = pool.matrix();
    let y = new Float64Array(matrix.rowCount);
    for (let iterations = LP.iterationsPerRound; !standing.isClosed; ) {
      yield* runPdhg(matrix, cost, x, y, standing.bound > 0 ? iterations : LP.firstIterations);
      this.noteRound(matrix, { rows: Array.from(y, (_, row) => row), values: Array.from(y) });
      if (this.hasStalled) {
        if (!isLast || iterations > 16 * LP.iterationsPerRound) return;
        iterations *= 2;
        this.history = this.history.slice(-1);
      }
      if (!pool.isWorthCutting) continue;
      pool.retire((row) => y[row] > 0, 1);
      yield* pool.separate(matrix, x);
      matrix = pool.matrix();
      const earlier = y;
      y = new Float64Array(matrix.rowCount);
      y.set(earlier);
      yield 10 * matrix.size;
    }
  }

  /** Says whether a gap is left, with the LP solved. */
  private *cutWithSimplex(pool: CutPool, lp: Simplex): Work<boolean> {
    const { standing } = this;
    this.history = [];
    for (let fruitless = 0; ; ) {
      const outcome = yield* lp.solve(cutoffOf(standing), 1000 + 20 * lp.columnCount);
      this.noteRound(lp.matrix, lp.duals);
      yield lp.takeWork() + lp.matrix.size;
      if (standing.isClosed || lp.isTooLarge) return false;
      lp.removeSlackRows(LP.mostSlack);
      if (outcome !== 'optimal' || !pool.isWorthCutting || this.hasStalled || fruitless >= CUTS.regionSizes.length)
        break;
      pool.retire((row) => lp.hasRow(row));
      fruitless = (yield* pool.separate(lp.matrix, valuesOf(lp))) === 0 ? fruitless + 1 : 0;
      lp.setMatrix(pool.matrix());
    }
    pool.retire((row) => lp.hasRow(row), 0);
    return true;
  }
}
