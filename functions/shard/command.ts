import { Outbox } from '../../core/engine/mail.ts';
import type { Command, Step } from '../../core/engine/step.ts';
import { releaseGarbage } from '../garbage.ts';
import { collectMail, packMessages } from './post.ts';
import { openState, storeChanges } from './stored-state.ts';
import type { ShardResult, ShardTask } from './task.ts';

/** Runs a step of the engine on a partition whose state and mail are in S3. */
export async function runCommand(task: ShardTask, step: Step, { tag, params }: Command): Promise<ShardResult> {
  const { address, partition, reports, object } = task;
  const { state } = task.slots[partition.index];
  const mail = collectMail(address, reports, tag);
  if (step.onlyWithMail && (await mail).length === 0) return { state };
  const [inbox, opened] = await Promise.all([mail, openState(address, state, step)]);
  releaseGarbage();
  const outbox = new Outbox(partition.layout.shards);
  const summary = step.run({ partition, state: opened.state, inbox, outbox, params });
  const sent = packMessages(object, outbox);
  return { summary, ...sent, state: storeChanges(object, opened) ?? state };
}
