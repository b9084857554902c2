import { provenBound } from '../certificate/tally.ts';
import type { ThreadPool } from '../engine/threads.ts';
import type { SetSystem, Solution } from '../model/set-system.ts';
import type { Scored } from './incumbent.ts';
import { combineLanes, LANES } from './lanes.ts';
import type { SearchWorker } from './search-worker.ts';
import { type RefineSettings, stopTime, workBudget } from './settings.ts';
import { createBoard, stoppingOnAbort } from './shared-bounds.ts';
import { type Assignment, WorkerPool } from './worker-pool.ts';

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
  readonly onProgress?: (progress: RefineProgress) => void;
}

/** Lane 0 does this much alone: what it settles by then never pays for a worker. */
const HEAD_START = 2e6;
/** Starting a worker takes about as long as this much work, or this many milliseconds. */
const WORKER_WORK = 1e7;
const WORKER_MS = 200;
const PROGRESS_MS = 20;

/** Returns a function that tells `onProgress` of any improvement on the board. */
function watchBoard({ board, settings }: Assignment, leader: SearchWorker, { onProgress }: RefineContext): () => void {
  // Lane 0 may yet close a gap with a cover heavier than another lane's, which is then dropped.
  const counted = settings.deadline === undefined && settings.gap > 0 ? 1 : board.weights.length;
  let last: RefineProgress = { round: 0, weight: leader.weight, lowerBound: 0 };
  return () => {
    const weight = Math.min(last.weight, ...board.weights.subarray(0, counted));
    const proven = provenBound({ ...leader.best.proof, bound: Math.max(...board.bounds), roundingError: 0 });
    const lowerBound = Math.min(weight, proven);
    if (weight === last.weight && lowerBound <= last.lowerBound) return;
    last = { round: last.round + 1, weight, lowerBound };
    onProgress?.(last);
  };
}

/** Gives each lane but the first to a worker, or to this thread's crew where no worker is free or worth starting. */
function startOtherLanes(assignment: Assignment, crew: WorkerPool, pool: ThreadPool): Promise<Scored>[] {
  const { system, settings, board } = assignment;
  const isLong = workBudget(system, settings) > WORKER_WORK && stopTime(system, settings) > Date.now() + WORKER_MS;
  const others = Array.from({ length: board.weights.length - 1 }, (_, index) => index + 1);
  if (isLong && pool.size > 1) {
    return others.map((lane) => pool.worker(lane - 1).call('refineLane', { ...assignment, lane }));
  }
  for (const lane of others.slice(0, LANES - 1)) crew.add(lane);
  return [];
}

async function runLanes(assignment: Assignment, crew: WorkerPool, pool: ThreadPool): Promise<Scored[]> {
  await crew.run(HEAD_START);
  const elsewhere = crew.mustStop() ? [] : startOtherLanes(assignment, crew, pool);
  const [here, ...there] = await Promise.all([crew.run().then(() => crew.close()), ...elsewhere]);
  return [...here, ...there];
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
  const board = createBoard(settings.deadline === undefined ? LANES : Math.max(LANES, pool.size));
  const assignment = { system, start, settings, board };
  const crew = new WorkerPool(assignment);
  const report = watchBoard(assignment, crew.add(0), context);
  let timer: NodeJS.Timeout | undefined;
  // An error in the caller's `onProgress` must reject this call, not escape from a timer.
  const reporting = new Promise<never>((_, reject) => {
    timer = setInterval(() => Promise.resolve().then(report).catch(reject), PROGRESS_MS);
  });
  try {
    const lanes = await stoppingOnAbort(board, signal, () =>
      Promise.race([runLanes(assignment, crew, pool), reporting]),
    );
    report();
    return combineLanes(system, lanes, settings);
  } finally {
    clearInterval(timer);
  }
}
