// The prover's tuned constants, measured on the public files of `npm run bench -- proofs`.
// Work is in the units of core/base/work.ts. This file loads none of the prover.
import type { SetSystem } from '../model/set-system.ts';

export const EFFORT = {
  /** Pairs. Past this, building the prover's own structures would take most of a solve. */
  mostPairs: 1.2e6,
  /** Pairs, without a time limit. */
  mostPairsUntimed: 3e5,
  /** Work without a time limit: about a second. */
  budget: 1e8,
  /** Work that presolve and the first bounds get at an even share: this, and so much for each pair. */
  opening: 1.5e7,
  openingPerPair: 100,
  /** Shares of a thread: at the opening, while a proof is within reach, and while only the bound can rise. */
  openingShare: 0.5,
  closingShare: 0.85,
  liftingShare: 0.1,
  /** A share added in full once the search has long stopped improving. */
  idleShare: 0.5,
  /** Bytes of all trees together. It leaves room for the other steps below the file's limit of 64 MiB. */
  mostTreeBytes: 40 * 2 ** 20,
  mostStepBytes: 20 * 2 ** 20,
};

/** Under a time limit the prover and the search share a thread by the clock. */
export const PACE = {
  /** A first guess at the prover's speed. */
  workPerMs: 1e5,
  /** The part of the limit that is kept for the prover where the search runs in other Lambdas. */
  remoteShare: 0.15,
  longestTurnMs: 120,
  eventLoopMs: 20,
  /** The certificate has settled when the last so much of the search has raised it by less than this fraction. */
  settledAfter: 0.3,
  certificateGain: 0.002,
};

export const PRESOLVE = {
  /** Sets. Presolve runs only if some row is no longer. */
  shortRow: 6,
  /** Work for each pair, after which the rules stop. */
  workPerPair: 600,
  /** Members. Dominance is not looked for along longer lists. */
  longestScan: 100,
  /** A struction takes a vertex with at most this many neighbours, and independent sets among them. */
  mostNeighbours: 20,
  mostIndependentSets: 256,
  /** Rows that a struction may add, in each pass. */
  growth: [0, 4],
};

export const CUTS = {
  /** Columns for each row, past which cuts are too dense to pay. */
  mostColumnsPerRow: 3,
  /** A cut must be violated by this much. */
  leastViolation: 0.03,
  /** Degrees between which a vertex is searched for a large clique, at a cost of its degree squared. */
  denseDegrees: [20, 600],
  /** Cliques grown from each vertex in a round. */
  cliqueTries: 3,
  /** Fractional columns in one search for zero-half cuts. Rounds take these in turn. */
  regionSizes: [16, 48, 140],
  /** Rows in a region, for each of its columns. */
  rowsPerColumn: 4,
  /** Cuts kept from one region, for each of its columns. */
  cutsPerColumn: 0.2,
  largestCoefficient: 8,
  /** Columns in a zero-half cut. */
  longest: 120,
  /** Cutting ends when this many rounds together close less than this part of the gap. */
  stallRounds: 6,
  stallGain: 0.02,
  /** A cut leaves the pool after this many rounds with no multiplier. */
  mostIdleRounds: 4,
};

export const LP = {
  /** Rows or columns, whichever are fewer. From the first, PDHG makes the cuts; past the second, there is no tree. */
  firstOrderFrom: 600,
  simplexUpTo: 2500,
  /** Entries of the basis inverse, and of all saved copies of it: 8 bytes each. */
  mostEntries: 1.2e7,
  /** A row with more slack leaves the LP until it is violated again. */
  mostSlack: 0.1,
  /** The size of PDHG’s dual steps against its primal ones. */
  balance: 0.3,
  /** PDHG iterations between two rounds of cuts. */
  iterationsPerRound: 120,
};

export const TREE = {
  /** Strong branching: the trials after which a pseudo-cost is trusted, and the pivots in one trial. */
  reliableAfter: 4,
  trialPivots: 30,
  /** Candidates tried in a row without finding a better one. */
  lookahead: 6,
  /** Fixing by reduced cost is written down only if it settles this part of the open columns. */
  leastFixed: 0.1,
  /** Work for a first try at the whole gap. */
  firstTry: 3e6,
};

export function isWorthProving({ setElements }: SetSystem, hasDeadline: boolean): boolean {
  return setElements.length <= (hasDeadline ? EFFORT.mostPairs : EFFORT.mostPairsUntimed);
}
