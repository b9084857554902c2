import type { Instance } from '../core/model/instance.ts';
import type { Solution } from '../core/model/set-system.ts';
import type { SolveSettings } from '../core/options.ts';
import type { ResultSummary } from '../core/result/summary.ts';
import { solveInstance } from '../core/solve.ts';
import type { Progress } from '../core/steps/progress.ts';

/** One solve, as plain data that can cross to another thread. */
export interface Task {
  readonly instance: Instance;
  readonly settings: SolveSettings;
  /** Epoch milliseconds, from which the time limit counts. */
  readonly startedAt: number;
}

export interface Hooks {
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
}

export interface Answer extends Solution {
  readonly summary: ResultSummary;
}

/** Solves on this thread. */
export async function run({ instance, settings, startedAt }: Task, hooks: Hooks): Promise<Answer> {
  const { summary, chosen, dual } = await solveInstance(instance, settings, { ...hooks, startedAt });
  return { summary, chosen, dual };
}
