import { sharedFloats, sharedInts } from '../base/arrays.ts';

/** What the lanes of one refinement tell each other, in shared memory. Each lane writes only its own entries. */
export interface SharedBounds {
  /** [1] set to 1 when every lane must stop */
  readonly stop: Int32Array;
  /** [lanes] the lightest cover so far */
  readonly weights: Float64Array;
  /** [lanes] the highest bound so far, less its rounding error */
  readonly bounds: Float64Array;
}

export const createBoard = (laneCount: number): SharedBounds => ({
  stop: sharedInts(1),
  weights: sharedFloats(laneCount).fill(Number.POSITIVE_INFINITY),
  bounds: sharedFloats(laneCount),
});

export const isStopped = (board: SharedBounds): boolean => Atomics.load(board.stop, 0) === 1;

export function stopLanes(board: SharedBounds): void {
  Atomics.store(board.stop, 0, 1);
}

/** Runs a task with the board's lanes set to stop on abort, and at the latest when the task ends or fails. */
export async function stoppingOnAbort<Result>(
  board: SharedBounds,
  signal: AbortSignal | undefined,
  task: () => Promise<Result>,
): Promise<Result> {
  const stop = (): void => stopLanes(board);
  if (signal?.aborted) stop();
  signal?.addEventListener('abort', stop);
  try {
    return await task();
  } finally {
    stop();
    signal?.removeEventListener('abort', stop);
  }
}
