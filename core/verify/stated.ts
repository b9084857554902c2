// All that the checker sees of an instance. It has the pairs once, by element, so that nothing can disagree with them.
import type { Names } from '../model/names.ts';

/** Element e lies in `elementSets[elementStart[e]..elementStart[e + 1])`. */
export interface Pairs {
  readonly elementStart: Int32Array;
  readonly elementSets: Int32Array;
}

/** Points and closed intervals on a line. Which of them are the sets depends on the kind. */
export interface Line extends Readonly<Record<'at' | 'start' | 'end', Float64Array>> {
  readonly kind: 'interval-cover' | 'interval-hitting';
}

/** Element e is the edge from vertex e to its parent, and vertex n is the root. A set is a path from `bottom` to `top`. */
export interface Tree extends Readonly<Record<'parent' | 'bottom' | 'top', Int32Array>> {
  readonly kind: 'tree-cover';
}

/** What a reader makes of an input. It has either the pairs, or a shape that implies them. */
export interface Stated {
  readonly setCount: number;
  readonly elementCount: number;
  readonly pairCount: number;
  readonly setNames: Names;
  readonly elementNames: Names;
  readonly system?: Pairs;
  readonly shape?: Line | Tree;
  readonly weight: Float64Array;
  readonly required?: Int32Array;
  readonly forbidden?: Int32Array;
  readonly demand?: Int32Array;
  readonly value?: Float64Array;
  readonly share?: number;
  readonly budget?: number;
  /** The elements of the input that the instance lacks, and some floats that add up to their value. */
  readonly leftOut?: { readonly elements: number; readonly value: readonly number[] };
}

export type Model = 'plain' | 'demand' | 'partial' | 'budget';

export function modelOf({ demand, share, budget }: Stated): Model {
  if (budget !== undefined) return 'budget';
  if (share !== undefined) return 'partial';
  return demand?.some((count) => count !== 1) ? 'demand' : 'plain';
}
