import { Outbox } from '../../core/engine/mail.ts';
import type { Command, WorldStep } from '../../core/engine/step.ts';
import { releaseGarbage } from '../garbage.ts';
import { packMessages } from './post.ts';
import type { ShardResult, ShardTask } from './task.ts';

/** Runs a step of the engine on a shard's stored partition. */
export async function runCommand<World>(
  task: ShardTask,
  step: WorldStep<World>,
  { tag, params }: Command,
  world: World,
): Promise<ShardResult> {
  const { partition, stored, object } = task;
  const { reads, writes, consumes = [] } = step;
  const mail = task.collectMail(tag);
  if (step.onlyWithMail && (await mail).length === 0) return {};
  const [inbox, state] = await Promise.all([mail, stored.open([...reads, ...consumes], writes)]);
  await stored.add(Object.fromEntries(consumes.map((name) => [name, undefined])));
  releaseGarbage();
  const outbox = new Outbox(partition.layout.shards);
  const summary = await step.run({ partition, state, inbox, outbox, params }, world);
  stored.close(state, writes);
  return { summary, ...packMessages(object, outbox) };
}
