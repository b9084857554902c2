// Claims an upload. A small instance is then solved and published right here; any other is handed to the shards.
import * as z from 'zod/mini';
import type { Instance } from '../core/model/instance.ts';
import { type Outcome, solveInstance } from '../core/solve.ts';
import type { Progress } from '../core/steps/progress.ts';
import { awsAccount } from './account.ts';
import { addCounts, type Bill, billOf, countsOf, type Meter, startMeter } from './bill.ts';
import { mayRunLong, pauseBefore } from './capacity/turn.ts';
import type { Account, Environment } from './environment.ts';
import { type Beginning, begin } from './ingest/begin.ts';
import { asLambda } from './lambda.ts';
import { commitResult } from './publish/commit.ts';
import { filesOf } from './publish/files.ts';
import { type Cursor, freshCursor, haltedCursor } from './run/cursor.ts';
import { TRANSITIONS_AROUND_START } from './run/fan-out.ts';
import { haltOf, SUPERSEDED } from './run/halt.ts';
import { EVENTS_PER_RETRY } from './run/retries.ts';
import { coresOf, LAST_CALL_SECONDS } from './run/sizing.ts';
import { earlierSchema, type MachineState, type TaskEvent } from './run/state.ts';
import { admitInput } from './upload/locate.ts';
import { optionsOf } from './upload/options.ts';
import { PROGRESS_EVERY_MS, writeProgress } from './upload/progress.ts';

/** How long a run waits while an older one publishes under the same key. */
const PUBLISHING_SECONDS = 3;

async function solveHere({ env, job, settings }: Beginning, instance: Instance): Promise<Outcome> {
  let notedAt = job.startedAt;
  let noting = Promise.resolve();
  const onProgress = (progress: Progress): void => {
    if (Date.now() < notedAt + PROGRESS_EVERY_MS) return;
    notedAt = Date.now();
    // Progress that could not be written is no reason to give up a solve.
    noting = noting.then(() => writeProgress(env.store, job, progress)).catch(() => {});
  };
  const { startedAt } = job;
  const signal = AbortSignal.timeout(Math.max(0, startedAt + 1000 * LAST_CALL_SECONDS - Date.now()));
  const threads = Math.ceil(coresOf(env.memoryMb));
  const outcome = await solveInstance(instance, { ...settings, threads }, { startedAt, signal, onProgress });
  await noting;
  return outcome;
}

async function solveOrHandOver(
  beginning: Beginning,
  maySplit: boolean,
  { used, at }: { used: Meter; at: (phase: Cursor['phase']) => Cursor },
): Promise<MachineState> {
  const { env, account, job, read, settings } = beginning;
  const wait = mayRunLong(job, settings) ? await pauseBefore(env.store, account, job, 1) : undefined;
  if (wait !== undefined) return { job, pause: wait, round: { cursor: at('wait'), reports: [] } };
  await writeProgress(env.store, job, { phase: 'ingest' });
  const begun = await begin(beginning, maySplit);
  if ('run' in begun) {
    const { run, fanOut, slots, position } = begun;
    const pause = await pauseBefore(env.store, account, job, fanOut.lambdas);
    const queued = pause !== undefined && { pause, askedAt: Date.now() };
    const cursor = { ...at(position.phase), ...position, rounds: [] };
    return { job, run, fanOut, ...queued, round: { cursor, reports: [{ slots, usage: countsOf({}) }] } };
  }
  const bill = (): Bill => billOf(1, addCounts([used(), countsOf({ transitions: TRANSITIONS_AROUND_START })]));
  await commitResult(env.store, job, filesOf(begun, await solveHere(beginning, begun), { read, bill }));
  return { round: { cursor: at('ended'), reports: [] }, output: { outcome: 'solved', key: job.key } };
}

export async function start(event: TaskEvent, env: Environment, account: Account): Promise<MachineState> {
  const meter = startMeter(env, event.retries);
  const earlier = z.parse(earlierSchema, event.state);
  const { usage = countsOf({}), events: eventsBefore = 0, halt } = earlier.round?.cursor ?? {};
  const events = eventsBefore + EVENTS_PER_RETRY * event.retries;
  const used: Meter = () => addCounts([usage, meter()]);
  const at = (phase: Cursor['phase']): Cursor => freshCursor(phase, used(), events);

  const admission = await admitInput(env.store, account, event);
  if (admission.verdict !== 'claimed') {
    const { verdict, key } = admission;
    if (verdict === 'wait')
      return { key, job: earlier.job, pause: PUBLISHING_SECONDS, round: { cursor: at('wait'), reports: [] } };
    return { round: { cursor: at('ended'), reports: [] }, output: { outcome: verdict, key } };
  }
  const { job, metadata } = admission;
  const splitFailed = halt !== undefined && halt.code !== SUPERSEDED && earlier.job?.upload === job.upload;
  try {
    return await solveOrHandOver({ env, account, job, ...optionsOf(job.key, metadata) }, !splitFailed, { used, at });
  } catch (error) {
    return { job, round: { cursor: haltedCursor({ usage: used(), events }, haltOf(error)), reports: [] } };
  }
}

export const handler = asLambda((event, env) => start(event, env, awsAccount));
