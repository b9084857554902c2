// What is to be uploaded for one FILE: that file with metadata, or else a job and the local files that it names.
import { accessSync, constants, existsSync, statSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { badOption, InputError } from '../../core/base/errors.ts';
import { asStored, fileAt } from '../../core/formats/input/disk.ts';
import { isFolder } from '../../core/formats/input/stored.ts';
import { holdsParts } from '../../core/formats/tables/parts.ts';
import { type JobFile, jobText, jobWithPaths, readJobFile } from '../../core/job-file.ts';
import { START_FILES } from '../../core/result/earlier.ts';
import { digest, MAX_KEY_BYTES, PREFIX } from '../../functions/keys.ts';
import { withJobFlags } from '../job.ts';
import type { CloudFlags } from './flags.ts';
import { jobOf, metadataOf } from './metadata.ts';

export const STANDARD_INPUT = '-';

export interface Submission {
  readonly key: string;
  /** The path of the file to upload there, or else the job's text. */
  readonly content: { readonly path: string } | { readonly text: string };
  readonly metadata: Readonly<Record<string, string>>;
  /** The local files that must be there first, by their keys. */
  readonly data: ReadonlyMap<string, string>;
}

/** A path that is not on this machine may be one in the bucket. `local` is where it would be here. */
export const isInCloud = (path: string, local = path): boolean =>
  path.startsWith('s3://') ||
  ([PREFIX.data, PREFIX.results].some((prefix) => path.startsWith(prefix)) && !existsSync(local));

/** FILE with the flags as one job. The paths of a job in FILE start from its folder, unless they are the bucket's. */
export async function askedOf(file: string, flags: CloudFlags): Promise<JobFile & { readonly wasJob: boolean }> {
  const stats = file === STANDARD_INPUT ? undefined : statSync(file);
  const own = stats?.isFile() ? await readJobFile(fileAt(file, stats.size)) : undefined;
  if (!own) return { ...(await jobOf(file, flags)), wasJob: false };
  const job = jobWithPaths(own, (path) => {
    const local = isAbsolute(path) ? path : join(dirname(file), path);
    return isInCloud(path, local) ? path : resolve(local);
  });
  return { ...(await jobOf(job.input, withJobFlags(job, file, flags))), wasJob: true };
}

function keyOf(file: string, flags: CloudFlags): string {
  const name = flags.name ?? (file === STANDARD_INPUT ? 'stdin' : basename(resolve(file)));
  const key = (flags.batch ? PREFIX.batch : PREFIX.instances) + name;
  if (name.split('/').some((part) => ['', '.', '..'].includes(part)) || Buffer.byteLength(key) > MAX_KEY_BYTES) {
    throw badOption(`--name: found ${JSON.stringify(name)}, expected a file's name or path of at most 1,000 bytes`);
  }
  return key;
}

const isLocalFolder = (path: string): boolean =>
  path !== STANDARD_INPUT && !isInCloud(path) && statSync(path).isDirectory();

export async function checkInput({ input, read }: JobFile): Promise<void> {
  const stored = isLocalFolder(input) ? await asStored(input) : undefined;
  if (!isFolder(stored) || (await holdsParts(stored, read))) return;
  const asOne = `If each file in it is a set, submit what \`snc-cover convert ${input} --to json --out FILE\` writes`;
  const asMany = `If each is an instance, submit ${join(input, '*')}`;
  throw new InputError(`found a folder that is not the parts of one table. ${asOne}. ${asMany}`, { file: input });
}

/** The files under a path, by their ids. A file's own is empty. */
async function filesAt(path: string, isStart: boolean): Promise<[id: string, path: string][]> {
  if (!isLocalFolder(path)) return [['', path]];
  const stored = isStart ? undefined : await asStored(path);
  const ids = isFolder(stored)
    ? stored.files.map(({ id }) => id)
    : START_FILES.filter((id) => existsSync(join(path, id)));
  return ids.map((id) => [id, join(path, id)]);
}

/** The deepest folder that holds all the paths. */
function commonFolder(paths: readonly string[]): string {
  let folder = dirname(paths[0] ?? sep);
  while (dirname(folder) !== folder && paths.some((path) => !path.startsWith(folder + sep))) folder = dirname(folder);
  return folder;
}

/** The local files keep their places relative to each other, so that the result verifies against them with no flag. */
async function withDataUnder(prefix: string, job: JobFile): Promise<Pick<Submission, 'content' | 'data'>> {
  const local = new Set<string>();
  jobWithPaths(job, (path) => (isInCloud(path) ? path : local.add(path) && path));
  const placeOf = (path: string): string => resolve(path === STANDARD_INPUT ? 'stdin' : path);
  const root = commonFolder([...local].map(placeOf));
  const keyOfPath = (path: string): string =>
    `${prefix}${relative(root, placeOf(path)).split(sep).join('/')}${isLocalFolder(path) ? '/' : ''}`;
  const data = new Map<string, string>();
  for (const path of local)
    for (const [id, file] of await filesAt(path, path === job.start)) data.set(keyOfPath(path) + id, file);
  return { content: { text: jobText(jobWithPaths(job, (path) => (local.has(path) ? keyOfPath(path) : path))) }, data };
}

/**
 * Each submission's data has a folder of its own, named after `token`, so that it disturbs no run of an earlier one.
 */
export async function submissionOf(file: string, flags: CloudFlags, token: string): Promise<Submission> {
  const { wasJob, ...job } = await askedOf(file, flags);
  const key = keyOf(file, flags);
  await checkInput(job);
  const metadata = wasJob || isLocalFolder(file) ? undefined : metadataOf(job);
  const submission = metadata
    ? { key, metadata, content: { path: file }, data: new Map() }
    : { key, metadata: {}, ...(await withDataUnder(`${PREFIX.data}submitted/${digest(token + key)}/`, job)) };
  for (const path of [file, ...submission.data.values()]) if (path !== STANDARD_INPUT) accessSync(path, constants.R_OK);
  return submission;
}
