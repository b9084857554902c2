import { ExactSum, growExpansion } from '../base/exact-sum.ts';
import type { Work } from '../base/work.ts';
import { CoverState } from '../model/cover-state.ts';
import { DemandState } from './demand-state.ts';
import { compare, type Expansion, minus, plus } from './expansions.ts';
import type { Problem } from './problem.ts';

/** The exact sums of a choice of free sets. */
export interface Sums {
  readonly weight: Expansion;
  readonly value: Expansion;
}

export interface Answer extends Sums {
  /** [m] */
  readonly chosen: Uint8Array;
  /** How many of the problem's elements it leaves uncovered. */
  readonly uncovered: number;
}

export function isFeasible({ model, limit }: Problem, { weight, value }: Sums): boolean {
  return model === 'budget' ? compare(weight, limit) <= 0 : compare(value, limit) >= 0;
}

/** Of two feasible choices. Under a budget the weight only breaks ties. */
export function isBetter({ model }: Problem, one: Sums, other: Sums): boolean {
  return ((model === 'budget' && compare(other.value, one.value)) || compare(one.weight, other.weight)) < 0;
}

/** A cover state with its exact sums. Searches steer by floats, but only this says what is feasible or better. */
export class Choice implements Sums {
  readonly state: CoverState;
  weight: number[] = [];
  value: number[] = [];

  constructor(readonly problem: Problem) {
    const { system, demand } = problem;
    this.state = demand ? new DemandState(system, demand) : new CoverState(system);
  }

  *reset(start: Uint8Array): Work {
    const { system, demand, value } = this.problem;
    yield* this.state.reset(start, (element) => value[element]);
    const sums = { weight: new ExactSum(), value: new ExactSum() };
    for (let set = 0; set < start.length; set++) if (start[set] === 1) sums.weight.add(system.weight[set]);
    for (let element = 0; element < value.length; element++) {
      const missing = Math.max(0, 1 - this.state.holders[2 * element]);
      sums.value.add(value[element] * ((demand?.[element] ?? 1) - missing));
    }
    this.weight = sums.weight.parts();
    this.value = sums.value.parts();
    yield start.length + 4 * value.length;
  }

  /** The value that a set would add, or take away if it is chosen. Nothing is the empty expansion. */
  stake(set: number): number[] {
    const { system, value } = this.problem;
    const { holders, chosen } = this.state;
    const parts: number[] = [];
    for (let i = system.setStart[set]; i < system.setStart[set + 1]; i++) {
      const element = system.setElements[i];
      if (holders[2 * element] <= chosen[set]) growExpansion(parts, value[element]);
    }
    return parts;
  }

  /** The sums once a set has entered, or left if it is chosen. */
  after(set: number, stake = this.stake(set)): { weight: number[]; value: number[] } {
    const change = this.state.chosen[set] === 1 ? minus : plus;
    return { weight: change(this.weight, [this.problem.system.weight[set]]), value: change(this.value, stake) };
  }

  /** Returns the work done. */
  flip(set: number, sums = this.after(set)): number {
    const { state } = this;
    this.weight = sums.weight;
    this.value = sums.value;
    return state.chosen[set] === 1 ? state.remove(set) : state.add(set);
  }

  answer(): Answer {
    const { chosen, uncoveredCount } = this.state;
    return { chosen: chosen.slice(), uncovered: uncoveredCount, weight: this.weight, value: this.value };
  }
}
