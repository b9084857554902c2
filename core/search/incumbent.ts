import { ExactSum } from '../base/exact-sum.ts';
import { inRanges } from '../base/ranges.ts';
import type { Work } from '../base/work.ts';
import { loadSets } from '../bound/loads.ts';
import { qualityOf, Tallier, type Tally } from '../certificate/tally.ts';
import type { SetSystem, Solution } from '../model/set-system.ts';
import type { RefineSettings } from './settings.ts';

/** What a certificate comes to. */
export type Proof = Omit<Tally, 'weight' | 'coverSize'>;

/** A solution with its sums. */
export interface Scored extends Solution {
  readonly weight: number;
  readonly proof: Proof;
}

/** The bound that is left when rounding has done its worst. */
export const safeBound = (proof: Proof): number => proof.bound - proof.roundingError;

/** Whether a weight and a proof leave no more than the gap that was asked for. */
export function closesGap(weight: number, proof: Proof, { gap, baseWeight = 0 }: RefineSettings): boolean {
  const quality = qualityOf({
    weight: weight + baseWeight,
    coverSize: 0,
    bound: proof.bound + baseWeight,
    roundingError: proof.roundingError,
    wholeWeights: proof.wholeWeights && Number.isInteger(baseWeight),
  });
  return quality.gap <= gap;
}

/** Compares exactly, so that a small gain counts beside a huge weight. */
export function isLighter({ weight }: SetSystem, cover: Uint8Array, other: Uint8Array): boolean {
  const difference = new ExactSum();
  for (let set = 0; set < cover.length; set++) {
    if (cover[set] !== other[set]) difference.add(cover[set] === 1 ? weight[set] : -weight[set]);
  }
  return difference.value() < 0;
}

function exactWeight({ weight }: SetSystem, chosen: Uint8Array): number {
  const total = new ExactSum();
  for (let set = 0; set < chosen.length; set++) if (chosen[set] === 1) total.add(weight[set]);
  return total.value();
}

/** The same sums as a result's, with pauses. */
function* proofOf(system: SetSystem, dual: Float64Array): Work<Proof> {
  const { setCount, elementCount, setStart, weight } = system;
  const load = yield* loadSets(system, dual);
  const tallier = new Tallier();
  yield* inRanges(elementCount, elementCount, (from, to) => tallier.addElements(dual.subarray(from, to)));
  yield* inRanges(setCount, setCount, (from, to) => {
    for (let set = from; set < to; set++)
      tallier.addSet(weight[set], setStart[set + 1] - setStart[set], load[set], false);
  });
  return tallier.total();
}

/** The lightest cover and the highest certificate so far. */
export class Incumbent implements Scored {
  chosen: Uint8Array;
  dual: Float64Array;
  weight: number;
  /** Proves nothing until `measure` has run. */
  proof: Proof = { bound: 0, roundingError: 0, wholeWeights: false };

  constructor(
    private readonly system: SetSystem,
    start: Solution,
  ) {
    this.chosen = start.chosen;
    this.dual = start.dual;
    this.weight = exactWeight(system, start.chosen);
  }

  *measure(): Work {
    this.proof = yield* proofOf(this.system, this.dual);
  }

  /** Takes over the array if the cover is lighter. */
  offerCover(chosen: Uint8Array): void {
    if (!isLighter(this.system, chosen, this.chosen)) return;
    this.chosen = chosen;
    this.weight = exactWeight(this.system, chosen);
  }

  /** Copies the array if it proves more. */
  *offerDual(dual: Float64Array): Work {
    const proof = yield* proofOf(this.system, dual);
    if (!(safeBound(proof) > safeBound(this.proof))) return;
    this.dual = dual.slice();
    this.proof = proof;
  }

  /** Plain data, for another thread. */
  scored(): Scored {
    const { chosen, dual, weight, proof } = this;
    return { chosen, dual, weight, proof };
  }
}
