import { Outbox } from '../../core/engine/mail.ts';
import type { Command } from '../../core/engine/step.ts';
import { pipelineProgram } from '../../core/run/planner.ts';
import { releaseGarbage } from '../garbage.ts';
import { runIngestStep } from '../ingest/ranges.ts';
import type { Cursor } from '../run/cursor.ts';
import type { Report } from '../run/report.ts';
import type { Running } from '../run/state.ts';
import { fetcher } from '../upload/input.ts';
import { packMessages } from './post.ts';
import type { ShardResult, ShardTask } from './task.ts';

async function runCommand(task: ShardTask, { step: name, tag, params }: Command): Promise<ShardResult> {
  const { partition, stored, object } = task;
  const step = pipelineProgram.steps[name];
  const mail = task.collectMail(tag);
  if (step.onlyWithMail && (await mail).length === 0) return {};
  const [inbox, state] = await Promise.all([mail, stored.open(step.reads, step.writes)]);
  releaseGarbage();
  const outbox = new Outbox(partition.layout.shards);
  const summary = step.run({ partition, state, inbox, outbox, params });
  stored.close(state, step.writes);
  return { summary, ...packMessages(object, outbox) };
}

/** Runs a shard's share of the cursor's step. Neither its changes nor its mail are written yet. */
export async function runStep(task: ShardTask, { job, run }: Running, cursor: Cursor): Promise<Omit<Report, 'usage'>> {
  const { summary, to, ...slot } = cursor.ingest
    ? await runIngestStep(task, cursor.ingest, run, fetcher(task.stored.address.store, job))
    : await runCommand(task, cursor.plan?.command as Command);
  return { summary, to, slots: [slot] };
}
