import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Incumbent } from '../model/incumbent.ts';
import type { CoverProblem } from '../model/problem.ts';
import type { Solution } from '../model/set-system.ts';
import { WORKERS } from '../tuning.ts';
import { SearchWorker, type WorkerResult } from './search-worker.ts';
import { type RefineSettings, stopTime } from './settings.ts';
import { createSharedBounds, isStopped, type SharedBounds, stoppingOnAbort, stopWorkers } from './shared-bounds.ts';

/** What every worker of one search is given. Plain data. */
export interface Assignment {
  readonly system: CoverProblem;
  readonly start: Solution;
  readonly settings: RefineSettings;
  readonly shared: SharedBounds;
}

/**
 * Work that shares the search's thread, such as a proof. It is called between turns with that thread's best choice, to
 * which it may offer its own, and with the best objective and bound of all workers. It returns whether to end the search.
 */
export type Companion = (best: { incumbent: Incumbent; objective: number; bound: number }) => boolean;

/** The search workers that take turns on one thread. */
export class WorkerPool {
  private readonly workers: SearchWorker[] = [];
  private readonly stopAt: number;
  private yieldAt = Date.now() + WORKERS.eventLoopMs;

  constructor(
    private readonly assignment: Assignment,
    private readonly companion?: Companion,
  ) {
    this.stopAt = stopTime(assignment.system, assignment.settings);
  }

  add(index: number): SearchWorker {
    const { system, start, settings } = this.assignment;
    const worker = new SearchWorker(system, start, settings, index);
    this.workers.push(worker);
    return worker;
  }

  /** Runs until the workers are over or stopped, or have done `work` between them. */
  async run(work = Number.POSITIVE_INFINITY): Promise<void> {
    let done = 0;
    while (done < work && !this.mustStop() && this.workers.some((worker) => !worker.isOver)) {
      for (const worker of this.workers) done += await this.runTurn(worker);
    }
  }

  /** Runs to the end. */
  async finish(): Promise<WorkerResult[]> {
    await this.run();
    return this.workers.map((worker) => worker.close());
  }

  mustStop(): boolean {
    return isStopped(this.assignment.shared) || Date.now() >= this.stopAt;
  }

  private async runTurn(worker: SearchWorker): Promise<number> {
    let work = 0;
    while (work < WORKERS.turnWork && !worker.isOver && !this.mustStop()) {
      work += worker.step();
      if (Date.now() < this.yieldAt) continue;
      this.post(worker);
      this.callCompanion();
      await nextTurn();
      this.yieldAt = Date.now() + WORKERS.eventLoopMs;
    }
    this.post(worker);
    return work;
  }

  private callCompanion(): void {
    const { shared } = this.assignment;
    const { incumbent } = this.workers.reduce((best, other) =>
      other.incumbent.objective < best.incumbent.objective ? other : best,
    );
    const best = { incumbent, objective: Math.min(...shared.objectives), bound: Math.max(...shared.bounds) };
    if (this.companion?.(best)) stopWorkers(shared);
  }

  private post(worker: SearchWorker): void {
    const { shared } = this.assignment;
    shared.objectives[worker.index] = worker.incumbent.objective;
    shared.bounds[worker.index] = worker.bound.proof.bound;
    if (this.endsAll(worker)) stopWorkers(shared);
  }

  /** Without a deadline only worker 0 may end the others, and then its answer alone counts: no race decides anything. */
  private endsAll(worker: SearchWorker): boolean {
    const { shared, settings } = this.assignment;
    const leaderIsOver = worker.index === 0 && worker.isOver;
    if (settings.deadline === undefined) return leaderIsOver && worker.closesGap();
    return leaderIsOver || worker.closesGap({ ...worker.bound.proof, bound: Math.max(...shared.bounds) });
  }
}

/** Runs one worker on this thread, to its end. */
export async function runAlone({
  index,
  ...assignment
}: Assignment & { readonly index: number }): Promise<WorkerResult> {
  const pool = new WorkerPool(assignment);
  pool.add(index);
  return (await pool.finish())[0];
}

/** Runs one worker with no other beside it, as a Lambda does. On abort it returns the best so far. */
export async function runWorker(
  system: CoverProblem,
  start: Solution,
  settings: RefineSettings,
  index: number,
  signal?: AbortSignal,
): Promise<Solution> {
  const shared = createSharedBounds(index + 1);
  const { chosen, dual, multiplier } = await stoppingOnAbort(shared, signal, () =>
    runAlone({ system, start, settings, shared, index }),
  );
  return { chosen, dual, multiplier };
}
