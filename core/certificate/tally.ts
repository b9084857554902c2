// Adds up a choice and a certificate, to the same bits however the sets and elements are split.
//
// Let a and b be what the certificate counts a unit of weight and of loss as (`factorsOf`). Every feasible choice has
//
//   a · weight + b · loss  ≥  Σ min(d(e) y(e), b v(e)) − Σ (y(S) − a w(S))⁺
//
// and taking λ times the limit from both sides leaves a bound on the objective. Products round toward the weaker claim.

import { ExactSum, roundExpansion } from '../base/exact-sum.ts';
import { floatAbove, minus, productAbove, productBelow } from '../base/expansions.ts';
import { inRanges } from '../base/ranges.ts';
import { finish, type Work } from '../base/work.ts';
import { type CoverProblem, factorsOf, type Limit } from '../model/problem.ts';
import type { Certificate, SetSystem, Solution } from '../model/set-system.ts';
import { PrecisionMeter } from './precision.ts';
import type { Bound, Measures } from './quality.ts';

/** The tally of a free problem, or of a part of it. Plain JSON. */
export interface Totals extends Measures {
  readonly coverSize: number;
  /** How many elements lie in fewer chosen sets than they need. */
  readonly uncovered: number;
  /** The certificate's λ. */
  readonly multiplier: number;
}

type Demands = Pick<CoverProblem, 'demand' | 'value'>;

/** Adds y to a set's load y(S). `loads` is [2m]: each sum, then what its additions lost to rounding. */
export function addLoad(loads: Float64Array, set: number, y: number): void {
  const before = loads[2 * set];
  const sum = before + y;
  const absorbed = sum - before;
  loads[2 * set] = sum;
  loads[2 * set + 1] += before - (sum - absorbed) + (y - absorbed);
}

/** The second float of a load is a plain sum of roundings, so its own error is of the second order. */
function doubtOf(load: number, size: number): number {
  const firstOrder = size * Number.EPSILON;
  return firstOrder * firstOrder * load;
}

/** Whether the load of a set of `size` elements may exceed its cost. */
export const isOverloaded = (loads: Float64Array, set: number, size: number, cost: number): boolean =>
  !(loads[2 * set] - cost + (loads[2 * set + 1] + doubtOf(loads[2 * set], size)) <= 0);

/**
 * Several times what a running slack and the tally together can lose to rounding, for each element and unit of weight.
 */
export const SLACK_ERROR = 16 * Number.EPSILON;

/** Takes from a y that was raised within running slacks the most by which rounding can have overloaded a set. */
export function shrinkPastRounding(dual: Float64Array, allElements: number): void {
  const factor = 1 - SLACK_ERROR * allElements;
  for (let element = 0; element < dual.length; element++) dual[element] *= factor;
}

/** A tally in the making, over all the sets and elements or one partition's. */
export class Tallier {
  private readonly weight = new ExactSum();
  private readonly loss = new ExactSum();
  private readonly bound = new ExactSum();
  private readonly precision = new PrecisionMeter();
  private coverSize = 0;
  private uncovered = 0;

  constructor(private readonly factors = factorsOf(undefined)) {}

  /** The y of the elements `from..to`. */
  addPrices({ demand, value }: Demands, dual: Float64Array, from = 0, to = dual.length): void {
    for (let element = from; element < to; element++) {
      const y = dual[element];
      if (value) this.bound.add(Math.min(y, productBelow(this.factors.loss, value[element])));
      else this.bound.add(demand ? productBelow(demand[element], y) : y);
    }
  }

  /** An element that `holders` chosen sets hold. */
  addHolders({ demand, value }: Demands, element: number, holders: number): void {
    if (holders >= (demand ? demand[element] : 1)) return;
    this.uncovered++;
    if (value) this.loss.add(value[element]);
  }

  /** A set that may be chosen. */
  addWeight(weight: number, chosen: boolean): void {
    if (chosen) {
      this.weight.add(weight);
      this.coverSize++;
    }
    this.precision.add(weight);
  }

  /** The sets `from..to`, whose `loads` took their elements in ascending order. */
  addSets(
    { weight, setStart }: Pick<SetSystem, 'weight' | 'setStart'>,
    loads: Float64Array,
    chosen?: Uint8Array,
    from = 0,
    to = weight.length,
  ): void {
    for (let set = from; set < to; set++) {
      this.addWeight(weight[set], chosen?.[set] === 1);
      const cost = productBelow(this.factors.weight, weight[set]);
      const size = setStart[set + 1] - setStart[set];
      if (!isOverloaded(loads, set, size, cost)) continue;
      this.bound.add(cost);
      this.bound.add(-loads[2 * set]);
      this.bound.add(-loads[2 * set + 1]);
      this.bound.add(-doubtOf(loads[2 * set], size));
    }
  }

  /** Under a limit, they still need {@link lessLimit}. */
  totals(): Totals {
    const { coverSize, uncovered } = this;
    const { areWhole, resolution } = this.precision;
    const sums = { weight: this.weight.parts(), loss: this.loss.parts(), bound: this.bound.parts() };
    return { ...sums, coverSize, uncovered, areWhole, resolution, multiplier: 0 };
  }
}

/** Completes the totals of all the sets and elements: the bound loses λ times the limit. */
export function lessLimit(totals: Totals, limit: Limit | undefined, multiplier = 0): Totals {
  if (!limit) return totals;
  return { ...totals, multiplier, bound: minus(totals.bound, [productAbove(multiplier, floatAbove(limit.most))]) };
}

function addLoads(system: SetSystem, dual: Float64Array, loads: Float64Array, from: number, to: number): void {
  const { elementStart, elementSets } = system;
  for (let element = from; element < to; element++) {
    const y = dual[element];
    if (y === 0) continue;
    for (let i = elementStart[element], end = elementStart[element + 1]; i < end; i++)
      addLoad(loads, elementSets[i], y);
  }
}

function addCoverage(tallier: Tallier, problem: CoverProblem, chosen: Uint8Array): void {
  const { elementCount, elementStart, elementSets, demand } = problem;
  for (let element = 0; element < elementCount; element++) {
    const needed = demand ? demand[element] : 1;
    let holders = 0;
    for (let i = elementStart[element], end = elementStart[element + 1]; i < end && holders < needed; i++) {
      holders += chosen[elementSets[i]];
    }
    tallier.addHolders(problem, element, holders);
  }
}

function* tallying(problem: CoverProblem, { dual, multiplier }: Certificate, chosen?: Uint8Array): Work<Totals> {
  const { setCount, elementCount, elementSets, limit } = problem;
  const tallier = new Tallier(factorsOf(limit, multiplier));
  const loads = new Float64Array(2 * setCount);
  yield* inRanges(elementCount, elementSets.length, (from, to) => addLoads(problem, dual, loads, from, to));
  yield* inRanges(elementCount, elementCount, (from, to) => tallier.addPrices(problem, dual, from, to));
  yield* inRanges(setCount, setCount, (from, to) => tallier.addSets(problem, loads, chosen, from, to));
  if (chosen) addCoverage(tallier, problem, chosen);
  return lessLimit(tallier.totals(), limit, multiplier);
}

/** What a certificate proves: the same sums as a result's, with pauses. */
export function* boundOf(problem: CoverProblem, certificate: Certificate): Work<Bound> {
  const { bound, areWhole, resolution } = yield* tallying(problem, certificate);
  return { bound: roundExpansion(bound), areWhole, resolution };
}

/** Tallies a solution of a problem in memory. */
export const tallySolution = (problem: CoverProblem, solution: Solution): Totals =>
  finish(tallying(problem, solution, solution.chosen));
