// What a range of a labelled input holds. Its ids are numbered within the range: `numbering.ts` joins the ranges.
import type { Problem } from '../../model/instance.ts';
import type { Names } from '../../model/names.ts';

/** What is known of a labelled input from its start. Small, plain JSON. */
export interface Labelled {
  readonly format: string;
  readonly problem: Problem;
  readonly layout: 'pairs' | 'edges' | 'neighbours';
}

export const SIDES = ['set', 'element'] as const;
export type Side = (typeof SIDES)[number];

/** What a column may say of each id, and ranges can judge. A yes is 1. */
export type SplitFact = 'weight' | 'required' | 'forbidden' | 'demand' | 'value';

export const isYesOrNo = (name: SplitFact): name is 'required' | 'forbidden' =>
  name === 'required' || name === 'forbidden';

/** Each id's number, or NaN, and the line that gives it or else first names the set. */
export interface LocalFact {
  readonly name: SplitFact;
  readonly values: Float64Array;
  readonly lines: Int32Array;
}

/** The ids of a range's sets, or of its elements, in order of first appearance. */
export interface LocalIds {
  readonly names: Names;
  readonly count: number;
  readonly facts?: readonly LocalFact[];
}

export interface LocalRecords<Account> {
  /** Element, set, element, set…; or the ends of the edges. */
  readonly items: Int32Array;
  readonly set: LocalIds;
  /** None in a graph. */
  readonly element: LocalIds;
  /** What only all ranges together can judge. Small, plain JSON. */
  readonly account: Account;
}

export const NO_IDS: LocalIds = { names: { kind: 'counted', first: 1 }, count: 0 };
