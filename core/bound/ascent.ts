import type { Statistics } from '../base/statistics.ts';
import type { Work } from '../base/work.ts';
import { provenBound } from '../certificate/tally.ts';
import type { Incumbent } from '../model/incumbent.ts';
import type { SetSystem } from '../model/set-system.ts';
import { ASCENT } from '../tuning.ts';
import { type BestDual, closesGap, type Goal } from './best-dual.ts';
import { sweep } from './coordinate-ascent.ts';
import { leastOverSets, reducedCosts } from './loads.ts';
import { firstEstimate, needsPricing, Relaxation } from './relaxation.ts';

/** Any closer is rounding. */
const CONVERGED = 1e-14;

/** If every element lies in k sets or more, a k-th of each set covers. On regular systems nothing is lighter. */
function evenCoverWeight({ elementCount, elementStart, weight }: SetSystem): number {
  let fewest = Number.POSITIVE_INFINITY;
  for (let element = 0; element < elementCount; element++) {
    fewest = Math.min(fewest, elementStart[element + 1] - elementStart[element]);
  }
  return weight.reduce((total, value) => total + value, 0) / fewest;
}

/** Raises the bound toward the optimum of the linear relaxation, a step at a time. */
export class BoundAscent {
  readonly steps = this.ascend();
  /** The weight of a fractional cover. No certificate proves more than this, before rounding up. */
  private upperBound = Number.POSITIVE_INFINITY;
  private usable: Relaxation | undefined;

  constructor(
    private readonly incumbent: Incumbent,
    private readonly best: BestDual,
    private readonly goal: Goal,
    private readonly statistics: Statistics,
  ) {}

  get spent(): number {
    return this.statistics.of('coordinate ascent').work + this.statistics.of('pdhg').work;
  }

  /** Steps on until the relaxation is near enough to guide a search. Later steps go on improving it. */
  *usableRelaxation(): Work<Relaxation> {
    while (!this.usable) yield this.steps.next().value ?? 0;
    return this.usable;
  }

  /** The fraction of a worker's effort that the bound deserves. */
  share(): number {
    const { proof } = this.best;
    const { weight, system } = this.incumbent;
    const most = Math.min(this.upperBound, weight);
    const utmost = { ...proof, bound: most };
    const proven = provenBound(proof);
    if (proven < (1 - ASCENT.close) * most) {
      return system.setElements.length < ASCENT.largePairs ? ASCENT.farShare : ASCENT.largeShare;
    }
    if (most - proof.bound <= Math.min(CONVERGED * most, 0.25) || proven >= provenBound(utmost)) return 0;
    return closesGap(weight, utmost, this.goal) ? ASCENT.closingShare : ASCENT.idleShare;
  }

  /** Whether it should go on when the worker's budget is used up. */
  deservesOvertime(): boolean {
    const pairs = this.incumbent.system.setElements.length;
    const isFar = provenBound(this.best.proof) < (1 - ASCENT.far) * Math.min(this.upperBound, this.incumbent.weight);
    const most = isFar && pairs < ASCENT.largePairs ? Math.min(ASCENT.overtimePasses * pairs, ASCENT.overtimeWork) : 0;
    return this.spent < Math.max(most, ASCENT.leastWork);
  }

  private *ascend(): Work {
    const { incumbent, best, statistics } = this;
    const { system } = incumbent;
    this.upperBound = evenCoverWeight(system);
    const cheapest = yield* leastOverSets(system, system.weight);
    if (!needsPricing(system)) yield* statistics.run('coordinate ascent', this.sweepWhileGaining(cheapest));
    const estimate = yield* firstEstimate(system, incumbent.chosen, best.dual);
    const relaxation = new Relaxation(system, estimate, yield* reducedCosts(system, estimate.dual));
    for (let round = 1, iterations = ASCENT.firstIterations; ; round++) {
      const isLate = round >= ASCENT.usableRounds;
      yield* statistics.run('pdhg', this.improve(relaxation, iterations, cheapest, isLate));
      iterations = Math.min(ASCENT.mostIterations, iterations + (iterations >> 2));
    }
  }

  private *sweepWhileGaining(cheapest: Float64Array): Work<boolean> {
    const { best } = this;
    const { system } = this.incumbent;
    const first = best.dual;
    const dual = first.slice();
    const reducedCost = yield* reducedCosts(system, dual);
    let before: number;
    do {
      before = best.proof.bound;
      for (let i = 0; i < ASCENT.sweepsPerOffer; i++) yield* sweep(system, dual, reducedCost, cheapest);
      yield* best.offer(dual);
    } while (best.proof.bound > before * (1 + ASCENT.sweepsPerOffer * ASCENT.sweepGain));
    return best.dual !== first;
  }

  private *improve(relaxation: Relaxation, iterations: number, cheapest: Float64Array, isLate: boolean): Work<boolean> {
    const { system } = relaxation;
    yield* relaxation.improve(iterations);
    this.upperBound = Math.min(this.upperBound, yield* relaxation.upperBound(cheapest));
    if (isLate || relaxation.bound >= (1 - ASCENT.usable) * this.upperBound) this.usable = relaxation;
    if (!(relaxation.bound > 0)) return false;
    // Sweeps never lower a bound, and they mend the small excesses that PDHG leaves.
    const dual = relaxation.estimate.dual.slice();
    const reducedCost = relaxation.reducedCost.slice();
    const sweeps = needsPricing(system) ? 1 : ASCENT.sweepsPerOffer;
    for (let i = 0; i < sweeps; i++) yield* sweep(system, dual, reducedCost, cheapest);
    return yield* this.best.offer(dual);
  }
}
