// Shares the work between a model's bound and its search, until the gap closes or the effort is spent.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { positionsOf } from '../base/arrays.ts';
import { Random, randomKey } from '../base/random.ts';
import { Scheduler } from '../base/scheduler.ts';
import type { Work } from '../base/work.ts';
import { type RefineSettings, SEARCH_WORKERS, workBudget } from '../search/settings.ts';
import { MODEL_BOUND, MODELS, WORKERS } from '../tuning.ts';
import type { Best } from './best.ts';
import type { ModelSearchContext } from './context.ts';
import { searchDemands } from './demand-search.ts';
import { tryAll } from './exhaustive.ts';
import { ModelRelaxation } from './relaxation.ts';
import { searchValue } from './value-search.ts';

/** A prover that takes turns with the bound and the search, on a budget of its own. */
export interface Companion {
  readonly isWorking: boolean;
  readonly windUpMs: number;
  readonly quality: { readonly gap: number };
  steps(): Work;
}

export interface RefineHooks {
  readonly signal?: AbortSignal;
  readonly companion?: Companion;
  /** Called now and then. */
  readonly onTurn?: () => void;
}

type Task = 'bound' | 'search' | 'exhaustive' | 'proof';

class Run {
  private readonly startedAt = Date.now();
  private readonly budget: number;
  private readonly relaxation: ModelRelaxation;
  private readonly tasks = new Map<Task, Work>();
  private readonly scheduler: Scheduler<Task>;
  private spent = 0;
  /** Whether every choice has been tried. */
  private isExhausted = false;

  constructor(
    private readonly best: Best,
    private readonly settings: RefineSettings,
    private readonly companion?: Companion,
  ) {
    const { model, system } = best.problem;
    const { setStart } = system;
    const sets = positionsOf(new Uint8Array(system.setCount).map((_, set) => +(setStart[set] < setStart[set + 1])));
    this.budget = Math.max(MODELS.leastWork, SEARCH_WORKERS * workBudget(system, settings));
    this.relaxation = new ModelRelaxation(best);
    const context: ModelSearchContext = {
      best,
      relaxation: this.relaxation,
      random: new Random(randomKey(settings.seed, 'models')),
      workLeft: () => (1 - this.boundShare()) * this.workLeft(),
    };
    this.tasks.set('bound', this.relaxation.raise());
    this.tasks.set('search', model === 'demand' ? searchDemands(context) : searchValue(context));
    if (sets.length <= MODELS.exhaustiveSets) this.tasks.set('exhaustive', tryAll(best, sets));
    if (companion) this.tasks.set('proof', companion.steps());
    this.scheduler = new Scheduler([...this.tasks.keys()], (task) => this.shareOf(task));
  }

  /** Does a slice of work. Returns whether there is more to do. */
  step(): boolean {
    const task = this.best.quality.gap > this.settings.gap && this.scheduler.next();
    if (!task) return false;
    const steps = this.tasks.get(task) as Work;
    let work = 0;
    while (work < MODELS.turnWork) {
      const step = steps.next();
      this.isExhausted ||= step.done === true;
      work += step.done ? MODELS.turnWork : 1 + step.value;
    }
    if (task !== 'proof') this.spent += work;
    this.scheduler.charge(work);
    return true;
  }

  /** Under a deadline this is an estimate, from the pace so far. */
  private workLeft(): number {
    const { deadline } = this.settings;
    if (deadline === undefined) return this.budget - this.spent;
    const now = Date.now();
    return ((deadline - now - (this.companion?.windUpMs ?? 0)) * (this.spent + 1)) / (now - this.startedAt + 1);
  }

  /** The search needs prices, so at first the bound has all the work. */
  private boundShare(): number {
    const { iterations, isStalled } = this.relaxation;
    if (isStalled) return MODEL_BOUND.idleShare;
    const isEarly =
      iterations < MODEL_BOUND.usableIterations && this.spent < MODEL_BOUND.headShare * (this.spent + this.workLeft());
    return isEarly || iterations === 0 ? 1 : MODEL_BOUND.share;
  }

  private shareOf(task: Task): number {
    const { companion, relaxation, settings } = this;
    const isSpent = this.workLeft() <= 0;
    const isProven = companion !== undefined && companion.quality.gap <= settings.gap;
    if (task === 'proof') {
      const isDue = isSpent ? settings.deadline === undefined : this.isExhausted || this.boundShare() < 1;
      return isDue && !isProven && companion?.isWorking ? MODELS.proofShare : 0;
    }
    if (isSpent) return 0;
    // With no better choice to find, the certificate is still worth raising for a while.
    if (isProven)
      return +(task === 'bound' && !relaxation.isStalled && relaxation.iterations < MODEL_BOUND.lastIterations);
    if (this.isExhausted) return +(task === 'bound' && relaxation.iterations < MODEL_BOUND.lastIterations);
    if (task === 'exhaustive') return MODELS.exhaustiveShare;
    return task === 'bound' ? this.boundShare() : 1 - this.boundShare();
  }
}

/** Improves `best` in place, on this thread. On abort it is the best so far. */
export async function refineModel(best: Best, settings: RefineSettings, hooks: RefineHooks): Promise<void> {
  const run = new Run(best, settings, hooks.companion);
  let turnAt = Date.now();
  while (!hooks.signal?.aborted && run.step()) {
    if (Date.now() < turnAt + WORKERS.eventLoopMs) continue;
    hooks.onTurn?.();
    await nextTurn();
    turnAt = Date.now();
  }
}
