import { sharedBytes, sharedFloats } from '../base/arrays.ts';
import { groupPairs } from '../base/rows.ts';
import type { Solution } from '../model/set-system.ts';
import { countUp } from './family.ts';
import { EMPTY, ResidualHeaps } from './residual-heaps.ts';

/**
 * Sets as upward paths in a tree, the form to which all three shapes reduce. Edge v joins vertex v to its parent,
 * which has a higher number; the last vertex is the root. In this order every edge is 1-SNC.
 */
export interface PathSystem {
  /** [edges] the element that each edge stands for */
  readonly element: Int32Array;
  /** [edges] */
  readonly parent: Int32Array;
  /** [m] each set holds the edges from vertex `bottom` up to vertex `top` */
  readonly bottom: Int32Array;
  readonly top: Int32Array;
}

/** [m] each; the last two are 0 or 1. */
export interface Terms {
  readonly weight: Float64Array;
  readonly required: Uint8Array;
  readonly forbidden: Uint8Array;
}

const NO_SET = -1;

/** For each vertex, the highest vertex that the marked sets reach from it or below. Edge v is held if that is past v. */
function reachOf({ parent, bottom, top }: PathSystem, marks: Uint8Array, mark: number): Int32Array {
  const reach = new Int32Array(parent.length + 1);
  for (let set = 0; set < marks.length; set++) {
    if (marks[set] === mark) reach[bottom[set]] = Math.max(reach[bottom[set]], top[set]);
  }
  for (let edge = 0; edge < parent.length; edge++) reach[parent[edge]] = Math.max(reach[parent[edge]], reach[edge]);
  return reach;
}

/** The elements that only forbidden sets hold, ascending. */
export function uncoverableEdges(paths: PathSystem, forbidden: Uint8Array): Int32Array {
  const reach = reachOf(paths, forbidden, 0);
  return paths.element.filter((_, edge) => reach[edge] <= edge).sort();
}

/** Raises each uncovered edge's y until a set is tight, and returns the set that each edge picked. */
function raiseDuals(paths: PathSystem, { weight, required, forbidden }: Terms, dual: Float64Array): Int32Array {
  const { element, parent, bottom, top } = paths;
  // Heap nodes are the sets in order of their lower ends, which keeps a heap's nodes near each other in memory.
  const { start, items: setOf } = groupPairs(bottom, countUp(bottom.length), parent.length + 1);
  const heaps = new ResidualHeaps(setOf.length);
  const heapAt = new Int32Array(parent.length + 1).fill(EMPTY);
  const reach = reachOf(paths, required, 1);
  const picked = new Int32Array(parent.length).fill(NO_SET);
  for (let edge = 0; edge < parent.length; edge++) {
    let heap = heapAt[edge];
    for (let node = start[edge]; node < start[edge + 1]; node++) {
      const set = setOf[node];
      const reachesFurther = top[set] > Math.max(edge, reach[edge]);
      if (reachesFurther && !forbidden[set]) heap = heaps.insert(heap, node, weight[set]);
    }
    if (reach[edge] <= edge) {
      while (top[setOf[heap]] <= edge) heap = heaps.pop(heap);
      dual[element[edge]] = heaps.drain(heap);
      picked[edge] = setOf[heap];
      reach[edge] = top[setOf[heap]];
    }
    const above = parent[edge];
    reach[above] = Math.max(reach[above], reach[edge]);
    heapAt[above] = heaps.meld(heapAt[above], heap);
  }
  return picked;
}

/**
 * Keeps a set, last picked first, only if the edge that picked it is still uncovered. That edge is then its alone,
 * and every edge with y > 0 lies in exactly one kept set, so the weight equals Σy.
 */
function deleteInReverse({ parent, bottom }: PathSystem, picked: Int32Array, chosen: Uint8Array): void {
  const covered = new Uint8Array(parent.length);
  for (let edge = parent.length - 1; edge >= 0; edge--) {
    const set = picked[edge];
    if (set === NO_SET || covered[edge]) continue;
    chosen[set] = 1;
    for (let below = bottom[set]; below !== edge; below = parent[below]) covered[below] = 1;
  }
}

/** An optimal cover and its proof, in O(n + m log m) time. Every edge must be coverable. */
export function solvePaths(paths: PathSystem, terms: Terms, elementCount: number): Solution {
  const dual = sharedFloats(elementCount);
  const chosen = sharedBytes(terms.weight.length);
  chosen.set(terms.required);
  deleteInReverse(paths, raiseDuals(paths, terms, dual), chosen);
  return { chosen, dual };
}
