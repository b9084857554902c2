import { Outbox } from '../../core/engine/mail.ts';
import type { Command } from '../../core/engine/step.ts';
import { pipelineProgram } from '../../core/run/planner.ts';
import { releaseGarbage } from '../garbage.ts';
import { runQuestionStep } from '../ingest/question/steps.ts';
import { runIngestStep } from '../ingest/ranges.ts';
import type { Cursor, QuestionStep } from '../run/cursor.ts';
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

function resultOf(task: ShardTask, running: Running, { ingest, sifting, plan }: Cursor): Promise<ShardResult> {
  if (!ingest) return runCommand(task, plan?.command as Command);
  if (sifting) return runQuestionStep({ ...task, running, sifting }, ingest as QuestionStep);
  return runIngestStep(task, ingest, running.run, fetcher(task.stored.address.store, running.job));
}

/** Runs a shard's share of the cursor's step. Neither its changes nor its mail are written yet. */
export async function runStep(task: ShardTask, running: Running, cursor: Cursor): Promise<Omit<Report, 'usage'>> {
  const { summary, to, ...slot } = await resultOf(task, running, cursor);
  return { summary, to, slots: [slot] };
}
