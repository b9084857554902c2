import type { Announcer } from '../publish/announce.ts';

/** How an execution stands, as Step Functions describes it. */
export interface Ending {
  readonly status?: string;
  readonly error?: string | null;
  readonly cause?: string | null;
}

/** All that the sweep knows of the world. */
export interface SweepWorld extends Announcer {
  /** The state machines' ARNs. */
  readonly machines: { readonly solve: string; readonly batch: string };
  /** Undefined for an execution that is forgotten, or is another stack's. */
  describe(execution: string): Promise<Ending | undefined>;
  /** Starts an execution, unless there has been one of that name, and returns its ARN either way. */
  startOnce(machine: string, name: string, input: object): Promise<string>;
  /** Is told of a failure with one object, which does not stop the sweep. */
  warn(key: string, error: unknown): void;
}
