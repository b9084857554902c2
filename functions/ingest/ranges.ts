// A shard's steps in the ingest of an input that splits by byte range.
import { Outbox } from '../../core/engine/mail.ts';
import {
  checkTotals,
  countRecords,
  type Fetch,
  readRange,
  type SplitPlan,
  sumTotals,
} from '../../core/formats/split.ts';
import { releaseGarbage } from '../garbage.ts';
import type { IngestStep, LabelledStep } from '../run/cursor.ts';
import type { Run } from '../run/state.ts';
import { packMessages } from '../shard/post.ts';
import type { ShardResult, ShardTask } from '../shard/task.ts';
import { buildPartition, sendRecords } from './exchange.ts';
import { runLabelledStep } from './labels/steps.ts';
import { packTotals, totalsOf } from './planner.ts';

/** A range is parsed twice, to measure it and to deal it out: that is as quick as storing it in between. */
async function runNumberedStep(
  task: ShardTask,
  step: IngestStep,
  split: SplitPlan,
  fetch: Fetch,
): Promise<ShardResult> {
  const { partition, object } = task;
  const range = { index: partition.index, count: partition.layout.shards };
  if (step === 'count')
    return { range: packTotals({ ...totalsOf({}), recordCount: await countRecords(split, range, fetch) }) };
  const ranges = task.slots.map(totalsOf);
  const earlier = sumTotals(ranges.slice(0, range.index));
  if (step === 'deal') checkTotals(split, ranges);
  const records = await readRange(split, range, fetch, split.needsCount ? earlier.recordCount : 0);
  if (step === 'measure') return { range: packTotals(records.totals) };
  releaseGarbage();
  const outbox = new Outbox(range.count);
  sendRecords(split.layout, partition, { records, firstRow: earlier.rowCount }, outbox);
  return { ...packMessages(object, outbox) };
}

/** The weights of labelled sets have come with their ids. */
async function build({ partition, stored, collectMail }: ShardTask): Promise<ShardResult> {
  const built = buildPartition(partition, await collectMail(0));
  await stored.add({ ...built, ...(await stored.read(['weight'])) });
  return {};
}

export function runIngestStep(task: ShardTask, step: IngestStep, run: Run, fetch: Fetch): Promise<ShardResult> {
  const { labelled: plan, split, read } = run;
  if (step === 'build') return build(task);
  if (plan) return runLabelledStep({ ...task, plan, fetch, read }, step as Exclude<LabelledStep, 'build'>);
  return runNumberedStep(task, step, split as SplitPlan, fetch);
}
