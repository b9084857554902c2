import type { Statistics } from '../base/statistics.ts';
import type { Work } from '../base/work.ts';
import { asProgramCover, coveringProgram } from '../model/covering-program.ts';
import type { Incumbent } from '../model/incumbent.ts';
import { isPlain } from '../model/problem.ts';
import { ASCENT, STALLING } from '../tuning.ts';
import type { BestCertificate, StoppingRule } from './best-certificate.ts';
import { sweep } from './coordinate-ascent.ts';
import { firstEstimate } from './first-estimate.ts';
import { leastOverSets, reducedCosts } from './loads.ts';
import { evenCoverWeight, type Pace, PaceByDistance, PaceByGain } from './pace.ts';
import { needsPricing, pricedSystem, Relaxation } from './relaxation.ts';

export interface AscentContext {
  readonly incumbent: Incumbent;
  readonly statistics: Statistics;
  /** About how many more passes over the pairs the worker will be given. */
  passesLeft(): number;
}

/** Raises the bound toward the optimum of the linear relaxation, a step at a time. */
export class BoundAscent {
  readonly steps = this.ascend();
  private readonly pace: Pace;
  private usable: Relaxation | undefined;
  /** For a plain cover: [n] the weight of each element's lightest set, which no y needs to exceed. */
  private cheapest: Float64Array | undefined;

  constructor(
    private readonly context: AscentContext,
    private readonly best: BestCertificate,
    rule: StoppingRule,
  ) {
    const { incumbent, passesLeft } = context;
    const spentShare = (): number => this.spent / (this.spent + passesLeft() * incumbent.system.setElements.length);
    this.pace = isPlain(incumbent.system) ? new PaceByDistance(incumbent, rule) : new PaceByGain(incumbent, spentShare);
  }

  get spent(): number {
    const { stats } = this.context.statistics;
    return (stats['coordinate ascent']?.work ?? 0) + (stats.pdhg?.work ?? 0);
  }

  /** Steps on until the relaxation is near enough to guide a search. Later steps go on improving it. */
  *usableRelaxation(): Work<Relaxation> {
    while (!this.usable) yield this.steps.next().value ?? 0;
    return this.usable;
  }

  /** The fraction of a worker's effort that the bound deserves. */
  share(): number {
    return this.pace.share(this.best.proof);
  }

  /** Whether it should go on when the worker's budget is used up. */
  deservesOvertime(): boolean {
    const pairs = this.context.incumbent.system.setElements.length;
    const isDue = this.pace.isFar(this.best.proof) && pairs < ASCENT.largePairs;
    const most = isDue ? Math.min(ASCENT.overtimePasses * pairs, ASCENT.overtimeWork) : 0;
    return this.spent < Math.max(most, ASCENT.leastWork);
  }

  private *ascend(): Work {
    const { best } = this;
    const { incumbent, statistics } = this.context;
    const { system } = incumbent;
    if (isPlain(system)) {
      this.pace.note(best.proof, evenCoverWeight(system));
      this.cheapest = yield* leastOverSets(system, system.weight);
      if (!needsPricing(system)) yield* statistics.run('coordinate ascent', this.sweepWhileGaining(this.cheapest));
    }
    const program = yield* coveringProgram(system);
    // The λ of a certificate that proves little may be far off, and would mislead the search that takes its price from it.
    const multiplier = best.proof.bound >= STALLING.trustedBound * incumbent.objective ? best.multiplier : 0;
    const estimate = yield* firstEstimate(system, { dual: best.dual, multiplier, chosen: incumbent.chosen });
    const reducedCost = yield* reducedCosts(pricedSystem(program, estimate), estimate.dual);
    const relaxation = new Relaxation(program, estimate, reducedCost);
    for (let round = 1, iterations = ASCENT.firstIterations; ; round++) {
      yield* statistics.run('pdhg', this.improve(relaxation, iterations, round));
      iterations = Math.min(ASCENT.mostIterations, iterations + (iterations >> 2));
    }
  }

  private *sweepWhileGaining(cheapest: Float64Array): Work<boolean> {
    const { best } = this;
    const { system } = this.context.incumbent;
    const first = best.dual;
    const dual = first.slice();
    const reducedCost = yield* reducedCosts(system, dual);
    let before: number;
    do {
      before = best.proof.bound;
      for (let i = 0; i < ASCENT.sweepsPerOffer; i++) yield* sweep(system, dual, reducedCost, cheapest);
      yield* best.offer({ dual });
    } while (best.proof.bound > before * (1 + ASCENT.sweepsPerOffer * ASCENT.sweepGain));
    return best.dual !== first;
  }

  private *improve(relaxation: Relaxation, iterations: number, round: number): Work<boolean> {
    const { pace, best, cheapest } = this;
    const { system, chosen } = this.context.incumbent;
    // Each element's best few sets cover a plain problem. A core for any other needs a whole answer in it.
    if (!cheapest) relaxation.keep(asProgramCover(system, chosen).slice().fill(1, system.setCount));
    yield* relaxation.improve(iterations);
    pace.note(best.proof, cheapest ? yield* relaxation.upperBound(cheapest) : Number.POSITIVE_INFINITY);
    if (pace.isUsable(round, relaxation.bound)) this.usable = relaxation;
    if (cheapest && !(relaxation.bound > 0)) return false;
    return yield* best.offer({ dual: yield* this.polished(relaxation), multiplier: relaxation.multiplier });
  }

  /** Sweeps never lower a bound, and they remove the small excesses that PDHG leaves. They know no demands. */
  private *polished({ system: program, estimate, reducedCost: rough }: Relaxation): Work<Float64Array> {
    const dual = estimate.dual.slice(0, program.elementCount);
    if (program.demand) return dual;
    const priced = pricedSystem(program, estimate);
    const cheapest = this.cheapest ?? (yield* leastOverSets(priced, priced.weight));
    const reducedCost = rough.slice();
    const sweeps = needsPricing(priced) ? 1 : ASCENT.sweepsPerOffer;
    for (let i = 0; i < sweeps; i++) yield* sweep(priced, dual, reducedCost, cheapest);
    return dual;
  }
}
