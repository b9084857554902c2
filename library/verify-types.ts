import type { AnySummary, Covered } from '../core/result/summary.ts';
import type { Question, Rules } from './types.ts';

/** A result to check: one that `solve` returned, or one put together from stored files. */
export interface StoredResult extends AnySummary {
  readonly cover: readonly string[];
  readonly certificate: Float64Array | readonly number[];
  /** The bytes of `proof.bin`, where the result has one. */
  readonly proof?: Uint8Array | readonly number[];
  readonly question?: Partial<Question> & Rules;
}

export interface Verdict {
  /** Whether the cover covers, and the result claims no more than is true. */
  readonly valid: boolean;
  /** A sentence for each thing that is wrong. */
  readonly problems: string[];
  /** The cover's weight, recomputed. */
  readonly weight: number;
  /** What the certificate proves, recomputed. */
  readonly lowerBound: number;
  /** The same, or more where the result has a proof. */
  readonly provenBound: number;
  /** With a share or a budget: what the choice covers, recomputed. */
  readonly covered?: Covered;
  /** With a budget: `covered.upperBound`, or less where the result has a proof. */
  readonly provenUpperBound?: number;
  /** How many sets the input requires and forbids. The verdict holds for that problem only. */
  readonly constraints: { readonly required: number; readonly forbidden: number };
  /** The question that was taken from the result, as the caller gave none. The verdict holds for that question only. */
  readonly adoptedOptions: Readonly<Record<string, unknown>>;
  /** The fields that describe the run, and that no file proves. */
  readonly notChecked: readonly string[];
}
