import type { Note } from '../base/notes.ts';
import type { Goal } from './goal.ts';
import type { Part } from './left-out.ts';
import type { Names } from './names.ts';
import type { TablesRead } from './reading.ts';
import type { SetSystem } from './set-system.ts';
import type { Shape } from './shape.ts';

export const PROBLEMS = [
  'set-cover',
  'hitting-set',
  'dominating-set',
  'vertex-cover',
  'interval-cover',
  'interval-hitting',
  'tree-cover',
  'priority-interval-cover',
  'bag-interval-cover',
] as const;
export type Problem = (typeof PROBLEMS)[number];

/** A τ and layers that a family's theory proves: an element is τ-SNC among those of its layer and above. */
export interface KnownLayers {
  readonly tau: number;
  /** [n] counted from 1; absent where there is one layer */
  readonly layer?: Int32Array;
}

/** Where the sets and the elements lie, if the input gave coordinates. */
export interface SiteMap {
  /** Whether x and y are longitude and latitude, in degrees. */
  readonly isGeographic: boolean;
  /** [2m] x, then y */
  readonly sets: Float64Array;
  /** [2n] */
  readonly elements: Float64Array;
  /** How far a set reaches, if the coordinates decide that: in metres if geographic, else in their own unit. */
  readonly within?: number;
  /** [m] where the sets differ in reach, of which `within` is then the greatest */
  readonly radii?: Float64Array;
}

/** Where the sets lie, or the elements. A coordinate that the input lacks, or gives in several ways, is not finite. */
export interface Points {
  readonly isGeographic: boolean;
  /** The unit of x and y, if their header names one. */
  readonly unit?: string;
  /** x, then y, for each */
  readonly xy: Float64Array;
}

interface Described extends Goal {
  /** The format that it was read as. */
  readonly format: string;
  readonly problem: Problem;
  readonly setCount: number;
  readonly elementCount: number;
  /** Distinct memberships, spelled out or not. */
  readonly pairCount: number;
  /** [m] the same array as the system's */
  readonly weight: Float64Array;
  readonly setNames: Names;
  readonly elementNames: Names;
  /** Sets that every cover must hold, ascending. */
  readonly required?: Int32Array;
  /** Sets that no cover may hold, ascending. */
  readonly forbidden?: Int32Array;
  readonly knownLayers?: KnownLayers;
  /** What the reader assumed or left out. */
  readonly notes?: readonly Note[];
  /** How a table's columns were understood. A role is a phrase for people, and a matrix's many columns are one entry. */
  readonly columns?: readonly { readonly header: string; readonly role: string }[];
  /** The schemas of the tables that it was read from. */
  readonly tables?: TablesRead;
  /** The user's own words, from a table's headers: such as "store" and "tract". */
  readonly nouns?: Partial<Readonly<Record<'set' | 'element' | 'weight' | 'value', string>>>;
  readonly map?: SiteMap;
  readonly setPoints?: Points;
  /** Only while the tables are read: the map takes them over. */
  readonly elementPoints?: Points;
  /** Where a table gave distances, or they are minimised: one for each entry of the system's `elementSets`. */
  readonly distance?: Float64Array;
  /** The elements that were left out because no set holds them: how many, and the first hundred. */
  readonly skipped?: { readonly count: number; readonly elements: readonly string[] };
  /** Those, and the ids in a table of values that the instance lacks. */
  readonly leftOut?: Part;
}

/** A problem as the user gave it: with its pairs, or with a shape that implies them. Plain data. */
export type Instance = Described &
  ({ readonly system: SetSystem; readonly shape?: undefined } | { readonly system?: undefined; readonly shape: Shape });

/** L */
export function layerCount({ layer }: Pick<KnownLayers, 'layer'>): number {
  let most = 1;
  for (let element = 0; layer && element < layer.length; element++) most = Math.max(most, layer[element]);
  return most;
}

export const sizeOf = (instance: Instance): Record<'elements' | 'sets' | 'pairs', number> => ({
  elements: instance.elementCount,
  sets: instance.setCount,
  pairs: instance.pairCount,
});
