import { type Partition, partitionOf } from '../../core/engine/layout.ts';
import type { SystemState } from '../../core/steps/state.ts';
import type { Environment } from '../environment.ts';
import { releaseGarbage } from '../garbage.ts';
import type { SiftedState } from '../ingest/question/steps.ts';
import { slotsOf } from '../run/report.ts';
import { layoutOf, type Running } from '../run/state.ts';
import { StoredState } from './stored-state.ts';

export type Arrays = SystemState & SiftedState;

/** A partition as the last Map left it. */
export interface Kept {
  readonly partition: Partition;
  readonly stored: StoredState;
}

export function keptPartition({ store }: Environment, { run, round }: Running, shard: number): Kept {
  const stored = new StoredState({ store, run: run.id, shard }, slotsOf(round.reports)[shard].state);
  return { partition: partitionOf(layoutOf(run, round.cursor), shard), stored };
}

/** The named arrays of each partition in turn, so that only one partition's are in memory at a time. */
export async function* eachPartition<Name extends keyof Arrays>(
  env: Environment,
  running: Running,
  reads: readonly Name[],
): AsyncGenerator<Pick<Arrays, Name> & Kept> {
  for (let shard = 0; shard < running.run.layout.shards; shard++) {
    releaseGarbage();
    const kept = keptPartition(env, running, shard);
    yield { ...((await kept.stored.read(reads)) as Pick<Arrays, Name>), ...kept };
  }
}
