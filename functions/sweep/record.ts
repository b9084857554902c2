import * as z from 'zod/mini';
import { SWEEP_KEY } from '../keys.ts';
import { readJson } from '../store/read.ts';
import type { Store } from '../store/store.ts';

const recordSchema = z.object({
  /** The machine that solves this bucket's uploads. A client asks after it to learn whether the stack still stands. */
  stateMachine: z.string(),
  /** Digests of the objects that need no further look, so that an idle sweep costs only its listing. */
  settled: z.array(z.string()),
  /** It is written anew each day, as `work/` expires. */
  day: z.string(),
});

/** What the last sweep left. */
export type SweepRecord = z.output<typeof recordSchema>;

export async function readSweepRecord(store: Store): Promise<SweepRecord | undefined> {
  return (await readJson(store, SWEEP_KEY, recordSchema))?.value;
}
