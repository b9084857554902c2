import * as z from 'zod/mini';
import { progressKey } from '../keys.ts';
import { readJson } from '../store/read.ts';
import type { Store } from '../store/store.ts';

export const PROGRESS_EVERY_MS = 1000;

const progressSchema = z.object({
  /** queued, ingest, weights, layers, forward, deletion, prune, tally, refine or publish */
  phase: z.string(),
  round: z.optional(z.number()),
  layer: z.optional(z.number()),
  uncovered: z.optional(z.number()),
  weight: z.optional(z.number()),
  lowerBound: z.optional(z.number()),
  gap: z.optional(z.number()),
  /** The execution that was started for the upload. It runs until the solve has ended, continuations included. */
  execution: z.string(),
});

/** Where the solve of an upload stood about a second ago. */
export type CloudProgress = z.output<typeof progressSchema>;

export async function readProgress(store: Store, upload: string): Promise<CloudProgress | undefined> {
  return (await readJson(store, progressKey(upload), progressSchema))?.value;
}

export async function writeProgress(
  store: Store,
  { upload, execution }: { readonly upload: string; readonly execution: string },
  progress: Omit<CloudProgress, 'execution'>,
): Promise<void> {
  await store.put(progressKey(upload), JSON.stringify({ ...progress, execution }), { contentType: 'application/json' });
}
