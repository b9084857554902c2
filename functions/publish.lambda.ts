// Turns what the shards and the lanes have found into the result's files.
import * as z from 'zod/mini';
import type { Tally } from '../core/certificate/tally.ts';
import { liftSolution } from '../core/model/constraints.ts';
import { factsOf, type Plan, tallyOf, tauError } from '../core/paper/program.ts';
import { type ResultSummary, summarize } from '../core/result/summary.ts';
import type { Outcome } from '../core/solve.ts';
import { addCounts, billOf, type Counts, countsOf, startMeter } from './bill.ts';
import type { Environment } from './environment.ts';
import { asLambda } from './lambda.ts';
import { commitResult, type ResultFiles } from './publish/commit.ts';
import { filesOf, type Provenance } from './publish/files.ts';
import { noCoverError, streamedFiles } from './publish/streamed.ts';
import { gather } from './refine/gathered.ts';
import { advance } from './run/advance.ts';
import { type Cursor, freshCursor, haltedCursor } from './run/cursor.ts';
import { TRANSITIONS_AROUND_LOOPS } from './run/fan-out.ts';
import { haltOf } from './run/halt.ts';
import { historyOf } from './run/history.ts';
import { type MachineState, type Running, runningSchema, type TaskEvent } from './run/state.ts';
import { writeProgress } from './upload/progress.ts';

async function resultOf(env: Environment, running: Running, provenance: Provenance): Promise<ResultFiles> {
  const { job, run } = running;
  const { cursor } = running.round;
  const plan = cursor.plan as Plan;
  if (plan.failure) throw plan.failure === 'no-cover' ? await noCoverError(env, running) : tauError(plan);
  const { epsilon, refine } = run.settings;
  const refinement = cursor.segments ? 'search' : refine ? 'prune' : 'none';
  const described = (tally: Tally, instance: ResultSummary['instance']): Pick<Outcome, 'summary' | 'history'> => {
    const summary = summarize(tally, { ...factsOf(plan), instance, refinement, epsilon });
    return { summary, history: historyOf(summary, cursor, job) };
  };
  if (plan.request.tally) {
    const { elements, sets } = run.layout;
    return streamedFiles(env, running, described(tallyOf(plan), { elements, sets, pairs: plan.pairs }), provenance);
  }
  const { instance, problem, best, tally } = await gather(env, running);
  const size = { elements: instance.elementCount, sets: instance.setCount, pairs: instance.pairCount };
  return filesOf(instance, { ...liftSolution(instance, problem, best), ...described(tally, size) }, provenance);
}

export async function publish({ state, retries }: TaskEvent, env: Environment): Promise<MachineState> {
  const meter = startMeter(env, retries);
  const running = z.parse(runningSchema, state);
  const { job, run } = running;
  const { usage, events } = advance(running, env.memoryMb);
  const total = (): Counts => addCounts([usage, meter(), countsOf({ transitions: TRANSITIONS_AROUND_LOOPS })]);
  const leave = (cursor: Cursor): MachineState => ({ job, round: { cursor, reports: [] } });
  try {
    await writeProgress(env.store, job, { phase: 'publish' });
    const files = await resultOf(env, running, { read: run.read, bill: () => billOf(run.layout.shards, total()) });
    await commitResult(env.store, job, files);
  } catch (error) {
    return leave(haltedCursor({ usage: total(), events }, haltOf(error)));
  }
  return { ...leave(freshCursor('ended', total(), events)), output: { outcome: 'solved', key: job.key } };
}

export const handler = asLambda(publish);
