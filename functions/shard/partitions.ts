import { type Partition, partitionOf } from '../../core/engine/layout.ts';
import type { SystemState } from '../../core/steps/state.ts';
import type { Environment } from '../environment.ts';
import { releaseGarbage } from '../garbage.ts';
import { slotsOf } from '../run/report.ts';
import type { Running } from '../run/state.ts';
import { StoredState } from './stored-state.ts';

/** The named arrays of each partition in turn, so that only one partition's are in memory at a time. */
export async function* eachPartition<Name extends keyof SystemState>(
  env: Environment,
  { run, round }: Running,
  reads: readonly Name[],
): AsyncGenerator<Pick<SystemState, Name> & { readonly partition: Partition }> {
  for (const [shard, slot] of slotsOf(round.reports).entries()) {
    releaseGarbage();
    const state = await new StoredState({ store: env.store, run: run.id, shard }, slot.state).read(reads);
    yield { ...(state as Pick<SystemState, Name>), partition: partitionOf(run.layout, shard) };
  }
}
