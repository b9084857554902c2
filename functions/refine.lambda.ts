// One search worker, for one segment. A time limit longer than a Lambda's life takes several segments.

import { setTimeout as sleep } from 'node:timers/promises';
import * as z from 'zod/mini';
import { qualityOf } from '../core/certificate/quality.ts';
import { runWorker } from '../core/search/worker-pool.ts';
import { needsSearch, remoteSearchSettings } from '../core/stages/search.ts';
import { startMeter } from './bill.ts';
import { withWidthChecked } from './capacity/width.ts';
import type { Environment } from './environment.ts';
import { workerKey } from './keys.ts';
import { asLambda } from './lambda.ts';
import { gather, writeWorker } from './refine/gathered.ts';
import { advance, countMap } from './run/advance.ts';
import { type Cursor, haltedCursor } from './run/cursor.ts';
import { fallBacksOf } from './run/fall-backs.ts';
import { workerCount } from './run/fan-out.ts';
import { haltOf } from './run/halt.ts';
import { improvementsUpTo } from './run/history.ts';
import { withinLambda } from './run/long-work.ts';
import { type Report, slotsOf } from './run/report.ts';
import { SEGMENT_SECONDS } from './run/sizing.ts';
import { type Item, itemSchema, type TaskEvent } from './run/state.ts';
import type { Store } from './store/store.ts';
import { asTask } from './task.ts';
import { checkStillWanted } from './upload/claim.ts';
import { writeProgress } from './upload/progress.ts';

const LOOK_EVERY_MS = 1000;

/** Ends the search when the first worker has ended: only that worker raises the bound, and so can close the gap. */
async function followLeader(store: Store, leaderKey: string, search: AbortController): Promise<void> {
  do await sleep(LOOK_EVERY_MS, undefined, { signal: search.signal });
  while (!(await store.head(leaderKey).catch(() => undefined)));
  search.abort();
}

async function runSegment(env: Environment, item: Item, cursor: Cursor): Promise<Cursor> {
  const { job, run, index: worker } = item;
  const { store } = env;
  const { segments = 0 } = cursor;
  const began = Date.now();
  await checkStillWanted(store, job);
  const { context, state } = await gather(env, item);
  if (!needsSearch(state, context)) return { ...cursor, phase: 'publish' };
  const settings = remoteSearchSettings(state, context);
  const { deadline = Number.POSITIVE_INFINITY } = settings;
  const quality = qualityOf(state.totals, context.problem.frame);
  if (worker === 0)
    await writeProgress(store, job, { phase: 'refine', round: segments, ...quality, ...fallBacksOf(cursor) });
  const improvements = improvementsUpTo(quality, cursor, job);

  const segmentEnd = settings.deadline && Math.min(deadline, began + 1000 * SEGMENT_SECONDS);
  const segmentSettings = { ...settings, seed: settings.seed + segments, deadline: segmentEnd };
  const solution = await withinLambda(store, job, began, (search) => {
    if (segmentEnd && worker > 0) followLeader(store, workerKey(run.id, segments, 0), search).catch(() => {});
    return runWorker(context.problem.system, state.solution, segmentSettings, worker, search.signal);
  });
  await writeWorker(store, workerKey(run.id, segments, worker), solution);
  // A worker that stops long before the end of its segment has nothing left to try.
  const goesOn = segmentEnd !== undefined && segmentEnd < deadline && Date.now() > (began + segmentEnd) / 2;
  return { ...cursor, segments: segments + 1, improvements, phase: goesOn ? 'refine' : 'publish' };
}

async function runWorkerTask({ state, retries }: TaskEvent, env: Environment): Promise<Report> {
  const meter = startMeter(env, retries);
  const item = z.parse(itemSchema, state);
  let cursor = countMap(advance(item), workerCount(item.run), 'publish');
  if (cursor.phase === 'refine') {
    const before = cursor;
    cursor = await runSegment(env, item, before).catch((error) => haltedCursor(before, haltOf(error)));
  }
  if (item.index > 0) return { usage: meter(), slots: [] };
  const slots = slotsOf(item.round.reports).map((slot) => ({ state: slot.state }));
  return { cursor: withWidthChecked(item, cursor), usage: meter(), slots };
}

export const refine = asTask(runWorkerTask);
export const handler = asLambda(refine);
