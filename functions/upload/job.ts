// An upload that is a job: what it names, and whether that has changed since it was answered.
import { SncCoverError } from '../../core/base/errors.ts';
import { inFile } from '../../core/formats/faults.ts';
import { type JobFile, readJobFile } from '../../core/job-file.ts';
import { digest, inputName } from '../keys.ts';
import { Superseded } from '../run/halt.ts';
import type { Job } from '../run/state.ts';
import { uploadedFile } from './input.ts';
import { type DataAccess, digestOf, lookUp, type Pins } from './pins.ts';

/** `inputs` is the digest of what it names; or, where that cannot be had, of the reason. */
export type Resolved = { readonly inputs: string } & (
  | { readonly file: JobFile; readonly pins: Pins; readonly error?: undefined }
  | { readonly error: SncCoverError }
);

/** Undefined if the upload is an instance. */
export async function resolveJob(
  access: DataAccess,
  upload: Pick<Job, 'key' | 'etag' | 'size'>,
): Promise<Resolved | undefined> {
  const { key } = upload;
  try {
    const file = await readJobFile(uploadedFile(access.store, upload));
    if (!file) return undefined;
    const pins = await inFile(inputName(key), () => lookUp(file, key, access));
    return { file, pins, inputs: digestOf(pins, key, access) };
  } catch (error) {
    if (!(error instanceof SncCoverError)) throw error;
    return { error, inputs: digest(error.message) };
  }
}

/** The digest that an answer must carry to be up to date. A job that is being replaced has none. */
export async function presentInputs(access: DataAccess, key: string): Promise<string | undefined> {
  const info = await access.store.head(key);
  const resolved = await (info && resolveJob(access, { key, ...info }))?.catch((error) => {
    if (!(error instanceof Superseded)) throw error;
  });
  return resolved?.inputs;
}
