import type { WarmCache } from './store/cache.ts';
import type { Store } from './store/store.ts';

/** All that a handler knows of the world. */
export interface Environment {
  readonly store: Store;
  readonly cache: WarmCache;
  /** The memory of each solving Lambda. */
  readonly memoryMb: number;
}

/** What the first Lambda of a run must know besides. */
export interface Account {
  /** How many Lambdas all runs together may use at once. */
  quota(): Promise<number>;
  /** How many Lambdas one run may use at once. */
  concurrency(): Promise<number>;
  isRunning(execution: string): Promise<boolean>;
}
