import type { Partition } from '../../core/engine/layout.ts';
import type { Inbox } from '../../core/engine/mail.ts';
import type { Summary } from '../../core/engine/summary.ts';
import type { Slot } from '../run/report.ts';
import type { StepObject } from './step-object.ts';
import type { StoredState } from './stored-state.ts';

/** One shard's share of one step. */
export interface ShardTask {
  readonly partition: Partition;
  readonly stored: StoredState;
  /** What each shard reported of the step before. */
  readonly slots: readonly Slot[];
  /** Takes the mail that the shard sends. */
  readonly object: StepObject;
  /** That step's messages with this tag. Every shard must call it, as it may be the relay of others' mail. */
  collectMail(tag: number): Promise<Inbox>;
}

export interface ShardResult extends Omit<Slot, 'state'> {
  readonly summary?: Summary;
  readonly to?: string;
}
