import { ExactSum } from '../base/exact-sum.ts';
import type { SetSystem, Solution } from '../model/set-system.ts';

/** The sums that a cover and a certificate y come to. */
export interface Tally {
  readonly weight: number;
  readonly coverSize: number;
  /** Σ y(e) − Σ max(0, y(S) − w(S)), plus the weight of any required sets. */
  readonly bound: number;
  /** The most that rounding can have added to `bound`. */
  readonly roundingError: number;
  /** Whether every set that may be chosen has a whole weight. */
  readonly wholeWeights: boolean;
}

/** What a result says of its own quality. */
export interface Quality {
  readonly status: 'optimal' | 'feasible';
  readonly weight: number;
  readonly lowerBound: number;
  readonly gap: number;
}

/** A bound this close to the weight, relatively, differs from it by rounding alone. */
const OPTIMAL_WITHIN = 1e-12;

/** The most that a certificate proves. It rounds up only from well clear of a whole number, so any checker agrees. */
export function provenBound({ bound, roundingError, wholeWeights }: Omit<Tally, 'weight' | 'coverSize'>): number {
  const safe = Math.max(0, bound - roundingError);
  if (!wholeWeights) return safe;
  return Math.max(Math.floor(safe), Math.ceil(safe - Math.max(1e-6, 1e-9 * safe)));
}

export function qualityOf(tally: Tally): Quality {
  const { weight } = tally;
  const lowerBound = provenBound(tally);
  if (weight - Math.max(lowerBound, tally.bound) <= OPTIMAL_WITHIN * weight) {
    return { status: 'optimal', weight, lowerBound: weight, gap: 0 };
  }
  return { status: 'feasible', weight, lowerBound, gap: (weight - lowerBound) / weight };
}

/** A tally in the making, over all the sets and elements or one partition's. */
export class Tallier {
  readonly weight = new ExactSum();
  readonly bound = new ExactSum();
  readonly roundingError = new ExactSum();
  coverSize = 0;
  wholeWeights = true;

  constructor(requiredWeights: Iterable<number> = []) {
    for (const weight of requiredWeights) this.addRequired(weight);
  }

  addElements(dual: Float64Array): void {
    for (let element = 0; element < dual.length; element++) this.bound.add(dual[element]);
  }

  /** `load` is y(S), summed over the set's `size` elements in ascending order. */
  addSet(weight: number, size: number, load: number, chosen: boolean): void {
    if (chosen) {
      this.weight.add(weight);
      this.coverSize++;
    }
    if (!Number.isInteger(weight)) this.wholeWeights = false;
    const error = size * load * Number.EPSILON;
    if (load + error > weight) this.roundingError.add(error);
    if (load > weight) this.bound.add(weight - load);
  }

  addSets({ weight, setStart }: Pick<SetSystem, 'weight' | 'setStart'>, load: Float64Array, chosen: Uint8Array): void {
    for (let set = 0; set < weight.length; set++) {
      this.addSet(weight[set], setStart[set + 1] - setStart[set], load[set], chosen[set] === 1);
    }
  }

  /** A required set is chosen, and its weight counts toward the bound in full. */
  addRequired(weight: number): void {
    this.addSet(weight, 0, 0, true);
    this.bound.add(weight);
  }

  total(): Tally {
    const { coverSize, wholeWeights } = this;
    const roundingError = this.roundingError.value();
    return { weight: this.weight.value(), coverSize, bound: this.bound.value(), roundingError, wholeWeights };
  }
}

/** Tallies a solution of a system in memory. */
export function tallySolution(system: SetSystem, { chosen, dual }: Solution, tallier = new Tallier()): Tally {
  const { setCount, elementCount, elementStart, elementSets } = system;
  const load = new Float64Array(setCount);
  for (let element = 0; element < elementCount; element++) {
    const y = dual[element];
    if (y === 0) continue;
    for (let i = elementStart[element], to = elementStart[element + 1]; i < to; i++) load[elementSets[i]] += y;
  }
  tallier.addElements(dual);
  tallier.addSets(system, load, chosen);
  return tallier.total();
}
