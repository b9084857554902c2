import { roundExpansion } from '../base/exact-sum.ts';
import { compare } from '../base/expansions.ts';
import { noteTexts } from '../base/notes.ts';
import { coveredValue, type Quality, qualityOf } from '../certificate/quality.ts';
import type { Totals } from '../certificate/tally.ts';
import type { Frame } from '../model/frame.ts';
import type { Instance } from '../model/instance.ts';
import { type Part, type Whole, wholeOf } from '../model/left-out.ts';
import { limitedBy } from '../model/problem.ts';
import { readingOf } from '../model/reading.ts';
import type { StoredSchema } from '../model/schema.ts';

export const RESULT_VERSION = 1;
/** The version of a result with demands, a share to cover or a budget. */
export const MODEL_RESULT_VERSION = 2;
/** The version of a result under rules. */
export const RULES_RESULT_VERSION = 3;

/** What ran after the first answer. `exact` is the one-pass method on a family's shape, in its place. */
export type Refinement = 'none' | 'prune' | 'rounds' | 'search' | 'exact';

/** What the paper's stages found out, and how long they took. */
export interface RunFacts {
  readonly structure: { readonly tau: number; readonly layers: number };
  readonly rounds: { readonly layers: number; readonly forward: number; readonly deletion: number };
}

/** The strongest claim that a result's files prove. */
export type Proven = Omit<Quality, 'weight'> & Partial<Pick<RuleFacts, 'distanceBound' | 'radiusBound'>>;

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

/** One of the best choices. It has `value` under a budget or a share, and the others where its result has them. */
export interface Alternative extends Pick<RuleFacts, 'distance' | 'radius' | 'assignment'> {
  readonly cover: readonly string[];
  readonly weight: number;
  readonly value?: number;
}

/** What version 3 adds to version 2. */
export interface RuleFacts {
  /** Such as `exact` and `capacity`. */
  readonly rules: readonly string[];
  /** Where it is minimised: the sum of value × distance, and what no choice that is as good otherwise gets below. */
  readonly distance?: number;
  readonly distanceBound?: number;
  /** Where it is minimised: the reach that the choice needs, and what no choice within the budget gets below. */
  readonly radius?: number;
  readonly radiusBound?: number;
  /** What HiGHS says, where it ran: no file proves this. With a `gap`, nothing is better by more than that part. */
  readonly highs?: { readonly status: 'optimal' | 'feasible'; readonly gap?: number };
  /** Best first. The first is the result's own choice. */
  readonly alternatives?: readonly Alternative[];
  /** With capacities: the set that serves each element, in the elements' order, or null. */
  readonly assignment?: readonly (string | null)[];
}

/** The content of `result.json`. Its own `status`, `lowerBound` and `gap` are what `certificate.f64` alone proves. */
export interface ResultSummary
  extends Omit<Quality, 'upperBound'>,
    Partial<RunFacts>,
    Partial<ModelFacts>,
    Partial<RuleFacts> {
  readonly version: typeof RESULT_VERSION | typeof MODEL_RESULT_VERSION | typeof RULES_RESULT_VERSION;
  /** The same, or more where the result has a `proof.bin`. */
  readonly proven: Proven;
  readonly coverSize: number;
  /** Where elements or values of the input were left out of the instance. */
  readonly whole?: Whole;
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

/** What a summary says besides the sums of the answer. */
export interface Circumstances
  extends Pick<ResultSummary, 'instance' | 'refinement'>,
    Pick<Instance, 'notes' | 'tables'> {
  /** Where the paper's algorithm gave the first answer. */
  readonly paper?: RunFacts & { readonly epsilon: number };
  /** For a budget or a share: the result's λ, and how many elements of no value the choice covers. */
  readonly multiplier?: number;
  readonly worthlessCovered?: number;
  /** Where the instance is not all of its input. */
  readonly parts?: { readonly kept: Part; readonly leftOut: Part };
}

function paperFacts({ structure, rounds, epsilon }: NonNullable<Circumstances['paper']>): Partial<ResultSummary> {
  return { structure, guarantee: Number((structure.tau * (1 + 3 * epsilon)).toPrecision(15)), rounds };
}

function limitFacts(
  totals: Totals,
  { asked, values }: Frame,
  run: Circumstances,
  upperBound?: number,
): Partial<ModelFacts> {
  if (!values) return {};
  const covered = {
    elements: values.metElements + values.openElements - totals.uncovered + (run.worthlessCovered ?? 0),
    value: coveredValue(values, totals.loss),
    totalValue: roundExpansion(values.total),
    ...(upperBound !== undefined && { upperBound }),
  };
  const limit = asked.model === 'budget' ? { budget: asked.budget } : { share: asked.share };
  return { ...limit, covered, multiplier: run.multiplier };
}

/** Every runner makes its result with `summarize`, so no choice that fails its question is ever written. */
function checkFeasible(totals: Totals, { limit }: Frame): void {
  if (!limit && totals.uncovered !== 0)
    throw new Error(`the solver's cover leaves ${totals.uncovered} elements uncovered`);
  if (limit && compare(totals[limitedBy(limit)], limit.most) > 0)
    throw new Error("the solver's choice breaks its limit");
}

/** `totals` are those of the free problem. `byProof` is what a proof file shows, where there is one. */
export function summarize(totals: Totals, frame: Frame, run: Circumstances, byProof?: Quality): ResultSummary {
  checkFeasible(totals, frame);
  const { model } = frame.asked;
  const certified = qualityOf(totals, frame);
  const { upperBound, ...quality } = certified;
  const { weight: _, ...proven } = byProof ?? certified;
  const limited = limitFacts(totals, frame, run, upperBound);
  return {
    ...(model === 'plain' ? { version: RESULT_VERSION } : { version: MODEL_RESULT_VERSION, model }),
    ...quality,
    proven,
    coverSize: totals.coverSize + frame.requiredSets,
    ...limited,
    ...(run.parts && { whole: wholeOf(run.parts.kept, run.parts.leftOut, limited.covered?.value) }),
    instance: run.instance,
    ...(model === 'plain' && run.paper && paperFacts(run.paper)),
    refinement: run.refinement,
    ...accountOf(run),
  };
}

/** A summary as any release may have stored it. */
export type AnySummary = Omit<ResultSummary, 'proven'> & Partial<Pick<ResultSummary, 'proven'>>;

/** A result that has no `proven` proves what its certificate does. */
export const provenOf = (summary: AnySummary): Proven => ({
  upperBound: summary.covered?.upperBound,
  ...(summary.proven ?? summary),
});
