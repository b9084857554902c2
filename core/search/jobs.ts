import { runAlone } from './worker-pool.ts';

/** The refinement's work for worker threads, by name. */
export const refineJobs = { searchWorker: runAlone };
