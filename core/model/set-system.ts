import { normalizeRows, type Rows } from '../base/rows.ts';
import { transpose } from '../base/transpose.ts';

/** The most sets, elements or pairs that one process holds: positions are 32-bit integers. */
export const MAX_COUNT = 2 ** 31 - 2;

/** The heaviest weight allowed, so that no sum or product of weights overflows. */
export const MAX_WEIGHT = 1e150;

/**
 * A weighted set system, indexed both ways. Sets and elements count from 0. Every row is ascending and has no
 * repeats. Nothing changes a system once it is built.
 */
export interface SetSystem {
  /** m */
  readonly setCount: number;
  /** n */
  readonly elementCount: number;
  /** [m] finite and not negative */
  readonly weight: Float64Array;
  /** [m + 1] set s holds `setElements[setStart[s]..setStart[s + 1])` */
  readonly setStart: Int32Array;
  /** [pairs] */
  readonly setElements: Int32Array;
  /** [n + 1] element e lies in `elementSets[elementStart[e]..elementStart[e + 1])` */
  readonly elementStart: Int32Array;
  /** [pairs] */
  readonly elementSets: Int32Array;
}

/** What proves a bound, by the formula of docs/certificate.md. */
export interface Certificate {
  /** [n] y, never negative */
  readonly dual: Float64Array;
  /** λ, the multiplier of a budget or a share */
  readonly multiplier?: number;
}

/** A choice of sets and its certificate. */
export interface Solution extends Certificate {
  /** [m] 1 for a chosen set */
  readonly chosen: Uint8Array;
}

/** Joins the two indexes of one system. */
export function systemOf(weight: Float64Array, bySet: Rows, byElement: Rows): SetSystem {
  return {
    setCount: weight.length,
    elementCount: byElement.start.length - 1,
    weight,
    setStart: bySet.start,
    setElements: bySet.items,
    elementStart: byElement.start,
    elementSets: byElement.items,
  };
}

/** Builds a system from each set's elements, in any order and with repeats. It takes over the arrays. */
export function systemFromSets(weight: Float64Array, rows: Rows, elementCount: number): SetSystem {
  const bySet = normalizeRows(rows);
  return systemOf(weight, bySet, transpose(bySet, elementCount));
}

/** Builds a system from each element's sets, in any order and with repeats. It takes over the arrays. */
export function systemFromElements(weight: Float64Array, rows: Rows): SetSystem {
  const byElement = normalizeRows(rows);
  return systemOf(weight, transpose(byElement, weight.length), byElement);
}
