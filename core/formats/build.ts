import { sharedInts } from '../base/arrays.ts';
import { guess, type Note, remark } from '../base/notes.ts';
import { option, phrase } from '../base/phrase.ts';
import { groupPairs, normalizeRows, type Rows } from '../base/rows.ts';
import { transpose } from '../base/transpose.ts';
import type { Instance, Problem } from '../model/instance.ts';
import { COUNTED_FROM_ONE, type Names } from '../model/names.ts';
import { type SetSystem, systemOf } from '../model/set-system.ts';
import { checkCount } from './limits.ts';

/** Memberships as a reader finds them: in any order, and with repeats. */
export type Memberships =
  /** Row e lists element e's sets. */
  | { readonly layout: 'elements'; readonly rows: Rows }
  /** Row s lists set s's elements. */
  | { readonly layout: 'sets'; readonly rows: Rows; readonly elementCount: number }
  /** Element, set, element, set… */
  | { readonly layout: 'pairs'; readonly items: Int32Array; readonly elementCount: number }
  /** The two ends of each edge. Edges are the elements, and vertices the sets. */
  | { readonly layout: 'edges'; readonly items: Int32Array }
  /** The same, where each vertex is an element that it and its neighbours cover. */
  | { readonly layout: 'neighbours'; readonly items: Int32Array }
  /** The same, where a vertex covers only itself and those that it points to. */
  | { readonly layout: 'arcs'; readonly items: Int32Array };

export interface Description {
  readonly format: string;
  readonly problem: Problem;
  /** Counted from 1 if absent. */
  readonly setNames?: Names;
  readonly elementNames?: Names;
  readonly notes?: readonly Note[];
}

export const GRAPH_PROBLEMS: readonly Problem[] = ['vertex-cover', 'dominating-set'];

export const isGraphProblem = (problem?: Problem): boolean => problem !== undefined && GRAPH_PROBLEMS.includes(problem);

/** Direction means nothing to a vertex cover. */
export function graphLayout(problem: Problem, directed = false): 'edges' | 'neighbours' | 'arcs' {
  if (problem !== 'dominating-set') return 'edges';
  return directed ? 'arcs' : 'neighbours';
}

/** Notes that every reader of graphs gives in the same words. */
export const EDGE_DATA_NOTE = remark(
  'edge-data',
  phrase`The edges' weights and attributes play no part: ${option('weights')} gives the vertices weights.`,
);
export const DIRECTION_NOTE = guess(
  'direction',
  phrase`The edges are taken to go both ways: with ${option('directed')}, a vertex dominates only itself and those that it points to.`,
);

/** Sorts each edge in place without a branch, which random ends would mispredict half the time. A loop keeps one end. */
function rowsOfEdges(ends: Int32Array): Rows {
  const start = sharedInts(ends.length / 2 + 1);
  let kept = 0;
  for (let i = 0; i < ends.length; i += 2) {
    const u = ends[i];
    const v = ends[i + 1];
    const shortfall = (v - u) & ((v - u) >> 31);
    ends[kept++] = u + shortfall;
    if (u !== v) ends[kept++] = v - shortfall;
    start[(i >> 1) + 1] = kept;
  }
  return { start, items: ends.subarray(0, kept) };
}

function closedNeighbourhoods(ends: Int32Array, vertexCount: number): Rows {
  checkCount(ends.length + vertexCount, 'pairs');
  const start = sharedInts(vertexCount + 1);
  const items = sharedInts(ends.length + vertexCount);
  for (let i = 0; i < ends.length; i++) start[ends[i] + 1]++;
  let total = 0;
  for (let vertex = 0; vertex < vertexCount; vertex++) {
    const degree = start[vertex + 1];
    items[total] = vertex;
    start[vertex + 1] = total + 1;
    total += degree + 1;
  }
  for (let i = 0; i < ends.length; i++) items[start[ends[i] + 1]++] = ends[i ^ 1];
  return { start, items };
}

function closedPredecessors(ends: Int32Array, vertexCount: number): Rows {
  const arcCount = ends.length / 2;
  checkCount(arcCount + vertexCount, 'pairs');
  const side = (end: 0 | 1): Int32Array =>
    new Int32Array(arcCount + vertexCount).map((_, i) => (i < arcCount ? ends[2 * i + end] : i - arcCount));
  return groupPairs(side(1), side(0), vertexCount);
}

function rowsOfPairs(pairs: Int32Array, elementCount: number): Rows {
  const elements = new Int32Array(pairs.length / 2);
  const sets = new Int32Array(pairs.length / 2);
  for (let i = 0; i < sets.length; i++) {
    elements[i] = pairs[2 * i];
    sets[i] = pairs[2 * i + 1];
  }
  return groupPairs(elements, sets, elementCount);
}

/** The one index that the memberships give directly, ascending and without repeats. It takes over the arrays. */
function directRows(found: Memberships, setCount: number): Rows {
  switch (found.layout) {
    case 'sets':
    case 'elements':
      return normalizeRows(found.rows);
    case 'pairs':
      return normalizeRows(rowsOfPairs(found.items, found.elementCount));
    case 'edges':
      return rowsOfEdges(found.items);
    case 'arcs':
      return normalizeRows(closedPredecessors(found.items, setCount));
    case 'neighbours':
      return normalizeRows(closedNeighbourhoods(found.items, setCount));
  }
}

/** A system with one of its indexes, which the transpose of `rows` over `columnCount` columns completes. */
export interface HalfSystem {
  readonly rows: Rows;
  readonly columnCount: number;
  complete(transposed: Rows): SetSystem;
}

export function halfSystem(weight: Float64Array, found: Memberships): HalfSystem {
  const rows = directRows(found, weight.length);
  return found.layout === 'sets'
    ? { rows, columnCount: found.elementCount, complete: (byElement) => systemOf(weight, rows, byElement) }
    : { rows, columnCount: weight.length, complete: (bySet) => systemOf(weight, bySet, rows) };
}

/** What any reader found, as an indexed system. */
export function buildSystem(weight: Float64Array, found: Memberships): SetSystem {
  const { rows, columnCount, complete } = halfSystem(weight, found);
  return complete(transpose(rows, columnCount));
}

export type SpelledInstance = Instance & { readonly system: SetSystem };

export function describeSystem(system: SetSystem, description: Description): SpelledInstance {
  const { format, problem, notes, setNames = COUNTED_FROM_ONE } = description;
  const elementNames = description.elementNames ?? (problem === 'dominating-set' ? setNames : COUNTED_FROM_ONE);
  const { setCount, elementCount, weight } = system;
  const pairCount = system.setElements.length;
  return { format, problem, setCount, elementCount, pairCount, weight, setNames, elementNames, system, notes };
}

export const buildInstance = (weight: Float64Array, found: Memberships, description: Description): SpelledInstance =>
  describeSystem(buildSystem(weight, found), description);
