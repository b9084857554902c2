import { gather, positionsOf } from '../base/arrays.ts';
import { exactSumOf, growExpansion } from '../base/exact-sum.ts';
import { compare, minus, plus } from '../base/expansions.ts';
import type { Work } from '../base/work.ts';
import { CoverState } from '../model/cover-state.ts';
import { DemandState } from '../model/demand-state.ts';
import { type CoverProblem, limitedBy, type Sums } from '../model/problem.ts';

/** A cover state with its exact sums. Searches steer by floats, but only these say whether a limit is kept. */
export class ExactChoice implements Sums {
  readonly state: CoverState;
  weight: number[] = [];
  loss: number[] = [];

  constructor(private readonly problem: CoverProblem) {
    this.state = problem.demand ? new DemandState(problem, problem.demand) : new CoverState(problem);
  }

  *reset(start: Uint8Array): Work {
    const { state } = this;
    const { weight, value } = this.problem;
    yield* state.reset(start, (element) => value?.[element] ?? 1);
    this.weight = exactSumOf(gather(weight, positionsOf(start)));
    this.loss = value ? exactSumOf(gather(value, state.uncovered.subarray(0, state.uncoveredCount))) : [];
    yield start.length + 4 * state.uncoveredCount;
  }

  get isFeasible(): boolean {
    return this.problem.limit ? this.keepsLimit(this) : this.state.uncoveredCount === 0;
  }

  keepsLimit(sums: Sums): boolean {
    const { limit } = this.problem;
    return limit !== undefined && compare(sums[limitedBy(limit)], limit.most) <= 0;
  }

  /** The value that a set would add, or take away if it is chosen. It is the empty expansion where there is none. */
  marginalValue(set: number): number[] {
    const { setStart, setElements, value } = this.problem;
    const { holders, chosen } = this.state;
    const parts: number[] = [];
    for (let i = setStart[set]; i < setStart[set + 1]; i++) {
      const element = setElements[i];
      if (holders[2 * element] <= chosen[set]) growExpansion(parts, value?.[element] ?? 1);
    }
    return parts;
  }

  /** The sums once a set has entered, or left if it is chosen. */
  after(set: number, marginalValue = this.marginalValue(set)): { weight: number[]; loss: number[] } {
    const weight = [this.problem.weight[set]];
    if (this.state.chosen[set] === 1)
      return { weight: minus(this.weight, weight), loss: plus(this.loss, marginalValue) };
    return { weight: plus(this.weight, weight), loss: minus(this.loss, marginalValue) };
  }

  /** Returns the work done. */
  flip(set: number, sums = this.after(set)): number {
    const { state } = this;
    this.weight = sums.weight;
    this.loss = sums.loss;
    return state.chosen[set] === 1 ? state.remove(set) : state.add(set);
  }
}
