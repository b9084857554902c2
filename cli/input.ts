import { availableParallelism } from 'node:os';
import type { Note } from '../core/base/notes.ts';
import { ThreadPool } from '../core/engine/threads.ts';
import { FILE_OPTIONS, type ReadOptions } from '../core/formats/options.ts';
import { readInstance } from '../core/formats/read.ts';
import type { JobFile } from '../core/job-file.ts';
import type { Instance } from '../core/model/instance.ts';
import { tuneCompilerFor } from './compiler.ts';
import { type Flags, solveSettings } from './flags.ts';
import { ProgressDisplay } from './progress.ts';

/** The flags that several commands have. */
export interface CommonFlags extends Flags {
  readonly out?: string;
  readonly json?: boolean;
  readonly quiet?: boolean;
  readonly weights?: string;
  /** Where FILE was a job: that, and its path. */
  readonly job?: JobFile;
  readonly jobPath?: string;
  /** What was noticed about the flags themselves. */
  readonly notes?: readonly Note[];
}

export interface Workplace {
  readonly pool: ThreadPool;
  readonly display: ProgressDisplay;
}

export const inputName = (file: string): string => (file === '-' ? 'standard input' : file);

/** The files that a command reads, and so must not write. */
export const inputPaths = (file: string, flags: CommonFlags): string[] =>
  [
    file,
    flags.jobPath,
    ...FILE_OPTIONS.map((option) => flags[option] ?? flags.job?.read[option]),
    /^@(.*)/s.exec(String(flags.demand))?.[1],
  ].filter((path) => typeof path === 'string');

/** Reads a command's FILE and works on it, with one pool of threads and one progress line for both. */
export async function withInstance<Result>(
  file: string,
  options: ReadOptions,
  flags: CommonFlags,
  work: (instance: Instance, workplace: Workplace) => Result | Promise<Result>,
): Promise<Result> {
  const pool = new ThreadPool(solveSettings(flags).threads ?? availableParallelism());
  const display = new ProgressDisplay(flags.quiet);
  try {
    if (file === '-' && process.stdin.isTTY) display.note('Reading from the keyboard: end with Ctrl-D.');
    else display.show({ phase: 'reading' });
    const instance = await readInstance(file === '-' ? process.stdin : file, {
      ...options,
      name: inputName(file),
      notes: flags.notes,
      pool,
      onRead: (read) => display.show({ phase: 'reading', read }),
    });
    await tuneCompilerFor(instance.pairCount);
    return await work(instance, { pool, display });
  } finally {
    display.stop();
    pool.close();
  }
}
