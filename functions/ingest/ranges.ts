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
import type { IngestStep } from '../run/cursor.ts';
import { packMessages } from '../shard/post.ts';
import type { ShardResult, ShardTask } from '../shard/task.ts';
import { buildPartition, sendRecords } from './exchange.ts';
import { packTotals, totalsOf } from './planner.ts';

/** A range is parsed twice, to measure it and to deal it out: that is as quick as storing it in between. */
export async function runIngestStep(
  task: ShardTask,
  step: IngestStep,
  split: SplitPlan,
  fetch: Fetch,
): Promise<ShardResult> {
  const { partition, object, stored } = task;
  const range = { index: partition.index, count: partition.layout.shards };
  const ranges = task.slots.map(totalsOf);
  const earlier = sumTotals(ranges.slice(0, range.index));
  const firstRecord = split.needsCount ? earlier.recordCount : 0;
  switch (step) {
    case 'count':
      return { range: packTotals({ ...totalsOf({}), recordCount: await countRecords(split, range, fetch) }) };
    case 'measure':
      return { range: packTotals((await readRange(split, range, fetch, firstRecord)).totals) };
    case 'deal': {
      checkTotals(split, ranges);
      const records = await readRange(split, range, fetch, firstRecord);
      releaseGarbage();
      const outbox = new Outbox(range.count);
      sendRecords(split, partition, { records, firstRow: earlier.rowCount }, outbox);
      return { ...packMessages(object, outbox) };
    }
    case 'build':
      await stored.add(buildPartition(partition, await task.collectMail(0)));
      return {};
  }
}
