// The caller's side of `jobs.ts`.
import type { ThreadPool } from '../engine/threads.ts';
import type { MipNews, MipTask } from './jobs.ts';

/** Timers count in 32 bits. */
const LONGEST_WAIT_MS = 2 ** 31 - 1;

/**
 * Runs HiGHS on a worker of the pool that nothing else uses. That starts when it is first needed, and again after it
 * was stopped.
 */
export class HighsThread {
  constructor(
    private readonly pool: ThreadPool,
    private readonly signal?: AbortSignal,
  ) {}

  /** Starts the worker ahead of its first job. It does not load HiGHS yet. */
  prepare(): void {
    this.pool.worker(this.pool.size);
  }

  /** Returns the job's answer, or false if the task's deadline or the signal came first. */
  async run(job: 'minimize' | 'explain', task: MipTask, emit: (news: MipNews) => void): Promise<boolean> {
    const { pool, signal } = this;
    const { deadline = Number.POSITIVE_INFINITY } = task.limits;
    if (signal?.aborted || deadline <= Date.now()) return false;
    let isStopped = false;
    let stop = (): void => {};
    const stopped = new Promise<boolean>((resolve) => {
      stop = () => {
        isStopped = true;
        pool.close();
        resolve(false);
      };
    });
    const timer = setTimeout(stop, Math.min(LONGEST_WAIT_MS, deadline - Date.now()));
    signal?.addEventListener('abort', stop);
    try {
      const hear = (news: MipNews): void => void (isStopped || emit(news));
      return await Promise.race([
        pool.worker(pool.size).call<MipTask, boolean, MipNews>(job, task, { emit: hear }),
        stopped,
      ]);
    } finally {
      clearTimeout(timer);
      signal?.removeEventListener('abort', stop);
    }
  }
}
