import { type Stats, sumStats } from '../base/statistics.ts';
import { provenBound } from '../certificate/tally.ts';
import type { ThreadPool } from '../engine/threads.ts';
import type { SetSystem, Solution } from '../model/set-system.ts';
import { WORKERS } from '../tuning.ts';
import { combineResults } from './combine.ts';
import { isPriced, type SearchWorker, type WorkerResult } from './search-worker.ts';
import { type RefineSettings, SEARCH_WORKERS, stopTime, workBudget } from './settings.ts';
import { createSharedBounds, stoppingOnAbort } from './shared-bounds.ts';
import { type Assignment, type Companion, WorkerPool } from './worker-pool.ts';

/** Where refinement stands. Neither figure includes `baseWeight`. */
export interface RefineProgress {
  /** How many times the weight or the bound has improved. */
  readonly round: number;
  readonly weight: number;
  readonly lowerBound: number;
}

export interface RefineContext {
  readonly pool: ThreadPool;
  readonly signal?: AbortSignal;
  readonly companion?: Companion;
  readonly onProgress?: (progress: RefineProgress) => void;
  /** Is told at the end what each method cost and gained. */
  readonly onStats?: (stats: Stats) => void;
}

/** Returns a function that tells `onProgress` of any improvement. */
function watchProgress(
  { shared, settings }: Assignment,
  leader: SearchWorker,
  { onProgress }: RefineContext,
): () => void {
  // Worker 0 may yet close a gap with a cover heavier than another's, which is then dropped.
  const counted = settings.deadline === undefined && settings.gap > 0 ? 1 : shared.weights.length;
  let last: RefineProgress = { round: 0, weight: leader.incumbent.weight, lowerBound: 0 };
  return () => {
    const weight = Math.min(last.weight, ...shared.weights.subarray(0, counted));
    const proven = provenBound({ ...leader.bound.proof, bound: Math.max(...shared.bounds) });
    const lowerBound = Math.min(weight, proven);
    if (weight === last.weight && lowerBound <= last.lowerBound) return;
    last = { round: last.round + 1, weight, lowerBound };
    onProgress?.(last);
  };
}

/** Gives each worker but the first to a thread of its own, or to this one where no other is free or worth starting. */
function startOthers(assignment: Assignment, here: WorkerPool, pool: ThreadPool): Promise<WorkerResult>[] {
  const { system, settings, shared } = assignment;
  const isLong =
    workBudget(system, settings, 1) > WORKERS.threadWork && stopTime(system, settings) > Date.now() + WORKERS.threadMs;
  const others = Array.from({ length: shared.weights.length - 1 }, (_, index) => index + 1);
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
 * Improves a cover and its certificate. `start` has no removable set, and every element lies in some set. The answer
 * is never heavier, proves no less, and has no removable set. On abort it is the best so far.
 */
export async function refine(
  system: SetSystem,
  start: Solution,
  settings: RefineSettings,
  context: RefineContext,
): Promise<Solution> {
  const { pool, signal } = context;
  // With a deadline, a second worker on one thread pays only if it runs another kind of search.
  const kinds = isPriced(system, 0) === isPriced(system, 1) ? 1 : 2;
  const shared = createSharedBounds(settings.deadline === undefined ? SEARCH_WORKERS : Math.max(kinds, pool.size));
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
