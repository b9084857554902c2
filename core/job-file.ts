// A job: a JSON file that names an input, its second tables and the options to solve it with. docs/formats.md has its
// keys. What its paths mean is the business of whoever reads it: the command line, the library or the cloud.
import * as z from 'zod/mini';
import { badOption, InputError } from './base/errors.ts';
import { inFile } from './formats/faults.ts';
import { allBytes, chunksOf } from './formats/input/chunks.ts';
import { decodeText, withBytes } from './formats/input/open.ts';
import { bytesAt, type StoredFile } from './formats/input/stored.ts';
import { FILE_OPTIONS, OPTION_NAMES, parseReadOptions, type ReadOptions, withDemandFile } from './formats/options.ts';
import { cloudOptionsSchema, parseOptions, type SolveSettings, solveOptionsSchema } from './options.ts';
import { type TableFormat, tablesSchema } from './result/tables/names.ts';

export const JOB_VERSION = 1;

/** The key that marks a job must lie within this many first bytes. */
const MARKED_BYTES = 2 ** 16;
const MAX_JOB_BYTES = 2 ** 24;

export interface JobFile {
  readonly input: string;
  /** Its second files are paths. */
  readonly read: ReadOptions;
  /** Only those that it gives. */
  readonly settings: Partial<SolveSettings>;
  readonly start?: string;
  readonly tables?: readonly TableFormat[];
  readonly ids?: boolean;
  readonly maxCost?: number;
}

const path = z.string({ error: 'a path' }).check(z.minLength(1, { error: 'a path' }));
const yesOrNo = z.optional(z.boolean({ error: 'true or false' }));

const ownSchema = z.extend(cloudOptionsSchema, {
  sncCoverJob: z.literal(JOB_VERSION, { error: `${JOB_VERSION}, the version that this release reads` }),
  input: path,
  start: z.optional(path),
  tables: z.optional(tablesSchema),
  ids: yesOrNo,
  noRefine: yesOrNo,
  noSearch: yesOrNo,
});

const READ_KEYS: readonly string[] = OPTION_NAMES.filter((name) => name !== 'name');
const SOLVE_KEYS = Object.keys(solveOptionsSchema.shape);

function parseJob(fields: Readonly<Record<string, unknown>>): JobFile {
  const pick = (isWanted: (key: string) => boolean): Record<string, unknown> =>
    Object.fromEntries(Object.entries(fields).filter(([key]) => isWanted(key)));
  const own = pick((key) => !READ_KEYS.includes(key) && !SOLVE_KEYS.includes(key));
  const { sncCoverJob: _, noRefine, noSearch, ...job } = parseOptions(ownSchema, own);
  const solving = {
    ...pick((key) => SOLVE_KEYS.includes(key)),
    ...(noRefine && { refine: false }),
    ...(noSearch && { search: false }),
  };
  parseOptions(solveOptionsSchema, solving);
  const read = parseReadOptions(withDemandFile(pick((key) => READ_KEYS.includes(key))));
  const odd = FILE_OPTIONS.find((name) => name !== 'schema' && typeof (read[name] ?? '') !== 'string');
  if (odd) throw badOption(`${odd}: expected a path`);
  return { ...job, read, settings: solving };
}

/** The options of a job, for use with any input. So none may name a file. */
export function parseJobOptions(fields: object): Omit<JobFile, 'input'> {
  const { input: _, ...options } = parseJob({ ...fields, sncCoverJob: JOB_VERSION, input: '-' });
  const named = ['input', 'start'].find((key) => key in fields) ?? FILE_OPTIONS.find((key) => options.read[key]);
  if (named) throw badOption(`${named}: only a job can name a file`);
  return options;
}

/** Undefined if the file is no job. */
export async function readJobFile(file: StoredFile): Promise<JobFile | undefined> {
  const head = await bytesAt(file, 0, Math.min(file.size, MARKED_BYTES));
  // Without its zeros, UTF-16 shows its ASCII.
  if (!/^[^\w{["]*\{.*"sncCoverJob"\s*:/s.test(head.toString('latin1').replaceAll('\0', ''))) return undefined;
  return inFile(file.name, async () => {
    const whole = file.size > head.length ? await allBytes(chunksOf(file), MAX_JOB_BYTES, 'a job') : head;
    const text = await withBytes(whole, undefined, async (bytes) =>
      allBytes(await decodeText(bytes), Infinity, 'a job'),
    );
    try {
      return parseJob(JSON.parse(text.toString()));
    } catch (error) {
      throw error instanceof SyntaxError ? new InputError(`not valid JSON: ${error.message}`) : error;
    }
  });
}

/** The options, with each second file's path replaced. */
export function withPaths<Changed>(options: ReadOptions, change: (path: string) => Changed): ReadOptions {
  const changed: Record<string, unknown> = { ...options };
  for (const option of FILE_OPTIONS) {
    const given = options[option];
    if (typeof given === 'string') changed[option] = change(given);
  }
  return changed;
}

/** The job, with each of its paths replaced. */
export const jobWithPaths = (job: JobFile, change: (path: string) => string): JobFile => ({
  ...job,
  input: change(job.input),
  read: withPaths(job.read, change),
  start: job.start === undefined ? undefined : change(job.start),
});

/** Options that are given beside a job replace its own. A share replaces a budget too, and a demand a table of them. */
export function overriding(job: ReadOptions, given: ReadOptions): ReadOptions {
  const rivals = [
    ['cover', 'budget'],
    ['demand', 'demandFile', 'target'],
    ['within', 'atLeast'],
  ] as const;
  const replaced: string[] = rivals.filter((names) => names.some((name) => given[name] !== undefined)).flat();
  return { ...Object.fromEntries(Object.entries(job).filter(([name]) => !replaced.includes(name))), ...given };
}

export function jobText({ input, read, settings, ...others }: JobFile): string {
  return `${JSON.stringify({ sncCoverJob: JOB_VERSION, input, ...read, ...settings, ...others }, null, 2)}\n`;
}
