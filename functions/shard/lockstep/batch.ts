// A batch of steps in one Map, with all its Lambdas running at once. It takes effect as a whole or not at all.
import type { Environment } from '../../environment.ts';
import type { Item } from '../../run/state.ts';
import { Barrier } from './barrier.ts';
import { Member, type Turn } from './member.ts';
import { PATIENCE_SECONDS } from './policy.ts';
import { assignShards, heldShard, hold, takeState } from './seats.ts';

const ARRIVAL_BYTES = 64;
const MAX_CAUSE_LENGTH = 200;

/** The same for every Lambda of the Map, however often each runs. */
export type Outcome = Turn | { readonly failed: string };

/** Waits until all Lambdas have started, and returns the shard that this one is to run. */
async function takeSeat(barrier: Barrier, { index, run }: Item, held: number | undefined): Promise<number> {
  if (!(await barrier.post(`arrived-${index}`, { held }))) throw new Error(`Lambda ${index} was started again`);
  if (index > 0) return (await barrier.waitFor<number[]>('seats', PATIENCE_SECONDS.toStart))[index];
  const keys = Array.from({ length: run.layout.shards }, (_, other) => barrier.key(`arrived-${other}`));
  const arrivals = await barrier.waitForAll(keys, ARRIVAL_BYTES, PATIENCE_SECONDS.toStart);
  const seats = assignShards(arrivals.map((bytes) => JSON.parse(Buffer.from(bytes).toString()).held));
  await barrier.post('seats', seats);
  return seats[0];
}

/** The first outcome to be proposed holds. */
async function settle(barrier: Barrier, proposed: Outcome): Promise<Outcome> {
  // A write that loses a race may be refused before the winner can be read.
  const attempt = async (): Promise<Outcome | undefined> =>
    (await barrier.post('outcome', proposed)) ? proposed : barrier.read<Outcome>('outcome');
  return barrier.poll('the outcome', PATIENCE_SECONDS.toStart, attempt);
}

async function takePart(env: Environment, item: Item, barrier: Barrier, first: Turn): Promise<Outcome> {
  const { id: run } = item.run;
  const { slots } = first.report;
  const shard = await takeSeat(barrier, item, heldShard(env, run, slots));
  const stored = takeState(env, { store: env.store, run, shard }, slots);
  const last = await new Member(env, item, barrier, stored).run(first);
  hold(env, stored);
  return last ? settle(barrier, last) : barrier.waitFor<Outcome>('outcome', PATIENCE_SECONDS.inStep);
}

/** Whatever goes wrong fails the batch. An error that lasts comes up again in the single step that follows. */
export function runBatch(env: Environment, item: Item, first: Turn): Promise<Outcome> {
  const barrier = new Barrier(env, item.run.id, first.cursor.step);
  return takePart(env, item, barrier, first).catch((error) =>
    settle(barrier, { failed: String(error).slice(0, MAX_CAUSE_LENGTH) }),
  );
}
