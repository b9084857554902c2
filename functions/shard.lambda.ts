// One shard's share of one step, in any phase; or the merging of a group's reports.
import * as z from 'zod/mini';
import { partitionOf } from '../core/engine/layout.ts';
import type { Command } from '../core/engine/step.ts';
import type { SplitPlan } from '../core/formats/split.ts';
import { pipelineProgram, progressOf } from '../core/run/planner.ts';
import { addCounts, startMeter } from './bill.ts';
import type { Environment } from './environment.ts';
import { runIngestStep } from './ingest/ranges.ts';
import { asLambda } from './lambda.ts';
import { advance, countMap } from './run/advance.ts';
import type { Cursor } from './run/cursor.ts';
import { haltOf } from './run/halt.ts';
import { mergeReports, type Report, reportSchema, slotsOf } from './run/report.ts';
import { deadlineOf, type Item, itemSchema, type TaskEvent } from './run/state.ts';
import { runCommand } from './shard/command.ts';
import { StepObject } from './shard/step-object.ts';
import { checkStillNewest, fetcher } from './upload/input.ts';
import { PROGRESS_EVERY_MS, writeProgress } from './upload/progress.ts';

type Work = Omit<Report, 'usage' | 'cursor'>;

async function runStep(env: Environment, { job, run, round, index }: Item, cursor: Cursor): Promise<Work> {
  const address = { env, run: run.id, shard: index };
  const object = new StepObject(cursor.step);
  const { reports } = round;
  const task = { address, object, reports, slots: slotsOf(reports), partition: partitionOf(run.layout, index) };
  const command = cursor.plan?.command as Command;
  const { summary, to, ...slot } = cursor.ingest
    ? await runIngestStep(task, cursor.ingest, run.split as SplitPlan, fetcher(env.store, job))
    : await runCommand(task, pipelineProgram.steps[command.step], command);
  await object.write(address);
  return { summary, to, slots: [slot] };
}

/** Hands the last step's state and mail on untouched. */
function passOn({ round: { reports }, index }: Item): Work {
  let skipped = 0;
  for (const { slots, to } of reports) {
    if (index < skipped + slots.length) return { slots: [slots[index - skipped]], to };
    skipped += slots.length;
  }
  throw new Error(`no report names shard ${index}`);
}

/** Now and then the first shard says where the run stands, and looks whether its input is still the newest. */
async function noteProgress({ store }: Environment, { job }: Item, { phase, plan }: Cursor): Promise<void> {
  const progress = (plan && phase !== 'ingest' && progressOf(plan)) || { phase };
  await Promise.all([writeProgress(store, job, progress), checkStillNewest(store, job)]);
}

export async function shard({ state, retries }: TaskEvent, env: Environment): Promise<Report | Report[]> {
  const meter = startMeter(env, retries);
  if (Array.isArray(state)) {
    const merged = mergeReports(z.parse(z.array(reportSchema), state));
    return [{ ...merged, usage: addCounts([merged.usage, meter()]) }];
  }
  const item = z.parse(itemSchema, state);
  const next = advance(item, env.memoryMb);
  // Each phase has its own loop. When one has ended, its Map only tells the state machine so.
  const answered = next.phase === item.round.cursor.phase;
  const cursor = countMap({ ...next, answered }, item.run.layout.shards);
  const isFirst = item.index === 0;
  const notes = isFirst && answered && Date.now() >= (cursor.notedAt ?? 0) + PROGRESS_EVERY_MS;
  if (notes) cursor.notedAt = Date.now();
  const work = await Promise.all([
    answered ? runStep(env, item, cursor) : passOn(item),
    notes && noteProgress(env, item, cursor),
  ]).then(
    ([done]) => done,
    (error): Work => ({ slots: [{}], halt: haltOf(error) }),
  );
  const deadline = deadlineOf(item);
  if (deadline !== undefined) cursor.clock = { secondsLeft: (deadline - Date.now()) / 1000 };
  return { ...work, cursor: isFirst ? cursor : undefined, usage: meter() };
}

export const handler = asLambda(shard);
