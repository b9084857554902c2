// Claims an upload. A small instance is then solved and published right here; any other is handed to the shards.
import * as z from 'zod/mini';
import type { Instance } from '../core/model/instance.ts';
import { readEarlier } from '../core/result/earlier.ts';
import { type Outcome, solveInstance } from '../core/solve.ts';
import { awsAccount } from './account.ts';
import { addCounts, type Bill, billOf, countsOf, type Meter, startMeter } from './bill.ts';
import { mayRunLong, pauseBefore } from './capacity/turn.ts';
import type { Account, Environment } from './environment.ts';
import { type Beginning, begin } from './ingest/begin.ts';
import { asLambda } from './lambda.ts';
import { announceAnswer } from './publish/announce.ts';
import { commitResult } from './publish/commit.ts';
import { filesOf } from './publish/files.ts';
import { type Cursor, freshCursor, haltedCursor } from './run/cursor.ts';
import { TRANSITIONS_AROUND_START } from './run/fan-out.ts';
import { type Halt, haltOf, SUPERSEDED } from './run/halt.ts';
import { keepPins } from './run/inputs.ts';
import { EVENTS_PER_RETRY } from './run/retries.ts';
import { coresOf, LAST_CALL_SECONDS } from './run/sizing.ts';
import { earlierSchema, type Job, type MachineState, type TaskEvent } from './run/state.ts';
import { inputsOf } from './upload/input.ts';
import { resolveJob } from './upload/job.ts';
import { admitInput } from './upload/locate.ts';
import { optionsOf } from './upload/options.ts';
import { type Pins, withVersions } from './upload/pins.ts';
import { ProgressWriter, writeProgress } from './upload/progress.ts';
import { afterRefusal } from './upload/wait.ts';
import { storedSize } from './upload/whole.ts';

/** One invocation's work on an upload that it has claimed. */
interface Attempt extends Beginning {
  readonly job: Job;
  readonly pins?: Pins;
  readonly used: Meter;
  at(phase: Cursor['phase']): Cursor;
}

async function solveHere({ env, job, options, inputs }: Attempt, instance: Instance): Promise<Outcome> {
  const start = inputs.start && (await readEarlier(inputs.start, inputs.read.encoding));
  const progress = new ProgressWriter(env.store, job);
  const { startedAt } = job;
  const signal = AbortSignal.timeout(Math.max(0, startedAt + 1000 * LAST_CALL_SECONDS - Date.now()));
  const settings = { ...options.settings, threads: Math.ceil(coresOf(env.memoryMb)) };
  const hooks = { startedAt, signal, start, onProgress: progress.note };
  return solveInstance(instance, settings, hooks).finally(progress.settle);
}

async function solveOrHandOver(attempt: Attempt, maySplit: boolean): Promise<MachineState> {
  const { env, account, job, options, inputs, pins, used, at } = attempt;
  const isLong = mayRunLong(storedSize(inputs), options.settings);
  const wait = isLong ? await pauseBefore(env.store, account, job, 1) : undefined;
  if (wait !== undefined) return { job, pause: wait, round: { cursor: at('wait'), reports: [] } };
  await writeProgress(env.store, job, { phase: 'ingest' });
  const progress = new ProgressWriter(env.store, job);
  const read = { ...inputs.read, onRead: (share: number) => progress.note({ phase: 'ingest', read: share }) };
  const begun = await begin({ ...attempt, inputs: { ...inputs, read } }, maySplit).finally(progress.settle);
  if ('run' in begun) {
    const { run, fanOut, slots, position } = begun;
    if (pins) await keepPins(env.store, run, pins);
    const pause = await pauseBefore(env.store, account, job, fanOut.lambdas);
    const queued = pause !== undefined && { pause, askedAt: Date.now() };
    const cursor = { ...at(position.phase), ...position, rounds: [] };
    return { job, run, fanOut, ...queued, round: { cursor, reports: [{ slots, usage: countsOf({}) }] } };
  }
  const bill = (): Bill => billOf(1, addCounts([used(), countsOf({ transitions: TRANSITIONS_AROUND_START })]));
  const files = filesOf(begun, await solveHere(attempt, begun), { ...options, job, bill });
  await announceAnswer(env, job.key, job.upload, await commitResult(env.store, job, files));
  return { round: { cursor: at('ended'), reports: [] }, output: { outcome: 'solved', key: job.key } };
}

/** Where shards have failed on an input that then proves too large to read whole, their error is the one that helps. */
const moreTelling = (halt: Halt, ofShards?: Halt): Halt => (ofShards && halt.code === 'TOO_LARGE' ? ofShards : halt);

export async function start(event: TaskEvent, env: Environment, account: Account): Promise<MachineState> {
  const meter = startMeter(env, event.retries);
  const earlier = z.parse(earlierSchema, event.state);
  const { usage = countsOf({}), events: eventsBefore = 0, halt } = earlier.round?.cursor ?? {};
  const events = eventsBefore + EVENTS_PER_RETRY * event.retries;
  const used: Meter = () => addCounts([usage, meter()]);
  const at = (phase: Cursor['phase']): Cursor => freshCursor(phase, used(), events);

  const admission = await admitInput(env, account, event);
  if (admission.verdict !== 'claimed') return afterRefusal(env, admission, earlier, at);
  let job: Job = { ...admission.job, waits: earlier.wait ?? earlier.job?.waits };
  const ofShards = halt?.code !== SUPERSEDED && earlier.job?.upload === job.upload ? halt : undefined;
  try {
    const resolved = await resolveJob(env, job);
    job = { ...job, inputs: resolved?.inputs };
    if (resolved?.error) throw resolved.error;
    const options = optionsOf(job.key, admission.metadata, resolved?.file);
    const pins = resolved && (await withVersions(resolved.pins, env));
    const inputs = await inputsOf(env.store, job, options.read, pins);
    return await solveOrHandOver({ env, account, job, options, inputs, pins, used, at }, !ofShards);
  } catch (error) {
    const cursor = haltedCursor({ usage: used(), events }, moreTelling(haltOf(error), ofShards));
    return { job, round: { cursor, reports: [] } };
  }
}

export const handler = asLambda((event, env) => start(event, env, awsAccount));
