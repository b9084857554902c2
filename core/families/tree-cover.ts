import { IntList, sharedInts } from '../base/arrays.ts';
import type { Rows } from '../base/rows.ts';
import { type Names, nameOf } from '../model/names.ts';
import type { TreeShape } from '../model/shape.ts';
import { type Refuse, type Structure, twoSncLayers } from './family.ts';
import type { PathSystem } from './one-pass.ts';
import { isAbove, leavesFirst, numberTree } from './rooted-tree.ts';

/** A tree and its paths as given, over vertices numbered in any order. */
export interface TreeInput {
  readonly vertexCount: number;
  readonly vertexNames: Names;
  /** Each edge's parent, then its child. */
  readonly edgeEnds: Int32Array;
  /** Each path's two ends, in either order. */
  readonly pathEnds: Int32Array;
  readonly refuseEdge: Refuse;
  readonly refusePath: Refuse;
}

const OUTSIDE = -1;

/** Numbers each vertex as the edge to its parent, and the root as the number of edges. */
function numberVertices({ vertexCount, vertexNames, edgeEnds, refuseEdge }: TreeInput): Int32Array {
  const edgeCount = edgeEnds.length / 2;
  const name = (vertex: number): string => nameOf(vertexNames, vertex);
  const numbered = new Int32Array(vertexCount).fill(OUTSIDE);
  for (let edge = 0; edge < edgeCount; edge++) {
    const child = edgeEnds[2 * edge + 1];
    if (numbered[child] !== OUTSIDE) {
      const parents = `${name(edgeEnds[2 * numbered[child]])} and ${name(edgeEnds[2 * edge])}`;
      refuseEdge(edge, `found two parents of ${name(child)} (${parents}), expected a tree of [parent, child] edges`);
    }
    numbered[child] = edge;
  }
  let root = OUTSIDE;
  for (let edge = 0; edge < edgeCount; edge++) {
    const above = edgeEnds[2 * edge];
    if (numbered[above] !== OUTSIDE) continue;
    if (root !== OUTSIDE) refuseEdge(edge, `found two roots (${name(root)} and ${name(above)}), expected one tree`);
    root = above;
    numbered[root] = edgeCount;
  }
  return numbered;
}

function refuseCycle({ vertexNames, edgeEnds, refuseEdge }: TreeInput, order: Int32Array): never {
  const placed = new Uint8Array(edgeEnds.length / 2);
  for (const edge of order) placed[edge] = 1;
  const edge = placed.lastIndexOf(0);
  return refuseEdge(edge, `found a cycle through ${nameOf(vertexNames, edgeEnds[2 * edge + 1])}, expected a tree`);
}

/**
 * An edge with an unbranched chain below it is 2-SNC: one path reaches furthest down and one furthest up. Peeling
 * such chains gives each edge its Strahler number, which is at most log2(leaves) + 1.
 */
function peelChains(parent: Int32Array, order: Int32Array): Int32Array {
  const layer = sharedInts(parent.length + 1).fill(1);
  const highestBelow = new Int32Array(parent.length + 1);
  for (let i = 0; i < order.length; i++) {
    const own = layer[order[i]];
    const above = parent[order[i]];
    layer[above] = Math.max(layer[above], own === highestBelow[above] ? own + 1 : own);
    highestBelow[above] = Math.max(highestBelow[above], own);
  }
  return layer.subarray(0, parent.length);
}

export function treeCover(input: TreeInput): Structure {
  const { vertexNames, edgeEnds, pathEnds, refusePath } = input;
  const name = (end: number): string => nameOf(vertexNames, pathEnds[end]);
  const numbered = numberVertices(input);
  const parent = new Int32Array(edgeEnds.length / 2).map((_, edge) => numbered[edgeEnds[2 * edge]]);
  const order = leavesFirst(parent);
  if (order.length < parent.length) refuseCycle(input, order);
  const ends = pathEnds.map((vertex) => numbered[vertex]);
  const stray = ends.indexOf(OUTSIDE);
  if (stray >= 0) refusePath(stray >> 1, `found ${name(stray)}, expected a vertex of the tree`);

  const tree = numberTree(parent, order);
  const bottom = new Int32Array(ends.length / 2);
  const top = new Int32Array(ends.length / 2);
  let pairCount = 0;
  for (let path = 0; path < bottom.length; path++) {
    const descends = tree.depth[ends[2 * path]] < tree.depth[ends[2 * path + 1]];
    bottom[path] = ends[descends ? 2 * path + 1 : 2 * path];
    top[path] = ends[descends ? 2 * path : 2 * path + 1];
    if (!isAbove(tree, top[path], bottom[path])) {
      refusePath(path, `found ${name(2 * path)} and ${name(2 * path + 1)}, expected a vertex and an ancestor of it`);
    }
    pairCount += tree.depth[bottom[path]] - tree.depth[top[path]];
  }
  const shape: TreeShape = { kind: 'tree-cover', parent, bottom, top };
  return { shape, elementCount: parent.length, pairCount, knownLayers: twoSncLayers(peelChains(parent, order)) };
}

/** The tree renumbered in post-order. */
export function treeCoverPaths({ parent, bottom, top }: TreeShape): PathSystem {
  const { position } = numberTree(parent, leavesFirst(parent));
  const element = new Int32Array(parent.length);
  for (let edge = 0; edge < parent.length; edge++) element[position[edge]] = edge;
  return {
    element,
    parent: element.map((edge) => position[parent[edge]]),
    bottom: bottom.map((vertex) => position[vertex]),
    top: top.map((vertex) => position[vertex]),
  };
}

export function edgesByPath({ parent, bottom, top }: TreeShape, pairCount: number): Rows {
  const start = sharedInts(bottom.length + 1);
  const edges = new IntList(pairCount);
  for (let path = 0; path < bottom.length; path++) {
    for (let edge = bottom[path]; edge !== top[path]; edge = parent[edge]) edges.push(edge);
    start[path + 1] = edges.length;
  }
  return { start, items: edges.view() };
}
