// A job stands for its input and for flags, wherever a command takes an instance.
import type { JobFile } from '../core/job-file.ts';
import { readLocalJob } from '../core/local-job.ts';
import type { Flags } from './flags.ts';

/** Commander makes a switch true if it has a --no flag that was not given. */
const isGiven = (name: string, value: unknown): boolean =>
  value !== undefined && !(value === true && (name === 'refine' || name === 'search'));

/** The flags, with the job's options where none is given. `readOptions` finds those for reading under `job`. */
export function withJobFlags<Given extends Flags>(job: JobFile, file: string, flags: Given): Given {
  const { settings, start, ids, maxCost } = job;
  const own = Object.entries({ ...settings, start, ids, maxCost }).filter(([name]) => !isGiven(name, flags[name]));
  return { ...flags, ...Object.fromEntries(own.filter(([, value]) => value !== undefined)), job, jobPath: file };
}

/** The input that FILE is or names, and the flags that go with it. */
export async function unfoldJob<Given extends Flags>(
  file: string,
  flags: Given,
): Promise<[input: string, flags: Given]> {
  const job = file === '-' ? undefined : await readLocalJob(file);
  return job ? [job.input, withJobFlags(job, file, flags)] : [file, flags];
}
