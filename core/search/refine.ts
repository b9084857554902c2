import { type Stats, sumStats } from '../base/statistics.ts';
import { type Quality, qualityWith } from '../certificate/quality.ts';
import type { ThreadPool } from '../engine/threads.ts';
import { type CoverProblem, objectiveUnder } from '../model/problem.ts';
import type { Solution } from '../model/set-system.ts';
import { WORKERS } from '../tuning.ts';
import { combineResults } from './combine.ts';
import type { SearchWorker, WorkerResult } from './search-worker.ts';
import { searchFor } from './searches.ts';
import { type RefineSettings, SEARCH_WORKERS, stopTime, workBudget } from './settings.ts';
import { createSharedBounds, stoppingOnAbort } from './shared-bounds.ts';
import { type Assignment, type Companion, WorkerPool } from './worker-pool.ts';

export interface RefineContext {
  readonly pool: ThreadPool;
  readonly signal?: AbortSignal;
  readonly companion?: Companion;
  /** A bound on the objective that the companion has proven. */
  readonly companionBound?: () => number;
  /** Is told whenever the choice or the bound has improved. */
  readonly onProgress?: (quality: Quality) => void;
  /** Is told at the end what each method cost and gained. */
  readonly onStats?: (stats: Stats) => void;
}

/** Returns a function that tells `onProgress` of any improvement. */
function watchProgress(
  { system, shared, settings }: Assignment,
  leader: SearchWorker,
  { onProgress, companionBound }: RefineContext,
): () => void {
  // Worker 0 may yet close a gap with a choice worse than another's, which is then dropped.
  const counted = settings.deadline === undefined && settings.gap > 0 ? 1 : shared.objectives.length;
  let { objective } = leader.incumbent;
  let last: Quality | undefined;
  return () => {
    objective = Math.min(objective, ...shared.objectives.subarray(0, counted));
    const weight = objectiveUnder(system.limit) === 'weight' ? objective : leader.incumbent.weight;
    const bound = Math.max(...shared.bounds, companionBound?.() ?? 0);
    const quality = qualityWith({ objective, weight }, { ...leader.bound.proof, bound }, settings.frame);
    if (bound <= 0 || (quality.weight === last?.weight && quality.gap >= last.gap)) return;
    last = quality;
    onProgress?.(quality);
  };
}

/** With a deadline, a second worker on one thread pays only if it runs another kind of search. */
function workerCount(system: CoverProblem, { deadline }: RefineSettings, pool: ThreadPool): number {
  if (deadline === undefined) return SEARCH_WORKERS;
  return Math.max(pool.size, searchFor(system, 0) === searchFor(system, 1) ? 1 : 2);
}

/** Gives each worker but the first to a thread of its own, or to this one where no other is free or worth starting. */
function startOthers(assignment: Assignment, here: WorkerPool, pool: ThreadPool): Promise<WorkerResult>[] {
  const { system, settings, shared } = assignment;
  const isLong =
    workBudget(system, settings, 1) > WORKERS.threadWork && stopTime(system, settings) > Date.now() + WORKERS.threadMs;
  const others = Array.from({ length: shared.objectives.length - 1 }, (_, index) => index + 1);
  if (isLong && pool.size > 1) {
    return others.map((index) => pool.worker(index - 1).call('searchWorker', { ...assignment, index }));
  }
  for (const index of others.slice(0, SEARCH_WORKERS - 1)) here.add(index);
  return [];
}

async function runWorkers(assignment: Assignment, here: WorkerPool, pool: ThreadPool): Promise<WorkerResult[]> {
  await here.run(WORKERS.headStart);
  const elsewhere = here.mustStop() ? [] : startOthers(assignment, here, pool);
  return (await Promise.all([here.finish(), ...elsewhere])).flat();
}

/**
 * Improves a choice and its certificate. `start` is feasible and has no removable set. The answer is never worse,
 * proves no less, and has no removable set. On abort it is the best so far.
 */
export async function refine(
  system: CoverProblem,
  start: Solution,
  settings: RefineSettings,
  context: RefineContext,
): Promise<Solution> {
  const { pool, signal } = context;
  const shared = createSharedBounds(workerCount(system, settings, pool));
  const assignment = { system, start, settings, shared };
  const here = new WorkerPool(assignment, context.companion);
  const report = watchProgress(assignment, here.add(0), context);
  let timer: NodeJS.Timeout | undefined;
  // An error in the caller's `onProgress` must reject this call, not escape from a timer.
  const reporting = new Promise<never>((_, reject) => {
    timer = setInterval(() => Promise.resolve().then(report).catch(reject), WORKERS.eventLoopMs);
  });
  try {
    const results = await stoppingOnAbort(shared, signal, () =>
      Promise.race([runWorkers(assignment, here, pool), reporting]),
    );
    report();
    context.onStats?.(sumStats(results.map(({ stats }) => stats)));
    return combineResults(system, results, settings);
  } finally {
    clearInterval(timer);
  }
}
