// The library's types. They import nothing that a consumer would have to install.
import type { Problem } from '../core/model/instance.ts';
import type { ModelFacts, ResultSummary, RuleFacts, RunFacts } from '../core/result/summary.ts';
import type { Progress } from '../core/steps/progress.ts';

/** What `readInstance` returns. Pass it to `solve` or `verify` as it is: a copy will not do. */
export interface Instance {
  /** The format that it was read as. */
  readonly format: string;
  readonly problem: Problem;
  readonly elements: number;
  readonly sets: number;
  /** Memberships of an element in a set. */
  readonly pairs: number;
  /** The id of the element at this position in a certificate, counted from 0. */
  elementId(index: number): string;
}

/** Ids compare as text. */
type Ids = Iterable<string | number> & object;
type Start = Ids | { readonly cover: Ids; readonly certificate?: ArrayLike<number>; readonly multiplier?: number };

/** A number for some elements, by id. The others have 1. */
export type ByElement = Readonly<Record<string, number>> | ReadonlyMap<string | number, number>;

/** The questions besides the lightest cover of everything. Ask one at a time. */
export type Question =
  | {
      /** How many chosen sets must hold each element. */ readonly demand: number | ByElement;
      /** An element needs no more sets than hold it. */ readonly capDemands?: boolean;
    }
  | {
      /** The share of the total value to cover, as `0.95` or `'95%'`. */ readonly cover: number | string;
      readonly values?: ByElement;
    }
  | { /** The most that the chosen sets may weigh. */ readonly budget: number; readonly values?: ByElement };

/** How many of some sets are chosen. */
export interface Group {
  /** What messages call it. By default, its position from 1. */
  readonly id?: string | number;
  readonly sets: Ids;
  readonly atLeast?: number;
  readonly atMost?: number;
}

/** Any of these combine, with each other and with a {@link Question}. docs/rules.md describes them. */
export interface Rules {
  /** Each element lies in exactly as many chosen sets as its demand. */
  readonly exact?: boolean;
  /** A set may be chosen any number of times. */
  readonly repeat?: boolean;
  /** Each element's demand is this share of all its amounts, as `0.3` or `'30%'`. */
  readonly target?: number | string;
  readonly groups?: readonly Group[];
  /** No two chosen sites are nearer than this: a number, or text with a unit such as `'2km'`. */
  readonly apart?: number | string;
  /** Each element is assigned to one chosen set, whose assigned values add up to at most this. */
  readonly capacity?: number;
  /** The least reach for a budget; or among the best choices, the least sum of value × distance. */
  readonly minimize?: 'radius' | 'distance';
  /** How many of the best choices to give. */
  readonly alternatives?: number;
}

/** At least one rule. */
export type SomeRules = Rules & { [Name in keyof Rules]-?: Required<Pick<Rules, Name>> }[keyof Rules];

type TableFormat = 'csv' | 'parquet' | 'geojson';

export interface SolveOptions {
  /** Keep improving for this many seconds from the call. Without it, the same input and seed give the same result. */
  readonly timeLimit?: number;
  /** Stop once (weight − bound) / weight is at most this. Default 0. */
  readonly gap?: number;
  /** Default 1. */
  readonly seed?: number;
  /** `false` runs the paper's algorithm alone. */
  readonly refine?: boolean;
  /** `false` stops after the rounds, which is all that runs on partitions. */
  readonly search?: boolean;
  /** The step of the forward phase: smaller is slower and tighter. Default 0.1. */
  readonly epsilon?: number;
  /** Use the layers for this τ, or fail if there are none. Default `'auto'`. */
  readonly tau?: 'auto' | number;
  /** Default: one for each core. */
  readonly threads?: number;
  /** How many partitions share the work. The answer is the same. */
  readonly shards?: number;
  /** An earlier result, or a list of ids, to begin from. The answer is no worse, and at equal weight is the same. */
  readonly start?: Start;
  /** Also make the tables of what was chosen and of who is served by whom, in one format or several. */
  readonly tables?: TableFormat | `${TableFormat},${string}` | readonly TableFormat[];
  /** Aborting it ends the solve with the best result so far, not with an error. A first cover is always finished. */
  readonly signal?: AbortSignal;
  /** Called as the solve goes on. If it throws, the solve stops and rejects with that error. */
  readonly onProgress?: (progress: Progress) => void;
}

/** The fields of `result.json`, with the cover and its certificate. */
export interface Solved extends ResultSummary {
  /** The chosen sets' ids, in the input's order, once for each time that they are chosen. */
  readonly cover: string[];
  /** y, a price for each element, which proves `lowerBound`. Under rules it has one for each of their rows too. */
  readonly certificate: Float64Array;
  /** The bytes of `proof.bin`, where `proven` says more than the certificate does. */
  readonly proof?: Uint8Array;
  /** With the option `tables`: each file's bytes by its name, such as `chosen.csv`. */
  readonly tables?: Readonly<Record<string, Uint8Array>>;
  /** The question among the options, if there was one. `verify` asks it again. */
  readonly question?: Question & Rules;
}

/** A plain cover's result. If the input itself holds a {@link Question}, it is a {@link ModelResult} instead. */
export type Result = Solved & RunFacts & { readonly version: 1; readonly guarantee: number };

/** The answer to a {@link Question}. It has no `guarantee`, `structure` or `rounds`. */
export type ModelResult = Omit<Solved, keyof RunFacts | 'guarantee'> & ModelFacts & { readonly version: 2 };

/** The answer under {@link Rules}. If the input itself holds some, any result is one of these. */
export type RuledResult = Omit<Solved, keyof RunFacts | 'guarantee'> & RuleFacts & { readonly version: 3 };
