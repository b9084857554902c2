import type { Announcer } from './publish/announce.ts';
import type { DataAccess } from './upload/pins.ts';

/** All that a handler knows of the world. */
export interface Environment extends DataAccess, Announcer {
  /** What an earlier invocation of this process has left. Any process may get any invocation, so it may only help. */
  readonly warm: Map<string, unknown>;
  /** The memory of a Lambda that holds a whole instance, and that of a shard's. */
  readonly memoryMb: number;
  readonly shardMemoryMb: number;
  /** Waits between two looks at the bucket. */
  pause(milliseconds: number): Promise<void>;
}

/** What the first Lambda of a run must know besides. */
export interface Account {
  /** How many Lambdas all runs together may use at once. */
  quota(): Promise<number>;
  /** How many Lambdas one run may use at once. */
  concurrency(): Promise<number>;
  isRunning(execution: string): Promise<boolean>;
}
