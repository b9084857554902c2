import type { Quality } from '../certificate/quality.ts';

/** The stages of a solve, in order. */
export type Phase = 'weights' | 'layers' | 'forward' | 'deletion' | 'prune' | 'greedy' | 'refine';

/** Where a solve stands. A field is absent until it is known. */
export interface Progress {
  readonly phase: Phase;
  /** Rounds finished in this phase. */
  readonly round: number;
  /** The layer at work, in the forward and deletion phases. */
  readonly layer?: number;
  /** Elements that no chosen set holds yet. */
  readonly uncovered: number;
  /** The best cover's weight so far. */
  readonly weight?: number;
  /** The best proven bound so far. */
  readonly lowerBound?: number;
  readonly gap?: number;
}

/** Under a budget the bound is not one on the weight, so only the gap tells of it. */
export function refinementProgress(
  round: number,
  quality: Quality & { readonly radiusBound?: number },
  uncovered: number,
): Progress {
  const { weight, lowerBound, gap, upperBound, radiusBound } = quality;
  return {
    phase: 'refine',
    round,
    uncovered,
    weight,
    ...((upperBound ?? radiusBound) === undefined && { lowerBound }),
    gap,
  };
}

/** How a solve went, for the report. It depends on the clock, so it is no part of `result.json`. */
export interface History {
  /** Each improvement of the cover or the bound. */
  readonly improvements: { seconds: number; weight: number; lowerBound: number }[];
  /** The elements that each forward round covered. */
  readonly rounds: { layer: number; covered: number }[];
}
