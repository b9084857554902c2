import { noteTexts } from '../base/notes.ts';
import { type Quality, qualityOf, type Tally } from '../certificate/tally.ts';
import type { Instance } from '../model/instance.ts';
import { readingOf } from '../model/reading.ts';
import type { StoredSchema } from '../model/schema.ts';

export const RESULT_VERSION = 1;
/** The version of a result with demands, a share to cover or a budget. */
export const MODEL_RESULT_VERSION = 2;

/** What ran after the paper's algorithm. `exact` is the one-pass method on a family's shape, in its place. */
export type Refinement = 'none' | 'prune' | 'rounds' | 'search' | 'exact';

/** What the paper's stages found out, and how long they took. */
export interface RunFacts {
  readonly structure: { readonly tau: number; readonly layers: number };
  readonly rounds: { readonly layers: number; readonly forward: number; readonly deletion: number };
}

/** The strongest claim that a result's files prove. */
export type Proven = Omit<Quality, 'weight'>;

/** What a choice for a share or a budget covers. */
export interface Covered {
  readonly elements: number;
  readonly value: number;
  readonly totalValue: number;
  /** No choice within the budget covers more. */
  readonly upperBound?: number;
}

/** What version 2 adds. It has none of the paper's facts, and no guarantee. */
export interface ModelFacts {
  readonly model: 'demand' | 'partial' | 'budget';
  /** The share that was to be covered, or the budget. */
  readonly share?: number;
  readonly budget?: number;
  readonly covered?: Covered;
  /** λ, which with y makes the certificate for a share or a budget. */
  readonly multiplier?: number;
}

/** The content of `result.json`. Its own `status`, `lowerBound` and `gap` are what `certificate.f64` alone proves. */
export interface ResultSummary extends Quality, Partial<RunFacts>, Partial<ModelFacts> {
  readonly version: typeof RESULT_VERSION | typeof MODEL_RESULT_VERSION;
  /** The same, or more where the result has a `proof.bin`. */
  readonly proven: Proven;
  readonly coverSize: number;
  readonly instance: { readonly elements: number; readonly sets: number; readonly pairs: number };
  /** τ(1 + 3ε): the weight is at most this many times the optimum. */
  readonly guarantee?: number;
  readonly refinement: Refinement;
  /** What was assumed or left out in reading the input. Absent where there is nothing to say. */
  readonly notes?: readonly string[];
  /** Where tables were read: how, in one line, and exactly. */
  readonly reading?: string;
  readonly schema?: StoredSchema;
}

/** What a summary says of how its input was read. */
export function accountOf({
  notes = [],
  tables,
}: Pick<Instance, 'notes' | 'tables'>): Pick<ResultSummary, 'notes' | 'reading' | 'schema'> {
  return { ...(notes.length > 0 && { notes: noteTexts(notes) }), ...(tables && readingOf(tables)) };
}

export function summarize(
  tally: Tally,
  run: RunFacts &
    Pick<ResultSummary, 'instance' | 'refinement'> &
    Pick<Instance, 'notes' | 'tables'> & { readonly epsilon: number },
  proven: Proven = qualityOf(tally),
): ResultSummary {
  // Every runner makes its result here, so no wrong cover is ever written.
  if (tally.uncovered !== 0) throw new Error(`the solver's cover leaves ${tally.uncovered} elements uncovered`);
  return {
    version: RESULT_VERSION,
    ...qualityOf(tally),
    proven: { status: proven.status, lowerBound: proven.lowerBound, gap: proven.gap },
    coverSize: tally.coverSize,
    instance: run.instance,
    structure: run.structure,
    guarantee: Number((run.structure.tau * (1 + 3 * run.epsilon)).toPrecision(15)),
    rounds: run.rounds,
    refinement: run.refinement,
    ...accountOf(run),
  };
}

/** A summary as any release may have stored it. */
export type AnySummary = Omit<ResultSummary, 'proven'> & Partial<Pick<ResultSummary, 'proven'>>;

/** A result that has no `proven` proves what its certificate does. */
export const provenOf = (summary: AnySummary): Proven => summary.proven ?? summary;
