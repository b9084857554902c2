import type { Position, Transition } from '../engine/step.ts';

export const PAPER_PHASES = ['weights', 'layers', 'forward', 'deletion'] as const;
export type PaperPhase = (typeof PAPER_PHASES)[number];

export interface PaperRequest {
  /** n */
  readonly elements: number;
  readonly epsilon: number;
  readonly tau: 'auto' | number;
  readonly seed: number;
  /** In seconds. It only trims the work that the search for τ may do. */
  readonly timeLimit?: number;
  /** A family's τ. Its layers, if more than one, are each partition's `givenLayer`. */
  readonly knownTau?: number;
  /** End once τ and the layers are known. */
  readonly layersOnly?: boolean;
  /** The partitions hold an answer that is within f times its bound. The paper then only measures them. */
  readonly isAnswered?: boolean;
  /** One partition finishes an epoch alone once its rising elements have no more pairs than this. */
  readonly finishPairs?: number;
}

/** All that the paper's planner remembers: plain JSON of a fixed size. */
export interface PaperPlan extends Position {
  readonly phase: PaperPhase;
  readonly request: PaperRequest;
  /** Why the run ended without a cover. The uncoverable elements are those with empty rows. */
  readonly failure?: 'no-cover' | 'not-snc' | 'past-budget';
  readonly pairs: number;
  /** f */
  readonly frequency: number;
  /** Whether the partitions hold `layer`: otherwise every element is in layer 1. */
  readonly layered: boolean;
  readonly tau: number;
  /** L */
  readonly layers: number;
  /** k: the layer at work, or in the search for τ the last layer peeled. */
  readonly layer: number;
  /** The next layer that may have work; 0 for none. */
  readonly nextLayer: number;
  readonly uncovered: number;
  /** In the search for τ, the elements not yet peeled; in an epoch, the rising elements' pairs. */
  readonly remaining: number;
  /** The work that the search for τ has spent. */
  readonly work: number;
  /** q_k */
  readonly firstLevel: number;
  readonly rounds: Readonly<Record<'layers' | 'forward' | 'deletion' | 'coin', number>>;
}

/** One phase's part of the planner. A plan with no command has ended its phase. */
export interface PhasePlanner {
  begin(plan: PaperPlan): PaperPlan;
  /** By the name of the step that just ran. */
  readonly after: Readonly<Record<string, Transition<PaperPlan>>>;
}

export function countRounds(plan: PaperPlan, kind: keyof PaperPlan['rounds'], count = 1): PaperPlan {
  return { ...plan, rounds: { ...plan.rounds, [kind]: plan.rounds[kind] + count } };
}
