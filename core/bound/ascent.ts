import type { Work } from '../base/work.ts';
import { provenBound } from '../certificate/tally.ts';
import type { SetSystem } from '../model/set-system.ts';
import { closesGap, type Incumbent } from '../search/incumbent.ts';
import type { RefineSettings } from '../search/settings.ts';
import { Sweeps } from './coordinate-ascent.ts';
import { leastOverSets, reducedCosts } from './loads.ts';
import { firstEstimate, needsPricing, Relaxation } from './relaxation.ts';

/** The bound comes first until it is certainly this close to the relaxation's optimum. */
const CLOSE = 0.006;
/** From this many pairs, a search gets nowhere on what the bound leaves of a lane. */
const LARGE = 4e6;
/** Below that size, a bound further off than this may go on past the lane's budget, to this many passes or units. */
const FAR = 0.009;
const OVERTIME_PASSES = 250;
const OVERTIME_WORK = 2.5e8;
/** Prices are good enough to search by when they are this close, or after this many rounds. */
const USABLE = 0.03;
const USABLE_ROUNDS = 10;
/** Any closer is rounding. */
const CONVERGED = 1e-14;
/** The first sweeps go on while each gains this fraction. */
const SWEEP_GAIN = 2e-4;
const SWEEPS_PER_OFFER = 4;
const FIRST_ITERATIONS = 40;
const MOST_ITERATIONS = 2000;

/** If every element lies in k sets or more, a k-th of each set covers. On regular systems nothing is lighter. */
function evenCeiling({ elementCount, elementStart, weight }: SetSystem): number {
  let fewest = Number.POSITIVE_INFINITY;
  for (let element = 0; element < elementCount; element++) {
    fewest = Math.min(fewest, elementStart[element + 1] - elementStart[element]);
  }
  return weight.reduce((total, value) => total + value, 0) / fewest;
}

/** Raises an incumbent's bound toward the optimum of the linear relaxation, a step at a time. */
export class BoundAscent {
  /** No certificate proves more than this, before rounding up. */
  private ceiling = Number.POSITIVE_INFINITY;
  private spent = 0;
  private usable: Relaxation | undefined;
  private readonly running = this.steps();

  constructor(
    private readonly system: SetSystem,
    private readonly best: Incumbent,
    private readonly settings: RefineSettings,
  ) {}

  /** Returns the work done. */
  step(): number {
    const work = this.running.next().value ?? 0;
    this.spent += work;
    return work;
  }

  /** Steps on until the relaxation is near enough to guide a search. Later steps go on improving it. */
  *usableRelaxation(): Work<Relaxation> {
    while (!this.usable) yield this.step();
    return this.usable;
  }

  /** The fraction of a lane's work that the bound deserves, beside a cover of this weight. */
  shareFor(weight: number): number {
    const { proof } = this.best;
    const ceiling = Math.min(this.ceiling, weight);
    const utmost = { ...proof, bound: ceiling, roundingError: 0 };
    const proven = provenBound(proof);
    if (proven < (1 - CLOSE) * ceiling) return this.system.setElements.length < LARGE ? 2 / 3 : 15 / 16;
    if (proof.bound >= (1 - CONVERGED) * ceiling || proven >= provenBound(utmost)) return 0;
    return closesGap(weight, utmost, this.settings) ? 1 / 3 : 1 / 32;
  }

  deservesOvertime(weight: number): boolean {
    const pairs = this.system.setElements.length;
    const isFar = provenBound(this.best.proof) < (1 - FAR) * Math.min(this.ceiling, weight);
    return isFar && pairs < LARGE && this.spent < Math.min(OVERTIME_PASSES * pairs, OVERTIME_WORK);
  }

  private *steps(): Work {
    const { system, best } = this;
    this.ceiling = evenCeiling(system);
    const cheapest = yield* leastOverSets(system, system.weight);
    if (!needsPricing(system)) yield* this.sweepWhileGaining(cheapest);
    const estimate = yield* firstEstimate(system, best.chosen, best.dual);
    const relaxation = new Relaxation(system, estimate, yield* reducedCosts(system, estimate.dual));
    let iterations = FIRST_ITERATIONS;
    for (let round = 1; ; round++) {
      yield* relaxation.improve(iterations);
      this.ceiling = Math.min(this.ceiling, yield* relaxation.ceiling(cheapest));
      if (relaxation.bound >= (1 - USABLE) * this.ceiling || round >= USABLE_ROUNDS) this.usable = relaxation;
      if (relaxation.bound > 0) {
        // Sweeps never lower a bound, and they mend the small excesses that the primal-dual method leaves.
        const sweeps = new Sweeps(system, estimate.dual.slice(), relaxation.reducedCost.slice(), cheapest);
        yield* this.sweepAndOffer(sweeps, needsPricing(system) ? 1 : SWEEPS_PER_OFFER);
      }
      iterations = Math.min(MOST_ITERATIONS, iterations + (iterations >> 2));
    }
  }

  private *sweepWhileGaining(cheapest: Float64Array): Work {
    const { system, best } = this;
    const sweeps = new Sweeps(system, best.dual.slice(), yield* reducedCosts(system, best.dual), cheapest);
    let before: number;
    do {
      before = best.proof.bound;
      yield* this.sweepAndOffer(sweeps, SWEEPS_PER_OFFER);
    } while (best.proof.bound > before * (1 + SWEEPS_PER_OFFER * SWEEP_GAIN));
  }

  private *sweepAndOffer(sweeps: Sweeps, count: number): Work {
    for (let i = 0; i < count; i++) yield* sweeps.sweep();
    yield* this.best.offerDual(sweeps.dual);
  }
}
