// A solve's dealings with the queue.
import type { SolveSettings } from '../../core/options.ts';
import type { Account } from '../environment.ts';
import type { Job } from '../run/state.ts';
import type { Store } from '../store/store.ts';
import { writeProgress } from '../upload/progress.ts';
import { askForTurn } from './queue.ts';

/** Lesser solves skip the queue: they leave their one Lambda soon, and a thousand at once would fight over it. */
const LONG = { bytes: 2 ** 23, seconds: 30 };

export const mayRunLong = (storedBytes: number, { timeLimit = 0 }: SolveSettings): boolean =>
  storedBytes > LONG.bytes || timeLimit > LONG.seconds;

/** Returns the seconds to wait before asking again, or undefined if the job may run that many Lambdas now. */
export async function pauseBefore(
  store: Store,
  account: Account,
  job: Job,
  lambdas: number,
): Promise<number | undefined> {
  const pause = await askForTurn(store, account, { execution: job.execution, lambdas });
  if (pause !== undefined) await writeProgress(store, job, { phase: 'queued' });
  return pause;
}
