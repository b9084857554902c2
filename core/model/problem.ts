// The one problem that the solver solves. docs/models.md describes its four cases.
import { positionsOf } from '../base/arrays.ts';
import { ExactSum } from '../base/exact-sum.ts';
import type { Expansion } from '../base/expansions.ts';
import type { Rows } from '../base/rows.ts';
import type { Model } from './goal.ts';
import type { SetSystem } from './set-system.ts';

/**
 * A choice of sets has a weight, and a *loss*: the value that it leaves uncovered. A limit holds one of the two down,
 * and the other is the *objective*, which is minimised. Without a limit nothing may be lost.
 */
export interface Limit {
  /** A budget limits the weight. A share to cover, which is the model `partial`, limits the loss. */
  readonly model: 'budget' | 'partial';
  readonly most: Expansion;
}

/** A set system with what is asked of it. With none of these fields it is a plain cover. */
export interface CoverProblem extends SetSystem {
  /** [n] how many chosen sets must hold each element, from 1; never beside a limit */
  readonly demand?: Int32Array;
  /** [n] what covering each element is worth, above 0; there exactly where a limit is */
  readonly value?: Float64Array;
  readonly limit?: Limit;
}

/** A problem with a budget or a share. */
export type LimitedProblem = CoverProblem & Required<Pick<CoverProblem, 'value' | 'limit'>>;

export const modelOfProblem = ({ demand, limit }: CoverProblem): Model => limit?.model ?? (demand ? 'demand' : 'plain');

export const isPlain = (problem: CoverProblem): boolean => modelOfProblem(problem) === 'plain';

/** The two sums by which a choice is judged. */
export interface Sums {
  readonly weight: Expansion;
  readonly loss: Expansion;
}

/** Which of a choice's sums is the objective, and which one the limit holds down. */
export const objectiveUnder = (limit?: Limit): keyof Sums => (limit?.model === 'budget' ? 'loss' : 'weight');
export const limitedBy = (limit: Limit): keyof Sums => (limit.model === 'budget' ? 'weight' : 'loss');

/** What a certificate counts a unit of weight and a unit of loss as. The limited one counts λ, and the objective 1. */
export function factorsOf(limit: Limit | undefined, multiplier = 0): Record<keyof Sums, number> {
  return limit?.model === 'budget' ? { weight: multiplier, loss: 1 } : { weight: 1, loss: multiplier };
}

/** Turns λ into the *rate*, the weight that a unit of value may cost, and back. */
export const asRate = ({ model }: Limit, multiplier: number): number =>
  model === 'budget' ? 1 / multiplier : multiplier;

/** No sum of products of such a y or λ with weights, values or demands overflows. */
export const isProperPrice = (price: number): boolean => price >= 0 && price <= 1e150;

/** [n] how many of the given sets hold each element. */
export function countHolders({ elementCount, setStart, setElements }: SetSystem, sets: Iterable<number>): Int32Array {
  const holders = new Int32Array(elementCount);
  for (const set of sets) for (let i = setStart[set]; i < setStart[set + 1]; i++) holders[setElements[i]]++;
  return holders;
}

/** How many of the given elements lie in a chosen set. `byElement` lists each element's sets. */
export function countCovered({ start, items }: Rows, elements: Int32Array, chosen: Uint8Array): number {
  const isCovered = (element: number): boolean =>
    items.subarray(start[element], start[element + 1]).some((set) => chosen[set] === 1);
  return elements.reduce((count, element) => count + Number(isCovered(element)), 0);
}

/** The value that a choice leaves uncovered. */
export function lossOf(problem: CoverProblem, chosen: Uint8Array): number[] {
  const { value } = problem;
  if (!value) return [];
  const holders = countHolders(problem, positionsOf(chosen));
  const loss = new ExactSum();
  for (let element = 0; element < value.length; element++) if (holders[element] === 0) loss.add(value[element]);
  return loss.parts();
}
