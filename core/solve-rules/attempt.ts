// What the parts of a solve under rules hand to each other.
import type { HighsThread } from '../highs/thread.ts';
import type { Instance } from '../model/instance.ts';
import type { Selection } from '../model/rules.ts';
import type { SolveSettings } from '../options.ts';
import { holdsAllOf } from '../rules/alternatives.ts';
import { brokenRules } from '../rules/compile.ts';
import type { Evaluation } from '../rules/evaluation.ts';
import type { Outcome } from '../run/outcome.ts';
import type { Bounds } from '../verify/rules/quality.ts';

/** One search for a best choice, and what it may use. */
export interface Attempt {
  readonly settings: SolveSettings;
  readonly highs: HighsThread;
  readonly signal?: AbortSignal;
  /** In milliseconds since the epoch. */
  readonly deadline?: number;
  /** Without a deadline: the units of work for each objective. */
  readonly work: number;
  /** Choices to begin from, the earlier ones preferred. They need not keep the rules. */
  readonly starts: readonly Selection[];
  /** The `times` of the alternatives so far. */
  readonly excluded: readonly Float64Array[];
  /** Our own solver, for a problem without rules. */
  solveOwn(instance: Instance, settings: SolveSettings): Promise<Outcome>;
  onChoice?(choice: Evaluation, bounds: Bounds): void;
}

/** What a result's files will hold, and what that proves. */
export interface Evidence {
  /** The multipliers for each program in turn. */
  readonly certificate: readonly Float64Array[];
  readonly proof?: Uint8Array;
  /** By the certificate alone, and with the proof. */
  readonly certified: Bounds;
  readonly strongest: Bounds;
}

export interface Finding {
  readonly choice?: Evaluation;
  readonly evidence: Evidence;
  /** Whether there is no better choice, or with no `choice` none at all: by the evidence, or by HiGHS's word. */
  readonly isSettled: boolean;
  readonly usedHighs: boolean;
}

export const isAllowed = (choice: Evaluation, { excluded }: Attempt): boolean =>
  !excluded.some((earlier) => holdsAllOf(choice.selection.times, earlier)) && brokenRules(choice).length === 0;

export const isOutOfTime = ({ signal, deadline = Number.POSITIVE_INFINITY }: Attempt): boolean =>
  signal?.aborted === true || Date.now() >= deadline;

/** The attempt with only this part of the time that is left. */
export function withShareOfTime(attempt: Attempt, share: number): Attempt {
  const { deadline } = attempt;
  return { ...attempt, deadline: deadline && Date.now() + share * (deadline - Date.now()) };
}
