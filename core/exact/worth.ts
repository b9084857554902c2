// Apart from the prover, so that a solve can ask without loading it.
import type { SetSystem } from '../model/set-system.ts';
import { PACE, PROVER } from '../tuning.ts';

/** Whether the prover would reach a first bound in the milliseconds that it may have or, with no limit, in its budget. */
export function isWorthProving({ setElements: { length: pairs }, setCount }: SetSystem, ms?: number): boolean {
  const work = ms === undefined ? PROVER.budget : PACE.workPerMs * ms;
  return pairs <= PROVER.mostPairs && PROVER.startPerPair * pairs + PROVER.startPerSet * setCount <= work;
}
