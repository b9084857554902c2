import { positionsOf } from '../base/arrays.ts';
import { Random, randomKey } from '../base/random.ts';
import { Scheduler } from '../base/scheduler.ts';
import { Statistics, type Stats } from '../base/statistics.ts';
import { finish, type Work } from '../base/work.ts';
import { BoundAscent } from '../bound/ascent.ts';
import { BestCertificate, closesGap } from '../bound/best-certificate.ts';
import type { Bound } from '../certificate/quality.ts';
import { solveInOnePass } from '../exact/one-pass/one-pass.ts';
import { Incumbent, isBetter } from '../model/incumbent.ts';
import { type CoverProblem, isPlain } from '../model/problem.ts';
import { listChosen, markChosen, withoutRemovable } from '../model/prune.ts';
import type { Solution } from '../model/set-system.ts';
import { subsystem, usefulSets } from '../model/subsystem.ts';
import { searchFor } from './searches.ts';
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

/** One independent search, taken a step at a time. Worker 0 also tries the one-pass method and raises the bound. */
export class SearchWorker {
  readonly incumbent: Incumbent;
  readonly bound: BestCertificate;
  /** Whether it has closed the gap, used its budget or has nothing left to try. */
  isOver = false;
  private readonly system: CoverProblem;
  private readonly start: Solution;
  /** Each set's number in the whole, where it searches only some. */
  private readonly sets?: Int32Array;
  private readonly statistics: Statistics;
  private readonly startedAt = Date.now();
  private readonly budget: number;
  private spent = 0;
  private readonly running = this.steps();

  constructor(
    private readonly whole: CoverProblem,
    given: Solution,
    private readonly settings: RefineSettings,
    readonly index: number,
  ) {
    // Most sets of a reduced problem may be empty, and many loops of a search go over all the sets.
    const part = settings.frame?.isReduced ? finish(subsystem(whole, usefulSets(whole))) : undefined;
    const system = part?.system ?? whole;
    const start = part ? { ...given, chosen: Uint8Array.from(part.sets, (set) => given.chosen[set]) } : given;
    this.system = system;
    this.start = start;
    this.sets = part?.sets;
    this.incumbent = new Incumbent(system, start.chosen);
    this.bound = new BestCertificate(system, start);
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
    return closesGap(this.incumbent, proof, this.settings);
  }

  close(): WorkerResult {
    const { whole, sets, bound } = this;
    this.running.return();
    const { dual, multiplier, proof } = bound;
    const found = this.bestChoice();
    const chosen = sets
      ? markChosen(
          whole,
          positionsOf(found).map((set) => sets[set]),
        )
      : found;
    return { chosen, dual, multiplier, proof, stats: this.statistics.stats };
  }

  private bestChoice(): Uint8Array {
    const { system, start, incumbent } = this;
    if (!isBetter(system, incumbent.chosen, start.chosen)) return start.chosen;
    // The other searches repair each choice that they offer, which prunes it too.
    return isPlain(system) ? finish(withoutRemovable(system, listChosen(incumbent.chosen))) : incumbent.chosen;
  }

  private *steps(): Work {
    if (this.budget > 0) yield* this.bound.measure();
    if (this.closesGap()) return;
    const { system, incumbent, bound, statistics, settings, index } = this;
    if (index === 0 && isPlain(system) && (yield* statistics.run('one pass', this.tryOnePass()))) return;
    if (this.budget === 0) return;
    const random = new Random(randomKey(settings.seed, `search/${index}`));
    const passesLeft = (): number => this.workLeft() / system.setElements.length;
    const context = { system, incumbent, random, statistics, worker: index, passesLeft };
    const ascent = new BoundAscent(context, bound, settings);
    const search = searchFor(system, index);
    const ascentShare = (): number => (search.isPriced || index === 0 ? ascent.share() : 0);
    yield* this.share([
      { steps: ascent.steps, share: ascentShare },
      { steps: search.run(context, ascent), share: () => 1 - ascentShare() },
    ]);
    while (!this.closesGap() && ascentShare() > 0 && ascent.deservesOvertime()) yield ascent.steps.next().value ?? 0;
  }

  private *tryOnePass(): Work<boolean> {
    const exact = yield* solveInOnePass(this.system);
    if (!exact) return false;
    this.incumbent.offer(exact.chosen);
    yield* this.bound.offer(exact);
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
