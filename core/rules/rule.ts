// What a rule is. `compile.ts` lists them.
import { listed } from '../base/phrase.ts';
import { type Names, nameOf } from '../model/names.ts';
import type { ProgramBuilder } from './builder.ts';
import type { Evaluation } from './evaluation.ts';

/** Which of the programs for one instance is meant. With no field it is the one that answers the question. */
export interface Aim {
  /** What to minimise in place of the question's own objective: the distance, or the number of sets. */
  readonly objective?: 'distance' | 'size';
  /** The question's own objective may be no worse than this: a weight, or under a budget a value. */
  readonly reached?: number;
  readonly reachedDistance?: number;
  /** How many times each set is chosen in earlier alternatives. The choice may not hold all of any of them. */
  readonly excluded?: readonly Float64Array[];
}

/** The rows and the check say the same twice, so that a fault in the rows cannot pass off a wrong choice. */
export interface Rule {
  /** Every choice that keeps the rule satisfies these rows. */
  addRows(builder: ProgramBuilder, aim: Aim): void;
  /** A sentence for each way in which the choice breaks the rule. */
  check(choice: Evaluation): string[];
}

const MAX_NAMED = 10;

/** The sentence `fault: a, b and c`, for those of `count` things that are at fault; none if there are none. */
export function faults(
  fault: string,
  count: number,
  isAtFault: (index: number) => boolean,
  names: Names | ((index: number) => string),
): string[] {
  const named: string[] = [];
  let found = 0;
  for (let index = 0; index < count; index++) {
    if (!isAtFault(index) || found++ >= MAX_NAMED) continue;
    named.push(typeof names === 'function' ? names(index) : nameOf(names, index));
  }
  return found === 0 ? [] : [`${fault}: ${listed(named, found, MAX_NAMED)}`];
}
