import type { Work } from '../base/work.ts';
import { type Bound, qualityWith, type Score } from '../certificate/quality.ts';
import { boundOf } from '../certificate/tally.ts';
import type { Frame } from '../model/frame.ts';
import { type CoverProblem, isProperPrice } from '../model/problem.ts';
import type { Certificate } from '../model/set-system.ts';

/** When a search may stop. */
export interface StoppingRule {
  /** Stop once the gap is at most this. */
  readonly gap: number;
  /** The required sets count toward the gap. By default it is that of a plain cover with none. */
  readonly frame?: Frame;
}

/** Whether a choice and a proof leave no more than the gap that was asked for. */
export const closesGap = (score: Score, proof: Bound, { gap, frame }: StoppingRule): boolean =>
  qualityWith(score, proof, frame).gap <= gap;

/** The certificate that proves most so far. */
export class BestCertificate implements Certificate {
  dual: Float64Array;
  multiplier?: number;
  /** Proves nothing until `measure` has run. */
  proof: Bound = { bound: 0, areWhole: false, resolution: 0 };

  constructor(
    private readonly problem: CoverProblem,
    { dual, multiplier }: Certificate,
  ) {
    this.dual = dual;
    this.multiplier = multiplier;
  }

  *measure(): Work {
    this.proof = yield* boundOf(this.problem, this);
  }

  /** Copies the certificate if it proves more, and returns whether it does. */
  *offer({ dual, multiplier }: Certificate): Work<boolean> {
    if (!isProperPrice(multiplier ?? 0)) return false;
    const proof = yield* boundOf(this.problem, { dual, multiplier });
    if (!(proof.bound > this.proof.bound)) return false;
    this.dual = dual.slice();
    this.multiplier = multiplier;
    this.proof = proof;
    return true;
  }
}
