import { qualityOf } from '../../core/certificate/quality.ts';
import { progressOf } from '../../core/run/planner.ts';
import { type Plan, totalsOf } from '../../core/stages/stage.ts';
import { type Progress, refinementProgress } from '../../core/steps/progress.ts';
import type { Environment } from '../environment.ts';
import type { Cursor } from '../run/cursor.ts';
import { fallBacksOf } from '../run/fall-backs.ts';
import type { Running } from '../run/state.ts';
import { checkStillWanted } from '../upload/claim.ts';
import { PROGRESS_EVERY_MS, writeProgress } from '../upload/progress.ts';

/** The last answer that has been tallied, for the phases that do not follow one themselves. */
export function bestOf(plan: Plan | undefined): Pick<Progress, 'weight' | 'lowerBound' | 'gap'> {
  const totals = plan && totalsOf(plan);
  if (!plan || !totals) return {};
  const { weight, lowerBound, gap } = refinementProgress(0, qualityOf(totals, plan.request.frame), 0);
  return { weight, lowerBound, gap };
}

/** Now and then, says where the run stands and looks whether it is still wanted. Returns when it last did. */
export async function noteProgress({ store }: Environment, { job }: Running, cursor: Cursor): Promise<number> {
  const { phase, plan, notedAt = 0 } = cursor;
  const now = Date.now();
  if (now < notedAt + PROGRESS_EVERY_MS) return notedAt;
  const progress = { ...bestOf(plan), ...((plan?.command && progressOf(plan)) || { phase }), ...fallBacksOf(cursor) };
  await Promise.all([writeProgress(store, job, progress), checkStillWanted(store, job)]);
  return now;
}
