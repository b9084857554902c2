// One search for the best values of a program: what it has found, what it may still spend, and how it calls HiGHS.
import type { Highs, Model } from 'highs';
import { Decimal } from '../base/decimal.ts';
import { type IndexedProgram, type IntegerProgram, indexed } from '../rules/program.ts';
import { MIP } from '../tuning.ts';
import { brokenRow, Point } from './point.ts';
import { type Restriction, restrict } from './restrict.ts';
import { withoutNearMiss } from './tolerance.ts';

export interface Limits {
  /** In the units of `core/tuning.ts`. It is infinite under a time limit, as the caller then ends the thread. */
  readonly work: number;
  /** When that will be, in milliseconds since the epoch. */
  readonly deadline?: number;
  readonly seed: number;
  /** It may stop once the objective is within this part of its bound. */
  readonly gap: number;
  /** Only an objective of at most this is wanted, and the first such will do. */
  readonly enough?: number;
}

export interface SearchHooks {
  /** The values of the choice that some values stand for, if that keeps the rules. They are no worse. */
  settle(values: Float64Array): Float64Array | undefined;
  onBest?(values: Float64Array): void;
}

export type HighsOptions = Readonly<Record<string, string | number | boolean>>;

interface Run {
  readonly options: HighsOptions;
  readonly start?: readonly number[];
  /** Hears of each better solution. */
  onValues(values: Float64Array): void;
  isEnough?(bound: number): boolean;
}

export const STATUS = { empty: 6, optimal: 7, infeasible: 8 } as const;
const CALLBACK = { improving: 4, interrupt: 6 } as const;
/** How often HiGHS is run again because its answer was feasible only within its tolerance. */
const MOST_NEAR_MISSES = 50;

export const iterationWork = ({ rows, termCount }: Restriction): number =>
  MIP.iterationWork + MIP.rowWork * rows.length + MIP.termWork * termCount;

export class Search {
  program: IndexedProgram;
  best?: Point;
  /** False once a row was tightened, or a choice refused: HiGHS's word then holds for another program. */
  isVouchedFor = true;
  /** The least by which one objective can be better than another. */
  readonly step: number;
  spent = 0;

  constructor(
    private readonly highs: Highs,
    program: IntegerProgram,
    readonly limits: Limits,
    private readonly hooks: SearchHooks,
  ) {
    this.program = indexed(program);
    this.step = Decimal.commonStep(program.cost).toNumber();
  }

  /** Only an objective of at most this is still wanted. */
  get cutoff(): number {
    return this.best ? this.best.objective - this.step : (this.limits.enough ?? Number.POSITIVE_INFINITY);
  }

  get isOver(): boolean {
    return this.spent >= this.limits.work || (this.best !== undefined && this.limits.enough !== undefined);
  }

  spend(work: number): void {
    this.spent += work;
  }

  /** Keeps whole values if they are feasible and the best so far. Returns whether they are feasible. */
  offer(values: Float64Array): boolean {
    const trimmed = new Point(this.program, values);
    trimmed.dropSurplus();
    this.spend(MIP.offerWork * this.program.columns.length);
    const settled = this.hooks.settle(trimmed.values) ?? this.hooks.settle(values);
    if (!settled) return false;
    const point = new Point(this.program, settled);
    if (point.objective < (this.best?.objective ?? this.cutoff + this.step / 2)) {
      this.best = point;
      this.hooks.onBest?.(settled);
    }
    return true;
  }

  /** Runs `use` on a model in HiGHS, and frees its memory afterwards. */
  withModel<Result>(
    { model: data, termCount }: Restriction,
    options: HighsOptions,
    use: (model: Model) => Result,
  ): Result {
    const model = this.highs.createModel();
    this.spend(MIP.startWork + MIP.setUpWork * termCount);
    try {
      model.options.set({ output_flag: false, random_seed: Math.abs(this.limits.seed) % 2 ** 31, ...options });
      model.passModel(data);
      return use(model);
    } finally {
      model.dispose();
    }
  }

  /** Solves a restriction. Returns whether HiGHS got to the end, or to a bound that `isEnough`. */
  run(restriction: Restriction, { options, start, onValues, isEnough }: Run): boolean {
    const perIteration = iterationWork(restriction);
    return this.withModel(restriction, { mip_rel_gap: 0, mip_abs_gap: 0, ...options }, (model) => {
      let iterations = 0;
      let hasEnough = false;
      if (start) model.setSolution({ colValue: start });
      const { modelStatus } = model.run({
        [CALLBACK.improving]: ({ data }) => void onValues((data.mip_solution as Float64Array).map(Math.round)),
        [CALLBACK.interrupt]: (event) => {
          const { mip_total_lp_iterations: total, mip_dual_bound: bound = Number.NEGATIVE_INFINITY } = event.data;
          const now = Math.max(iterations, Number(total));
          this.spend((now - iterations) * perIteration);
          iterations = now;
          hasEnough ||= isEnough?.(bound / restriction.costScale + restriction.offset) === true;
          if (this.isOver || hasEnough) event.interrupt();
        },
      });
      if (modelStatus === STATUS.optimal) onValues(model.getSolution().colValue.map(Math.round));
      return hasEnough || Object.values<number>(STATUS).includes(modelStatus);
    });
  }

  /** Whether a bound on the objective leaves the best solution within the gap that was asked for. */
  isWithinGap(bound: number): boolean {
    const { best, limits } = this;
    return best !== undefined && limits.gap > 0 && best.objective - bound <= limits.gap * Math.abs(best.objective);
  }

  /**
   * Looks for better values of the `free` columns, with the others as they are `held`. Returns whether there are none
   * left to find. HiGHS gets the best objective as a cutoff, and not the best solution as a start: with a start,
   * its presolve has been seen to call a solution optimal that is not.
   */
  solve(free: Int32Array, held: Float64Array, options: HighsOptions): boolean {
    for (let misses = 0; misses <= MOST_NEAR_MISSES && !this.isOver; misses++) {
      const point = new Point(this.program, held);
      const restriction = restrict(point, free);
      const kept = new Set(restriction.rows);
      if (point.sums.some((_, row) => !kept.has(row) && point.shortfall(row) !== 0)) return true;
      const cutoff = (this.cutoff + this.step / 2 - restriction.offset) * restriction.costScale;
      let missed: Float64Array | undefined;
      const onValues = (found: Float64Array): void => {
        const values = held.slice();
        for (const [i, column] of free.entries()) values[column] = found[i];
        // Values that break a row may stand for a choice that keeps the rules, but is worse than HiGHS takes it for.
        missed = this.offer(values) && !brokenRow(this.program, values, 'whole') ? undefined : values;
      };
      if (free.length === 0) onValues(new Float64Array(0));
      const run = {
        options: { ...options, ...(Number.isFinite(cutoff) && { objective_bound: cutoff }) },
        onValues,
        isEnough: (bound: number) => this.isWithinGap(bound),
      };
      const isDone = free.length === 0 || this.run(restriction, run);
      if (!missed || !isDone) return isDone;
      if (!this.exclude(missed)) return false;
    }
    return false;
  }

  /** Keeps HiGHS from finding again some values that break a row by less than its tolerance. */
  private exclude(values: Float64Array): boolean {
    const broken = brokenRow(this.program, values, 'whole');
    const changed = broken && withoutNearMiss(this.program, values, broken);
    this.isVouchedFor &&= changed?.isEquivalent === true;
    if (changed) this.program = indexed(changed.program);
    return changed !== undefined;
  }
}
