// S3 cannot replace four objects at once. So `result.json` goes first and comes back last: while it is there, the
// files beside it are its own. An earlier result is copied aside first, and put back if the new one fails.
import pMap from 'p-map';
import { RESULT_FILES } from '../../core/result/files.ts';
import { backupKey, ERROR_FILE, resultKey } from '../keys.ts';
import type { Job } from '../run/state.ts';
import type { Body, ObjectInfo, Store, WriteOptions } from '../store/store.ts';
import { lockForPublishing } from '../upload/claim.ts';
import { UPLOAD_STAMP } from '../upload/identity.ts';
import { checkStillNewest } from '../upload/input.ts';
import type { StoredError } from '../upload/outcome.ts';

const { summary: SUMMARY, cover, certificate, proof, report } = RESULT_FILES;
const COMPANIONS = [cover, certificate, proof, report];
const ALL_FILES = [...COMPANIONS, SUMMARY, ERROR_FILE];

/** The result of a larger input could take longer than a Lambda lives, were it uploaded one part at a time. */
const HUGE_INPUT_BYTES = 2 ** 30;

const CONTENT_TYPES: Readonly<Record<string, string>> = {
  [certificate]: 'application/octet-stream',
  [proof]: 'application/octet-stream',
  [report]: 'text/html; charset=utf-8',
};
const contentTypeOf = (file: string): string => CONTENT_TYPES[file] ?? 'application/json';

/** Each file is made when its turn comes, in the order of {@link RESULT_FILES}. */
export type ResultFiles = Record<Exclude<keyof typeof RESULT_FILES, 'proof'>, () => Body> & { readonly proof?: Body };

/**
 * A result's folder, locked. Every change is conditional on what the folder held before the lock, so that a Lambda
 * that was given up for dead, and wakes after a later run has published, changes nothing.
 */
class Folder {
  constructor(
    private readonly store: Store,
    private readonly key: string,
    private readonly partsAtOnce: number,
    readonly found: Map<string, ObjectInfo | undefined>,
  ) {}

  static async lock(store: Store, job: Job): Promise<Folder> {
    const look = async (file: string): Promise<[string, ObjectInfo | undefined]> => [
      file,
      await store.head(resultKey(job.key, file)),
    ];
    const [found] = await Promise.all([pMap(ALL_FILES, look), checkStillNewest(store, job)]);
    await lockForPublishing(store, job);
    return new Folder(store, job.key, job.size > HUGE_INPUT_BYTES ? 8 : 1, new Map(found));
  }

  async write(file: string, body: Body, metadata?: WriteOptions['metadata']): Promise<void> {
    const expected = this.found.get(file)?.etag ?? null;
    const options = { expected, metadata, contentType: contentTypeOf(file), partsAtOnce: this.partsAtOnce };
    await this.store.put(resultKey(this.key, file), body, options);
  }

  async remove(file: string): Promise<void> {
    const etag = this.found.get(file)?.etag;
    if (etag) await this.store.remove(resultKey(this.key, file), etag);
    this.found.delete(file);
  }

  async backUp(): Promise<void> {
    for (const file of [...COMPANIONS, SUMMARY]) {
      const info = this.found.get(file);
      const opened = info && (await this.store.open(resultKey(this.key, file), { expected: info.etag }));
      const options = { metadata: info?.metadata, partsAtOnce: this.partsAtOnce };
      if (opened) await this.store.put(backupKey(this.key, file), opened.chunks, options);
      // An earlier copy's proof would be taken for this result's.
      else if (file === proof) await this.store.remove(backupKey(this.key, file));
    }
  }

  /** Puts the earlier result back; or, if there was none, clears away what a failed run left. */
  async restore(): Promise<void> {
    const earlier = await this.store.head(backupKey(this.key, SUMMARY));
    for (const file of [...COMPANIONS, SUMMARY]) {
      const opened = earlier && (await this.store.open(backupKey(this.key, file)));
      if (opened) await this.write(file, opened.chunks, file === SUMMARY ? earlier.metadata : undefined);
      else await this.remove(file);
    }
  }

  /** Without its summary the copy counts as gone. The other files expire. */
  dropBackup(): Promise<void> {
    return this.store.remove(backupKey(this.key, SUMMARY));
  }
}

export async function commitResult(store: Store, job: Job, files: ResultFiles): Promise<void> {
  const folder = await Folder.lock(store, job);
  if (folder.found.get(SUMMARY)?.metadata[UPLOAD_STAMP] !== job.upload) {
    if (folder.found.get(SUMMARY)) await folder.backUp();
    await folder.remove(SUMMARY);
    for (const name of ['cover', 'certificate', 'report'] as const)
      await folder.write(RESULT_FILES[name], files[name]());
    await (files.proof ? folder.write(proof, files.proof) : folder.remove(proof));
    await folder.remove(ERROR_FILE);
    await folder.write(SUMMARY, files.summary(), { [UPLOAD_STAMP]: job.upload });
  }
  await folder.dropBackup();
}

export async function commitError(store: Store, job: Job, error: StoredError): Promise<void> {
  const { code, message, stopped } = error;
  const folder = await Folder.lock(store, job);
  if (!folder.found.get(SUMMARY)) await folder.restore();
  await folder.dropBackup();
  await folder.write(ERROR_FILE, `${JSON.stringify({ code, message, stopped }, null, 2)}\n`, {
    [UPLOAD_STAMP]: job.upload,
    code,
  });
}
