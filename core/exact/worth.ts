// Apart from the prover, so that a solve can ask without loading it.
import { type CoverProblem, isPlain } from '../model/problem.ts';
import type { SetSystem } from '../model/set-system.ts';
import { PACE, PROVER } from '../tuning.ts';

/** Whether branch and bound is likely to end, weak as the relaxation may be. Presolve settles such a plain cover. */
export const hasFewSets = (problem: CoverProblem): boolean => !isPlain(problem) && problem.setCount <= PROVER.fewSets;

/** Whether the prover would reach a first bound in the milliseconds that it may have or, with no limit, in its budget. */
export function isWorthProving({ setElements: { length: pairs }, setCount }: SetSystem, ms?: number): boolean {
  const work = ms === undefined ? PROVER.budget : PACE.workPerMs * ms;
  return pairs <= PROVER.mostPairs && PROVER.startPerPair * pairs + PROVER.startPerSet * setCount <= work;
}
