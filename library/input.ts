// The plain objects that `solve` and `verify` take: the same as the JSON files.
import type { ByElement, Instance, Rules } from './types.ts';

/** Ids compare as text: `7` and `'7'` are one id. */
type Id = string | number;

/** An array, a `Set` or any other iterable but a string. */
type List<Item> = Iterable<Item> & object;

/** `id` defaults to the position from 1, and `weight` to 1. */
interface Choice {
  readonly id?: Id;
  readonly weight?: number;
  readonly required?: boolean;
  readonly forbidden?: boolean;
  /** How many times it may be chosen. */
  readonly most?: number;
  /** The most value that may be assigned to it. */
  readonly capacity?: number;
}

/** Both ends belong to it. */
interface Interval {
  readonly id?: Id;
  readonly start: number;
  readonly end: number;
}

interface Point {
  readonly id?: Id;
  readonly at: number;
}

interface Priority {
  readonly priority: number;
}

interface Restrictions extends Pick<Rules, 'exact' | 'repeat' | 'target' | 'groups' | 'capacity'> {
  /** Sets that the cover must hold. */
  readonly required?: List<Id>;
  /** Sets that it may not hold. */
  readonly forbidden?: List<Id>;
  /** How many chosen sets must hold each element; 1 for one that is left out. */
  readonly demand?: number | ByElement;
  /** What covering each element is worth; 1 for one that is left out. */
  readonly values?: ByElement;
  /** The share of the total value to cover, such as `0.95` or `'95%'`. */
  readonly cover?: number | string;
  /** The most that the chosen sets may weigh. */
  readonly budget?: number;
}

/** Each family's own fields. */
interface Families {
  'vertex-cover': { vertices?: List<Choice>; edges: List<List<Id>> };
  'dominating-set': { vertices?: List<Choice>; edges: List<List<Id>>; directed?: boolean };
  'interval-cover': { points: List<number | Point>; intervals: List<Choice & Interval> };
  'interval-hitting': { points: List<Choice & Point>; intervals: List<Interval> };
  'tree-cover': { edges: List<List<Id>>; paths: List<Choice & { from: Id; to: Id }> };
  'priority-interval-cover': {
    points: List<Point & Priority>;
    intervals: List<Choice & Interval & Priority>;
  };
  'bag-interval-cover': { bags: List<List<number>>; intervals: List<Choice & Interval> };
}

type Family = { [Name in keyof Families]: { problem: Name } & Families[Name] }[keyof Families];

interface SetSystem {
  readonly sets: List<Choice & { readonly elements: List<Id>; readonly amounts?: List<number> }>;
  /** The elements to cover. Members outside it need no cover. */
  readonly universe?: List<Id>;
}

type Lists = Readonly<Record<string, List<Id>>> | ReadonlyMap<Id, List<Id>>;

/** A problem: each set's elements by its id, a list of weighted sets, a family, or what `readInstance` returned. */
export type Input = Lists | ((SetSystem | Family) & Restrictions) | Instance;
