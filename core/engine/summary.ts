import { growExpansion } from '../base/exact-sum.ts';

/**
 * What a step tells the planner: a few finite numbers, grouped by how they combine across partitions. Merging is
 * associative and commutative, so a runner may merge in any order or as a tree.
 */
export interface Summary {
  /** Whole numbers, added. */
  readonly sum?: Readonly<Record<string, number>>;
  readonly min?: Readonly<Record<string, number>>;
  readonly max?: Readonly<Record<string, number>>;
  /** Floats, added without rounding: each is the parts of an `ExactSum`. */
  readonly exact?: Readonly<Record<string, readonly number[]>>;
}

function mergeGroup<T>(
  groups: readonly (Readonly<Record<string, T>> | undefined)[],
  combine: (a: T, b: T) => T,
): Record<string, T> {
  const merged: Record<string, T> = {};
  for (const group of groups) {
    for (const key in group) merged[key] = key in merged ? combine(merged[key], group[key]) : group[key];
  }
  return merged;
}

function addExpansions(a: readonly number[], b: readonly number[]): readonly number[] {
  const parts = [...a];
  for (const part of b) growExpansion(parts, part);
  return parts;
}

export function mergeSummaries(summaries: readonly Summary[]): Required<Summary> {
  const each = <K extends keyof Summary>(kind: K): Summary[K][] => summaries.map((summary) => summary[kind]);
  return {
    sum: mergeGroup(each('sum'), (a, b) => a + b),
    min: mergeGroup(each('min'), Math.min),
    max: mergeGroup(each('max'), Math.max),
    exact: mergeGroup(each('exact'), addExpansions),
  };
}
