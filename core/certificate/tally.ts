// Adds up a cover and a certificate, to the same bits however the sets and elements are split.

import { ExactSum } from '../base/exact-sum.ts';
import { inRanges } from '../base/ranges.ts';
import { finish, type Work } from '../base/work.ts';
import type { SetSystem, Solution } from '../model/set-system.ts';
import { type Bound, resolutionOf, type Tally } from './quality.ts';

export { type Bound, provenBound, type Quality, qualityOf, qualityWith, type Tally } from './quality.ts';

/** A tally of the free problem, or of a part of it, with nothing rounded yet. Plain JSON. */
export interface Totals {
  /** The parts of an `ExactSum`. */
  readonly weight: readonly number[];
  readonly bound: readonly number[];
  readonly coverSize: number;
  readonly uncovered: number;
  readonly wholeWeights: boolean;
  readonly resolution: number;
}

/** Adds y to a set's load y(S). `loads` is [2m]: each sum, then what its additions lost to rounding. */
export function addLoad(loads: Float64Array, set: number, y: number): void {
  const before = loads[2 * set];
  const sum = before + y;
  const absorbed = sum - before;
  loads[2 * set] = sum;
  loads[2 * set + 1] += before - (sum - absorbed) + (y - absorbed);
}

/** A tally in the making, over all the sets and elements or one partition's. */
export class Tallier {
  readonly weight = new ExactSum();
  readonly bound = new ExactSum();
  coverSize = 0;
  uncovered = 0;
  wholeWeights = true;
  resolution = resolutionOf(0);

  constructor(private readonly requiredWeights: Iterable<number> = []) {}

  addElements(dual: Float64Array, from = 0, to = dual.length): void {
    for (let element = from; element < to; element++) this.bound.add(dual[element]);
  }

  /** A set that may be chosen. */
  addWeight(weight: number, chosen: boolean): void {
    if (chosen) {
      this.weight.add(weight);
      this.coverSize++;
    }
    if (Number.isInteger(weight)) return;
    this.wholeWeights = false;
    this.resolution = Math.min(this.resolution, resolutionOf(weight));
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
      const load = loads[2 * set];
      // The second float is a plain sum of roundings, so its own error is of the second order.
      const firstOrder = (setStart[set + 1] - setStart[set]) * Number.EPSILON;
      const rest = loads[2 * set + 1] + firstOrder * firstOrder * load;
      if (load - weight[set] + rest <= 0) continue;
      this.bound.add(weight[set]);
      this.bound.add(-load);
      this.bound.add(-loads[2 * set + 1]);
      this.bound.add(-firstOrder * firstOrder * load);
    }
  }

  totals(): Totals {
    const { coverSize, uncovered, wholeWeights, resolution } = this;
    return { weight: this.weight.parts(), bound: this.bound.parts(), coverSize, uncovered, wholeWeights, resolution };
  }

  total(): Tally {
    return tallyFrom(this.totals(), this.requiredWeights);
  }
}

/** Rounds the totals of a free problem. A required set counts in full toward both the weight and the bound. */
export function tallyFrom(totals: Totals, requiredWeights: Iterable<number> = []): Tally {
  const required = new Tallier();
  for (const weight of requiredWeights) required.addWeight(weight, true);
  const requiredParts = required.weight.parts();
  const sum = (...parts: number[]): number => {
    const total = new ExactSum();
    for (const part of parts) total.add(part);
    return total.value();
  };
  return {
    weight: sum(...totals.weight, ...requiredParts),
    bound: sum(...totals.bound, ...requiredParts),
    free: { weight: sum(...totals.weight), bound: sum(...totals.bound) },
    coverSize: totals.coverSize + required.coverSize,
    uncovered: totals.uncovered,
    wholeWeights: totals.wholeWeights && required.wholeWeights,
    resolution: Math.min(totals.resolution, required.resolution),
  };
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

/** [2m] each set's load, as {@link addLoad} keeps it. */
export function* loadsOf(system: SetSystem, dual: Float64Array): Work<Float64Array> {
  const { setCount, elementCount, elementSets } = system;
  const loads = new Float64Array(2 * setCount);
  yield* inRanges(elementCount, elementSets.length, (from, to) => addLoads(system, dual, loads, from, to));
  return loads;
}

function* addSolution(tallier: Tallier, system: SetSystem, dual: Float64Array, chosen?: Uint8Array): Work {
  const { setCount, elementCount } = system;
  const loads = yield* loadsOf(system, dual);
  yield* inRanges(elementCount, elementCount, (from, to) => tallier.addElements(dual, from, to));
  yield* inRanges(setCount, setCount, (from, to) => tallier.addSets(system, loads, chosen, from, to));
}

/** What a certificate of a system proves: the same sums as a result's, with pauses. */
export function* boundOf(system: SetSystem, dual: Float64Array): Work<Bound> {
  const tallier = new Tallier();
  yield* addSolution(tallier, system, dual);
  const { bound, wholeWeights, resolution } = tallier.total();
  return { bound, wholeWeights, resolution };
}

function countUncovered({ elementCount, elementStart, elementSets }: SetSystem, chosen: Uint8Array): number {
  let uncovered = 0;
  for (let element = 0; element < elementCount; element++) {
    let i = elementStart[element];
    const end = elementStart[element + 1];
    while (i < end && chosen[elementSets[i]] !== 1) i++;
    if (i === end) uncovered++;
  }
  return uncovered;
}

/** Tallies a solution of a system in memory. */
export function tallySolution(system: SetSystem, { chosen, dual }: Solution, tallier = new Tallier()): Tally {
  finish(addSolution(tallier, system, dual, chosen));
  tallier.uncovered += countUncovered(system, chosen);
  return tallier.total();
}
