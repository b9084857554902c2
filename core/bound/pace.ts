// How much of a search worker's effort the bound deserves, and when its prices are good enough to search by.
import { type Bound, provenBound } from '../certificate/quality.ts';
import type { Incumbent } from '../model/incumbent.ts';
import type { SetSystem } from '../model/set-system.ts';
import { ASCENT, STALLING } from '../tuning.ts';
import { closesGap, type StoppingRule } from './best-certificate.ts';
import { hasSmallCore } from './relaxation.ts';

export interface Pace {
  /** Hears of each round of PDHG: the best bound after it, and for a plain cover the weight of a fractional one. */
  note(proof: Bound, upperBound: number): void;
  /** The fraction of the worker's effort. */
  share(proof: Bound): number;
  /** Whether the bound is so far from the relaxation's optimum that it should go on past the worker's budget. */
  isFar(proof: Bound): boolean;
  /** `rough` is what the latest y proves before it is polished. */
  isUsable(round: number, rough: number): boolean;
}

/** Any closer is rounding. */
const CONVERGED = 1e-14;

/** If every element lies in k sets or more, a k-th of each set covers. On regular systems nothing is lighter. */
export function evenCoverWeight({ elementCount, elementStart, weight }: SetSystem): number {
  let fewest = Number.POSITIVE_INFINITY;
  for (let element = 0; element < elementCount; element++) {
    fewest = Math.min(fewest, elementStart[element + 1] - elementStart[element]);
  }
  return weight.reduce((total, value) => total + value, 0) / fewest;
}

/** For a plain cover. No certificate proves more than a fractional cover weighs, so that says how much is left to gain. */
export class PaceByDistance implements Pace {
  private upperBound = Number.POSITIVE_INFINITY;

  constructor(
    private readonly incumbent: Incumbent,
    private readonly rule: StoppingRule,
  ) {}

  note(_: Bound, upperBound: number): void {
    this.upperBound = Math.min(this.upperBound, upperBound);
  }

  share(proof: Bound): number {
    const { incumbent } = this;
    const most = Math.min(this.upperBound, incumbent.weight);
    const utmost = { ...proof, bound: most };
    const proven = provenBound(proof);
    if (proven < (1 - ASCENT.close) * most) {
      const pairs = incumbent.system.setElements.length;
      if (pairs > ASCENT.afterRoundsPairs && !hasSmallCore(incumbent.system)) return ASCENT.afterRoundsShare;
      return pairs < ASCENT.largePairs ? ASCENT.farShare : ASCENT.largeShare;
    }
    if (most - proof.bound <= Math.min(CONVERGED * most, 0.25) || proven >= provenBound(utmost)) return 0;
    return closesGap(incumbent, utmost, this.rule) ? ASCENT.closingShare : ASCENT.idleShare;
  }

  isFar(proof: Bound): boolean {
    return provenBound(proof) < (1 - ASCENT.far) * Math.min(this.upperBound, this.incumbent.weight);
  }

  isUsable(round: number, rough: number): boolean {
    return round >= ASCENT.usableRounds || rough >= (1 - ASCENT.usable) * this.upperBound;
  }
}

/** For the other problems, where a fractional answer cannot be made feasible so simply: it goes by the recent gains. */
export class PaceByGain implements Pace {
  private readonly bounds: number[] = [];

  /** `spentShare` says how much of the worker's effort has gone to the bound, of all that it will have. */
  constructor(
    private readonly incumbent: Incumbent,
    private readonly spentShare: () => number,
  ) {}

  note({ bound }: Bound): void {
    this.bounds.push(bound);
  }

  share({ bound }: Bound): number {
    const gain = bound - (this.bounds.at(-1 - STALLING.rounds) ?? Number.NEGATIVE_INFINITY);
    return gain <= STALLING.gain * (this.incumbent.objective - bound) ? STALLING.idleShare : STALLING.share;
  }

  isFar(): boolean {
    return false;
  }

  isUsable(round: number): boolean {
    return round >= STALLING.usableRounds || this.spentShare() >= STALLING.headShare;
  }
}
