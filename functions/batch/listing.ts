import pMap from 'p-map';
import type { Store } from '../store/store.ts';
import { uploadId } from '../upload/identity.ts';

const READS_AT_ONCE = 32;

export const listFiles = async (store: Store, prefix: string): Promise<string[]> =>
  (await store.list(prefix)).map(({ key }) => key);

/** A file as it is now. */
export interface Upload {
  readonly key: string;
  readonly id: string;
}

/** Asks about the present upload of each key, passing over those deleted since they were listed. */
export async function mapUploads<Fact extends object>(
  store: Store,
  keys: readonly string[],
  ask: (upload: Upload) => Promise<Fact>,
): Promise<(Upload & Fact)[]> {
  const visit = async (key: string): Promise<(Upload & Fact)[]> => {
    const info = await store.head(key);
    if (!info) return [];
    const upload = { key, id: uploadId(key, info) };
    return [{ ...upload, ...(await ask(upload)) }];
  };
  return (await pMap(keys, visit, { concurrency: READS_AT_ONCE })).flat();
}
