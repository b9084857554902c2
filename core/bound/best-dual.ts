import { inRanges } from '../base/ranges.ts';
import type { Work } from '../base/work.ts';
import { qualityOf, Tallier, type Tally } from '../certificate/tally.ts';
import type { SetSystem } from '../model/set-system.ts';
import { loadSets } from './loads.ts';

/** What a certificate comes to. */
export type Proof = Omit<Tally, 'weight' | 'coverSize'>;

/** When a search may stop. */
export interface Goal {
  /** Stop once (weight − bound) / weight is at most this. */
  readonly gap: number;
  /** The weight of the required sets, which counts toward the gap. */
  readonly baseWeight?: number;
}

/** The bound that is left when rounding has done its worst. */
export const safeBound = (proof: Proof): number => proof.bound - proof.roundingError;

/** Whether a weight and a proof leave no more than the gap that was asked for. */
export function closesGap(weight: number, proof: Proof, { gap, baseWeight = 0 }: Goal): boolean {
  const quality = qualityOf({
    weight: weight + baseWeight,
    coverSize: 0,
    bound: proof.bound + baseWeight,
    roundingError: proof.roundingError,
    wholeWeights: proof.wholeWeights && Number.isInteger(baseWeight),
  });
  return quality.gap <= gap;
}

/** The same sums as a result's, with pauses. */
export function* proofOf(system: SetSystem, dual: Float64Array): Work<Proof> {
  const { setCount, elementCount, setStart, weight } = system;
  const load = yield* loadSets(system, dual);
  const tallier = new Tallier();
  yield* inRanges(elementCount, elementCount, (from, to) => tallier.addElements(dual.subarray(from, to)));
  yield* inRanges(setCount, setCount, (from, to) => {
    for (let set = from; set < to; set++) {
      tallier.addSet(weight[set], setStart[set + 1] - setStart[set], load[set], false);
    }
  });
  return tallier.total();
}

/** The certificate that proves most so far. */
export class BestDual {
  /** Proves nothing until `measure` has run. */
  proof: Proof = { bound: 0, roundingError: 0, wholeWeights: false };

  constructor(
    private readonly system: SetSystem,
    public dual: Float64Array,
  ) {}

  *measure(): Work {
    this.proof = yield* proofOf(this.system, this.dual);
  }

  /** Copies the array if it proves more, and returns whether it does. */
  *offer(dual: Float64Array): Work<boolean> {
    const proof = yield* proofOf(this.system, dual);
    if (!(safeBound(proof) > safeBound(this.proof))) return false;
    this.dual = dual.slice();
    this.proof = proof;
    return true;
  }
}
