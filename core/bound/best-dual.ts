import type { Work } from '../base/work.ts';
import { type Bound, boundOf, qualityWith } from '../certificate/tally.ts';
import type { SetSystem } from '../model/set-system.ts';

/** When a search may stop. */
export interface Goal {
  /** Stop once (weight − bound) / weight is at most this. */
  readonly gap: number;
  /** The weight of the required sets, which counts toward the gap. */
  readonly baseWeight?: number;
}

/** Whether a weight and a proof leave no more than the gap that was asked for. */
export const closesGap = (weight: number, proof: Bound, { gap, baseWeight = 0 }: Goal): boolean =>
  qualityWith(baseWeight, weight, proof).gap <= gap;

/** The certificate that proves most so far. */
export class BestDual {
  /** Proves nothing until `measure` has run. */
  proof = { bound: 0, wholeWeights: false } as Bound;

  constructor(
    private readonly system: SetSystem,
    public dual: Float64Array,
  ) {}

  *measure(): Work {
    this.proof = yield* boundOf(this.system, this.dual);
  }

  /** Copies the array if it proves more, and returns whether it does. */
  *offer(dual: Float64Array): Work<boolean> {
    const proof = yield* boundOf(this.system, dual);
    if (!(proof.bound > this.proof.bound)) return false;
    this.dual = dual.slice();
    this.proof = proof;
    return true;
  }
}
