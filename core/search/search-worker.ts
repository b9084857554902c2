import { Random, randomKey } from '../base/random.ts';
import { Scheduler } from '../base/scheduler.ts';
import { Statistics, type Stats } from '../base/statistics.ts';
import { finish, type Work } from '../base/work.ts';
import { BoundAscent } from '../bound/ascent.ts';
import { BestDual, closesGap } from '../bound/best-dual.ts';
import { hasSmallCore } from '../bound/relaxation.ts';
import type { Bound } from '../certificate/tally.ts';
import { solveInOnePass } from '../exact/one-pass/one-pass.ts';
import { presolvedSearch } from '../heuristics/presolved-search.ts';
import { pricedSearch } from '../heuristics/priced/priced-search.ts';
import { Incumbent, isLighter } from '../model/incumbent.ts';
import { listChosen, withoutRemovable } from '../model/prune.ts';
import type { SetSystem, Solution } from '../model/set-system.ts';
import { PRICED } from '../tuning.ts';
import { type RefineSettings, stopTime, workBudget } from './settings.ts';

/** What a worker found. Plain data. */
export interface WorkerResult extends Solution {
  readonly proof: Bound;
  readonly stats: Stats;
}

/** Something that a worker spends effort on. */
interface Task {
  readonly steps: Work;
  /** Its claim on the work, beside the other tasks'. */
  share(): number;
  isOver?: boolean;
}

/** Where the shape leaves it open which search is better, even workers take the priced one and odd ones the other. */
export function isPriced(system: SetSystem, worker: number): boolean {
  const { setCount, elementCount, elementSets, weight } = system;
  if (setCount < elementCount || elementSets.length <= 3 * elementCount) return false;
  const isEven = worker % 2 === 0;
  if (weight.every((value) => value === weight[0])) return isEven && setCount >= PRICED.unitWeightsFrom * elementCount;
  return isEven || hasSmallCore(system);
}

/** One independent search, taken a step at a time. Worker 0 also tries the one-pass method and raises the bound. */
export class SearchWorker {
  readonly incumbent: Incumbent;
  readonly bound: BestDual;
  /** Whether it has closed the gap, used its budget or has nothing left to try. */
  isOver = false;
  private readonly statistics: Statistics;
  private readonly startedAt = Date.now();
  private readonly budget: number;
  private spent = 0;
  private readonly running = this.steps();

  constructor(
    private readonly system: SetSystem,
    private readonly start: Solution,
    private readonly settings: RefineSettings,
    readonly index: number,
  ) {
    this.incumbent = new Incumbent(system, start.chosen);
    this.bound = new BestDual(system, start.dual);
    this.statistics = new Statistics(settings.without);
    this.budget = workBudget(system, settings, index);
  }

  /** Returns the work done. */
  step(): number {
    const step = this.running.next();
    if (step.done) this.isOver = true;
    this.spent += step.value ?? 0;
    return step.value ?? 0;
  }

  /** What is left of its budget, or what it can do by the deadline at its pace so far. */
  workLeft(): number {
    const { system, settings, spent } = this;
    if (settings.deadline === undefined) return this.budget - spent;
    const now = Date.now();
    return (spent * (stopTime(system, settings) - now)) / Math.max(1, now - this.startedAt);
  }

  closesGap(proof = this.bound.proof): boolean {
    return closesGap(this.incumbent.weight, proof, this.settings);
  }

  close(): WorkerResult {
    const { system, start, incumbent, bound } = this;
    this.running.return();
    const hasGained = isLighter(system, incumbent.chosen, start.chosen);
    const chosen = hasGained ? finish(withoutRemovable(system, listChosen(incumbent.chosen))) : start.chosen;
    return { chosen, dual: bound.dual, proof: bound.proof, stats: this.statistics.stats };
  }

  private *steps(): Work {
    if (this.budget > 0) yield* this.bound.measure();
    if (this.closesGap()) return;
    if (this.index === 0 && (yield* this.statistics.run('one pass', this.tryOnePass()))) return;
    if (this.budget === 0) return;
    const { system, incumbent, bound, statistics, settings, index } = this;
    const random = new Random(randomKey(settings.seed, `search/${index}`));
    const passesLeft = (): number => this.workLeft() / system.setElements.length;
    const context = { system, incumbent, random, statistics, worker: index, passesLeft };
    const ascent = new BoundAscent(incumbent, bound, settings, statistics);
    const priced = isPriced(system, index);
    const ascentShare = (): number => (priced || index === 0 ? ascent.share() : 0);
    yield* this.share([
      { steps: ascent.steps, share: ascentShare },
      { steps: priced ? pricedSearch(context, ascent) : presolvedSearch(context), share: () => 1 - ascentShare() },
    ]);
    while (!this.closesGap() && ascentShare() > 0 && ascent.deservesOvertime()) yield ascent.steps.next().value ?? 0;
  }

  private *tryOnePass(): Work<boolean> {
    const exact = yield* solveInOnePass(this.system);
    if (!exact) return false;
    this.incumbent.offer(exact.chosen);
    yield* this.bound.offer(exact.dual);
    return true;
  }

  /** Shares the budget among tasks, until the gap is closed or none wants more. */
  private *share(tasks: readonly Task[]): Work {
    const scheduler = new Scheduler(tasks, (task) => (task.isOver ? 0 : task.share()));
    const budget = this.spent + this.budget;
    try {
      for (let task = scheduler.next(); task && this.spent < budget && !this.closesGap(); task = scheduler.next()) {
        const { done, value } = task.steps.next();
        const work = value ?? 0;
        task.isOver = done;
        scheduler.charge(work);
        yield work;
      }
    } finally {
      // A search hands over its last cover when it is ended. The bound, which comes first, may go on.
      for (const { steps } of tasks.slice(1)) steps.return();
    }
  }
}
