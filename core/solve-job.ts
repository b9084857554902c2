// A whole solve as a job for another thread, so that the caller's event loop stays free.
import type { JobContext } from './engine/threads.ts';
import type { Instance } from './model/instance.ts';
import type { SolveSettings } from './options.ts';
import { type Outcome, type SolveHooks, solveInstance } from './solve.ts';
import type { Progress } from './steps/progress.ts';

export interface SolveTask {
  readonly instance: Instance;
  readonly settings: SolveSettings;
  /** Epoch milliseconds, from which the time limit counts. */
  readonly startedAt: number;
  readonly start?: SolveHooks['start'];
}

export function solveJob(
  { instance, settings, startedAt, start }: SolveTask,
  context: JobContext<Progress>,
): Promise<Outcome> {
  return solveInstance(instance, settings, { startedAt, start, signal: context.signal, onProgress: context.emit });
}
