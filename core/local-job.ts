// A job on this machine, whose paths start from its own folder.
import { stat } from 'node:fs/promises';
import { dirname, isAbsolute, join } from 'node:path';
import { InputError } from './base/errors.ts';
import { fileAt } from './formats/input/disk.ts';
import { type JobFile, jobWithPaths, readJobFile } from './job-file.ts';

/** Undefined if there is no job at the path. */
export async function readLocalJob(file: string): Promise<JobFile | undefined> {
  const stats = await stat(file).catch(() => undefined);
  // A file that cannot be read is the reader's to report.
  const job = stats?.isFile() ? await readJobFile(fileAt(file, stats.size)).catch(unlessUnplaced) : undefined;
  return (
    job &&
    jobWithPaths(job, (path) => {
      if (!path.startsWith('s3://')) return isAbsolute(path) ? path : join(dirname(file), path);
      throw new InputError(`found ${path}, expected a path on this machine: cloud submit runs such a job`, { file });
    })
  );
}

function unlessUnplaced(error: unknown): undefined {
  if (error instanceof InputError && error.file === undefined) return undefined;
  throw error;
}
