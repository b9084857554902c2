import { sharedFloats, sharedInts } from '../base/arrays.ts';

/** What the workers of one search tell each other, in shared memory. Each writes only its own entries. */
export interface SharedBounds {
  /** [1] set to 1 when every worker must stop */
  readonly stop: Int32Array;
  /** [workers] the least objective so far */
  readonly objectives: Float64Array;
  /** [workers] the highest bound so far */
  readonly bounds: Float64Array;
}

export const createSharedBounds = (workerCount: number): SharedBounds => ({
  stop: sharedInts(1),
  objectives: sharedFloats(workerCount).fill(Number.POSITIVE_INFINITY),
  bounds: sharedFloats(workerCount),
});

export const isStopped = (shared: SharedBounds): boolean => Atomics.load(shared.stop, 0) === 1;

export function stopWorkers(shared: SharedBounds): void {
  Atomics.store(shared.stop, 0, 1);
}

/** Runs a task with the workers set to stop on abort, and at the latest when the task ends or fails. */
export async function stoppingOnAbort<Result>(
  shared: SharedBounds,
  signal: AbortSignal | undefined,
  task: () => Promise<Result>,
): Promise<Result> {
  const stop = (): void => stopWorkers(shared);
  if (signal?.aborted) stop();
  signal?.addEventListener('abort', stop);
  try {
    return await task();
  } finally {
    stop();
    signal?.removeEventListener('abort', stop);
  }
}
