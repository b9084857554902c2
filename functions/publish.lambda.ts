// Turns what the shards and the search workers have found into the result's files.
import * as z from 'zod/mini';
import { tauError } from '../core/paper/program.ts';
import { finishPipeline } from '../core/run/outcome.ts';
import { paperFactsOf } from '../core/run/planner.ts';
import type { Plan } from '../core/stages/stage.ts';
import { addCounts, billOf, type Counts, countsOf, startMeter } from './bill.ts';
import type { Environment } from './environment.ts';
import { runFolder } from './keys.ts';
import { asLambda } from './lambda.ts';
import { announceAnswer } from './publish/announce.ts';
import { commitResult, type ResultFiles } from './publish/commit.ts';
import { filesOf, type Provenance } from './publish/files.ts';
import { noCoverError, streamedFiles } from './publish/streamed.ts';
import { gather } from './refine/gathered.ts';
import { advance } from './run/advance.ts';
import { type Cursor, freshCursor, haltedCursor } from './run/cursor.ts';
import { TRANSITIONS_AROUND_LOOPS } from './run/fan-out.ts';
import { haltOf } from './run/halt.ts';
import { type MachineState, type Running, runningSchema, type TaskEvent } from './run/state.ts';
import { bestOf } from './shard/progress.ts';
import { answerTo } from './upload/identity.ts';
import { writeProgress } from './upload/progress.ts';

async function resultOf(env: Environment, running: Running, provenance: Provenance): Promise<ResultFiles> {
  const { cursor } = running.round;
  const plan = cursor.plan as Plan;
  const { paper } = plan;
  if (paper?.failure) throw paper.failure === 'no-cover' ? await noCoverError(env, running) : tauError(paper);
  if (cursor.isStreamed) return streamedFiles(env, running, provenance);
  const { instance, context, state } = await gather(env, running);
  const outcome = await finishPipeline(instance, { ...state, paper: paperFactsOf(plan) }, context, 'search');
  return filesOf(instance, outcome, provenance);
}

export async function publish({ state, retries }: TaskEvent, env: Environment): Promise<MachineState> {
  const meter = startMeter(env, retries);
  const running = z.parse(runningSchema, state);
  const { job, run } = running;
  const { usage, events } = advance(running, env);
  const total = (): Counts => addCounts([usage, meter(), countsOf({ transitions: TRANSITIONS_AROUND_LOOPS })]);
  const leave = (cursor: Cursor): MachineState => ({ job, round: { cursor, reports: [] } });
  let summary: string | undefined;
  try {
    // An earlier try may have published, and begun to delete the state.
    if ((await answerTo(env.store, job.key, job.upload, () => job.inputs)) !== 'solved') {
      await writeProgress(env.store, job, { ...bestOf(running.round.cursor.plan), phase: 'publish' });
      const files = await resultOf(env, running, { ...run, job, bill: () => billOf(run.layout.shards, total()) });
      summary = await commitResult(env.store, job, files);
    }
  } catch (error) {
    return leave(haltedCursor({ usage: total(), events }, haltOf(error)));
  }
  await announceAnswer(env, job.key, job.upload, summary);
  // The answer stands whatever becomes of the state: what is not deleted expires.
  await env.store.removeAll(runFolder(run.id)).catch(() => {});
  return { ...leave(freshCursor('ended', total(), events)), output: { outcome: 'solved', key: job.key } };
}

export const handler = asLambda(publish);
