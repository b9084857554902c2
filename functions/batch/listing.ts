import { paginateListObjectsV2, type S3Client } from '@aws-sdk/client-s3';
import pMap from 'p-map';
import type { Store } from '../store/store.ts';
import { uploadId } from '../upload/identity.ts';

const READS_AT_ONCE = 32;

/** An object as a listing shows it. */
export interface Listed {
  readonly key: string;
  readonly etag?: string;
  /** In epoch milliseconds. */
  readonly modified: number;
}

/** The objects under a prefix, in order, read a page at a time. The folders that S3's console makes are no files. */
export async function listObjects(client: S3Client, bucket: string, prefix: string): Promise<Listed[]> {
  const objects: Listed[] = [];
  for await (const { Contents = [] } of paginateListObjectsV2({ client }, { Bucket: bucket, Prefix: prefix })) {
    for (const { Key, ETag, LastModified } of Contents) {
      objects.push({ key: Key as string, etag: ETag, modified: Number(LastModified) });
    }
  }
  return objects.filter(({ key }) => !key.endsWith('/'));
}

export async function listFiles(client: S3Client, bucket: string, prefix: string): Promise<string[]> {
  return (await listObjects(client, bucket, prefix)).map(({ key }) => key);
}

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
