// Lambda sends an invocation to any idle process. So a Map's Lambdas first say which partition their process still
// holds from the last Map, and each takes that one. Those that hold none share out the rest, and fetch them from S3.
import type { Environment } from '../../environment.ts';
import type { Slot } from '../../run/report.ts';
import type { ShardAddress } from '../step-object.ts';
import { StoredState } from '../stored-state.ts';

const HELD = 'partition';

/** What a process holds must be just what S3 does, so this comes after the save has been written. */
export function hold({ warm }: Environment, stored: StoredState): void {
  warm.set(HELD, stored);
}

/** The shard whose latest state this process holds, if any. */
export function heldShard({ warm }: Environment, run: string, slots: readonly Slot[]): number | undefined {
  const { address, at } = (warm.get(HELD) as StoredState | undefined) ?? {};
  return address?.run === run && String(at) === String(slots[address.shard].state) ? address.shard : undefined;
}

/** A shard's state, from memory if possible. The process holds nothing meanwhile, in case a step stops halfway. */
export function takeState(env: Environment, address: ShardAddress, slots: readonly Slot[]): StoredState {
  const held = heldShard(env, address.run, slots) === address.shard && (env.warm.get(HELD) as StoredState);
  env.warm.delete(HELD);
  if (!held) return new StoredState(address, slots[address.shard].state);
  held.address = address;
  return held;
}

/** Gives each Lambda a shard: the one that it holds, unless an earlier Lambda holds it too. */
export function assignShards(held: readonly (number | undefined)[]): number[] {
  const free = new Set(held.keys());
  const kept = held.map((shard) => (shard !== undefined && free.delete(shard) ? shard : undefined));
  const rest = [...free].reverse();
  return kept.map((shard) => shard ?? (rest.pop() as number));
}
