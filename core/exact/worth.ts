// Apart from the prover, so that a solve can ask without loading it.
import type { SetSystem } from '../model/set-system.ts';
import { PROVER } from '../tuning.ts';

export function isWorthProving({ setElements }: SetSystem, hasDeadline: boolean): boolean {
  return setElements.length <= (hasDeadline ? PROVER.mostPairs : PROVER.mostPairsUntimed);
}
