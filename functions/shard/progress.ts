import { progressOf } from '../../core/run/planner.ts';
import type { Environment } from '../environment.ts';
import type { Cursor } from '../run/cursor.ts';
import type { Running } from '../run/state.ts';
import { checkStillNewest } from '../upload/input.ts';
import { PROGRESS_EVERY_MS, writeProgress } from '../upload/progress.ts';

/** Now and then, says where the run stands and looks whether its input is still the newest. Returns when it last did. */
export async function noteProgress({ store }: Environment, { job }: Running, cursor: Cursor): Promise<number> {
  const { phase, plan, notedAt = 0 } = cursor;
  const now = Date.now();
  if (now < notedAt + PROGRESS_EVERY_MS) return notedAt;
  const progress = (plan && phase !== 'ingest' && progressOf(plan)) || { phase };
  await Promise.all([writeProgress(store, job, progress), checkStillNewest(store, job)]);
  return now;
}
