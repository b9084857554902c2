// What an input names and its instance does not hold: elements that were skipped, and spare rows of a table of values.
// A share of the instance's value overstates how much of that whole is covered, so results give both.
import { roundExpansion } from '../base/exact-sum.ts';
import { type Expansion, plus } from '../base/expansions.ts';

/** Some elements, and their value. An element that has no value counts 1. */
export interface Part {
  readonly elements: number;
  readonly value: Expansion;
}

/** The instance's elements together with those that were left out. */
export interface Whole {
  readonly elements: number;
  readonly value: number;
  /** How much of that value the choice covers, from 0 to 1. */
  readonly share: number;
}

export const joinParts = (one: Part | undefined, other: Part): Part => ({
  elements: (one?.elements ?? 0) + other.elements,
  value: plus(one?.value ?? [], other.value),
});

/** `covered` is the value that the choice covers. By default it is all that was kept. */
export function wholeOf(kept: Part, leftOut: Part, covered = roundExpansion(kept.value)): Whole {
  const whole = joinParts(kept, leftOut);
  const value = roundExpansion(whole.value);
  return { elements: whole.elements, value, share: value > 0 ? covered / value : 1 };
}
