// The rules that a choice must keep, besides covering. docs/rules.md describes each, and `core/rules/` has their rows.
import { SncCoverError } from '../base/errors.ts';

/** The most coefficients in the integer program of a problem with rules. */
export const MAX_TERMS = 10_000_000;
export const MAX_ALTERNATIVES = 100;

export interface Group {
  readonly name: string;
  /** Ascending. */
  readonly sets: Int32Array;
  readonly atLeast: number;
  /** It may be infinite. */
  readonly atMost: number;
}

export interface Rules {
  /** Whether each demand must be met exactly. */
  readonly exact?: boolean;
  /** Whether a set that has no `most` may be chosen any number of times, and not just once. */
  readonly repeat?: boolean;
  /** [m] how many times each set may be chosen; NaN where the input does not say */
  readonly most?: Float64Array;
  /** What a set gives an element toward its demand: one for each entry of `elementSets`. Absent means 1 for all. */
  readonly amount?: Float64Array;
  /** [n] the demands, in place of the goal's, where they are not all whole numbers from 0 */
  readonly need?: Float64Array;
  /** Each element's demand is this share of all its amounts. */
  readonly target?: number;
  /** [n] the most that each element may get. Only LP and MPS files have these, and amounts below 0. */
  readonly ceiling?: Float64Array;
  readonly groups?: readonly Group[];
  /** The pairs of sets of which only one may be chosen, end to end. */
  readonly apart?: Int32Array;
  /** The capacity of each set that has none of its own. */
  readonly capacity?: number;
  /** [m] NaN where the input does not say */
  readonly capacities?: Float64Array;
  readonly minimize?: 'radius' | 'distance';
  readonly alternatives?: number;
}

/** A choice under rules. */
export interface Selection {
  /** [m] how many times each set is chosen */
  readonly times: Float64Array;
  /** [n] with capacities: the set that serves each element, or -1 */
  readonly assignment?: Int32Array;
}

const ownOr = (own: number | undefined, common: number): number =>
  own === undefined || Number.isNaN(own) ? common : own;

export const mostOf = ({ most, repeat }: Rules, set: number): number =>
  ownOr(most?.[set], repeat ? Number.POSITIVE_INFINITY : 1);

export const capacityOf = ({ capacities, capacity }: Rules, set: number): number =>
  ownOr(capacities?.[set], capacity ?? Number.POSITIVE_INFINITY);

export const hasCapacities = ({ capacities, capacity }: Rules): boolean => (capacities ?? capacity) !== undefined;

export const hasRepeats = ({ repeat, most }: Rules): boolean => repeat === true || most !== undefined;

/** The names by which a result lists its rules. */
const RULE_TESTS = {
  exact: ({ exact }) => exact === true,
  repeat: hasRepeats,
  amounts: ({ amount, need }) => (amount ?? need) !== undefined,
  target: ({ target }) => target !== undefined,
  limits: ({ ceiling }) => ceiling !== undefined,
  groups: ({ groups }) => groups !== undefined,
  apart: ({ apart }) => apart !== undefined,
  capacity: hasCapacities,
  radius: ({ minimize }) => minimize === 'radius',
  distance: ({ minimize }) => minimize === 'distance',
  alternatives: ({ alternatives }) => alternatives !== undefined,
} satisfies Record<string, (rules: Rules) => boolean>;

export type RuleName = keyof typeof RULE_TESTS;

export const ruleNames = (rules: Rules = {}): RuleName[] =>
  (Object.keys(RULE_TESTS) as RuleName[]).filter((name) => RULE_TESTS[name](rules));

/** Adds rules, or takes away those that are given as undefined. Whatever is left with none has no `rules` at all. */
export function withRules<Ruled extends { readonly rules?: Rules }>(ruled: Ruled, more: Rules): Ruled {
  const rules = { ...ruled.rules, ...more };
  if (ruleNames(rules).length > 0) return { ...ruled, rules };
  return ruled.rules ? { ...ruled, rules: undefined } : ruled;
}

/** The counts that `1..3`, `1..`, `..3` or `2` allow; undefined for anything else. */
export function parseRange(stated: unknown): Pick<Group, 'atLeast' | 'atMost'> | undefined {
  const [, least, dots, most] = /^\s*(\d{0,9})\s*(\.\.)?\s*(\d{0,9})\s*$/.exec(String(stated)) ?? [];
  if (!(least || most) || (most && !dots)) return undefined;
  const [atLeast, atMost] = [Number(least), dots ? Number(most || Number.POSITIVE_INFINITY) : Number(least)];
  return atLeast <= atMost ? { atLeast, atMost } : undefined;
}

/** Refuses rules whose integer program would be too large, for a problem with at least so many pairs. */
export function checkRuledSize(pairs: number, rules: Rules, limit = MAX_TERMS): void {
  const most = Math.min(limit, MAX_TERMS);
  const perPair = hasCapacities(rules) || rules.minimize === 'distance' ? 4 : 1;
  const terms = perPair * pairs + (rules.apart?.length ?? 0);
  if (terms <= most) return;
  const found = `found rules that need ${terms} coefficients or more, expected at most ${most}`;
  const size =
    'a pair needs one, or four with a capacity or a distance to minimize, and two sites that are too near need two';
  throw new SncCoverError('TOO_LARGE', `${found}: ${size}`);
}
