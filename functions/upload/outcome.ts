import { text } from 'node:stream/consumers';
import * as z from 'zod/mini';
import { RESULT_FILES } from '../../core/result/files.ts';
import { parseSummary, type StoredSummary } from '../../core/result/read-files.ts';
import { ERROR_FILE, resultKey } from '../keys.ts';
import { ConditionFailed, type Store } from '../store/store.ts';
import { UPLOAD_STAMP } from './identity.ts';

const errorSchema = z.object({
  code: z.string(),
  message: z.string(),
  /** The execution was aborted, or ended in another way before it could answer. */
  stopped: z.optional(z.boolean()),
});

export type StoredError = z.output<typeof errorSchema>;

export interface Solved {
  readonly summary: StoredSummary;
  /** `result.json` as it is stored, and its ETag. */
  readonly content: string;
  readonly etag: string;
}

/** What `result.json` or `error.json` says. */
export type Outcome = Solved | { readonly error: StoredError };

async function readStamped(store: Store, key: string, upload?: string): Promise<Omit<Solved, 'summary'> | undefined> {
  const info = await store.head(key);
  if (!info || (upload !== undefined && info.metadata[UPLOAD_STAMP] !== upload)) return undefined;
  try {
    const opened = await store.open(key, { expected: info.etag });
    return opened && { content: await text(opened.chunks), etag: info.etag };
  } catch (error) {
    if (error instanceof ConditionFailed) return readStamped(store, key, upload);
    throw error;
  }
}

/** The answer to one upload of `key`; without `upload`, whichever answer is stored, a result before an error. */
export async function readOutcome(store: Store, key: string, upload?: string): Promise<Outcome | undefined> {
  const result = await readStamped(store, resultKey(key, RESULT_FILES.summary), upload);
  if (result) return { ...result, summary: parseSummary(result.content) };
  const error = await readStamped(store, resultKey(key, ERROR_FILE), upload);
  return error && { error: z.parse(errorSchema, JSON.parse(error.content)) };
}
