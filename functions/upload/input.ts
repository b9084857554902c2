// Reads the upload that a job claimed, and never a later one.
import { SncCoverError } from '../../core/base/errors.ts';
import type { Fetch } from '../../core/formats/split.ts';
import { Superseded } from '../run/halt.ts';
import type { Job } from '../run/state.ts';
import { ConditionFailed, type Store } from '../store/store.ts';
import { uploadId } from './identity.ts';

/** An input in the bucket or on disk. */
export interface Source {
  readonly size: number;
  readonly fetch: Fetch;
}

const replaced = (): Superseded => new Superseded('a newer upload has replaced the input');

export function fetcher(store: Store, { key, etag }: Job): Fetch {
  return async function* fetch(from, to) {
    if (from === to) return;
    try {
      const opened = await store.open(key, { from, to, expected: etag });
      if (!opened) throw new SncCoverError('BAD_INPUT', 'the input was deleted while it was being solved');
      yield* opened.chunks;
    } catch (error) {
      throw error instanceof ConditionFailed ? replaced() : error;
    }
  };
}

export const sourceOf = (store: Store, job: Job): Source => ({ size: job.size, fetch: fetcher(store, job) });

/** An input that was deleted has no successor, so its run may finish. */
export async function checkStillNewest(store: Store, { key, upload }: Job): Promise<void> {
  const info = await store.head(key);
  if (info && uploadId(key, info) !== upload) throw replaced();
}
