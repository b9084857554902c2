// The entry point of every worker thread.
import { hostJobs } from './engine/host.ts';
import { serveJobs } from './engine/threads.ts';
import { transposeJobs } from './engine/transpose.ts';
import { formatJobs } from './formats/jobs.ts';
import { pipelineProgram } from './run/planner.ts';
import { refineJobs } from './search/jobs.ts';
import { solveJob } from './solve-job.ts';

const readers = {
  labels: async (brief: never) => (await import('./formats/split-labelled/threads.ts')).hostLabels(brief),
};

serveJobs({
  ...hostJobs(pipelineProgram.steps, readers),
  ...formatJobs,
  ...transposeJobs,
  ...refineJobs,
  solve: solveJob,
  minimize: async (task: never, context) => (await import('./highs/jobs.ts')).minimize(task, context),
  explain: async (task: never, context) => (await import('./highs/jobs.ts')).explain(task, context),
});
