import { ExactSum, roundExpansion } from '../base/exact-sum.ts';
import { compare, plus } from '../base/expansions.ts';
import { type CoverProblem, type Limit, lossOf, objectiveUnder, type Sums } from './problem.ts';
import type { SetSystem } from './set-system.ts';

/** How much more one choice of sets weighs than another, exactly, so that a small gain counts beside a huge weight. */
function excessOf({ weight }: SetSystem, chosen: Uint8Array, other: Uint8Array): number[] {
  const excess = new ExactSum();
  for (let set = 0; set < chosen.length; set++) {
    if (chosen[set] !== other[set]) excess.add(chosen[set] === 1 ? weight[set] : -weight[set]);
  }
  return excess.parts();
}

export const isLighter = (system: SetSystem, chosen: Uint8Array, other: Uint8Array): boolean =>
  roundExpansion(excessOf(system, chosen, other)) < 0;

/** Negative where the first of two feasible choices is the better. Under a budget the weight only breaks ties. */
export function compareSums(limit: Limit | undefined, one: Sums, other: Sums): number {
  return (limit?.model === 'budget' && compare(one.loss, other.loss)) || compare(one.weight, other.weight);
}

/** The best feasible choice found so far. */
export class Incumbent {
  weight = 0;
  /** Its weight, or under a budget its loss. */
  objective = 0;
  /** Whether no choice is better. */
  isOptimal = false;
  private sums: Sums = { weight: [], loss: [] };

  /** `chosen` is replaced, never changed, so a reader may hold on to it across pauses. */
  constructor(
    readonly system: CoverProblem,
    public chosen: Uint8Array,
  ) {
    this.adopt(chosen, this.sumsOf(chosen, new Uint8Array(chosen.length)));
  }

  /** Takes over a feasible choice that is no worse, so that a search can cross a plateau. Returns whether it is better. */
  offer(chosen: Uint8Array): boolean {
    const sums = this.sumsOf(chosen, this.chosen);
    const order = compareSums(this.system.limit, sums, this.sums);
    if (order <= 0) this.adopt(chosen, sums);
    return order < 0;
  }

  /** `known` is the choice whose sums it holds. */
  private sumsOf(chosen: Uint8Array, known: Uint8Array): Sums {
    const { system } = this;
    const weight = plus(this.sums.weight, excessOf(system, chosen, known));
    return { weight, loss: objectiveUnder(system.limit) === 'loss' ? lossOf(system, chosen) : [] };
  }

  private adopt(chosen: Uint8Array, sums: Sums): void {
    this.chosen = chosen;
    this.sums = sums;
    this.weight = roundExpansion(sums.weight);
    this.objective = roundExpansion(sums[objectiveUnder(this.system.limit)]);
    this.isOptimal ||= this.objective === 0;
  }
}

/** Whether the first of two feasible choices is the better. */
export const isBetter = (problem: CoverProblem, chosen: Uint8Array, other: Uint8Array): boolean =>
  new Incumbent(problem, other).offer(chosen);
