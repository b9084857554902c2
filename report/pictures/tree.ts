// A rooted tree, lying on its side. Of a large one it shows the part nearest the root.

import { groupPairs } from '../../core/base/rows.ts';
import { type Names, nameOf } from '../../core/model/names.ts';
import type { TreeShape } from '../../core/model/shape.ts';
import type { Coverage } from '../coverage.ts';
import { dot, label, line, type Picture, picture, type Spot } from './svg.ts';

const MAX_VERTICES = 80;
const MAX_LABELLED = 30;
const PATH_COLOURS = 6;

/** The children of the vertices nearest the root, for each of those vertices, parents first. */
function topOfTree(parent: Int32Array): Map<number, number[]> {
  const root = parent.length;
  const { start, items } = groupPairs(
    parent,
    parent.map((_, vertex) => vertex),
    root + 1,
  );
  const shown = new Map<number, number[]>([[root, []]]);
  for (const [vertex, children] of shown) {
    for (let i = start[vertex]; i < start[vertex + 1] && shown.size < MAX_VERTICES; i++) {
      children.push(items[i]);
      shown.set(items[i], []);
    }
  }
  return shown;
}

/** Each leaf gets a row, and each other vertex the middle of its children's. */
function layOut(children: Map<number, number[]>, root: number, rowHeight: number): Map<number, Spot> {
  const places = new Map<number, Spot>();
  let leaves = 0;
  const place = (vertex: number, depth: number): number => {
    const below = (children.get(vertex) ?? []).map((child) => place(child, depth + 1));
    const y = below.length > 0 ? (below[0] + below[below.length - 1]) / 2 : (leaves++ + 0.5) * rowHeight;
    places.set(vertex, { x: depth, y });
    return y;
  };
  place(root, 0);
  const deepest = Math.max(...[...places.values()].map(({ x }) => x));
  return new Map([...places].map(([vertex, { x, y }]) => [vertex, { x: x / deepest, y }]));
}

export function treePicture({ parent }: TreeShape, setNames: Names, edgeNames: Names, coverage: Coverage): Picture {
  const root = parent.length;
  const children = topOfTree(parent);
  const labelled = children.size <= MAX_LABELLED;
  const rowHeight = labelled ? 36 : 10;
  const spots = layOut(children, root, rowHeight);
  const colourOf = new Map<number, number>();
  const edges: string[] = [];
  const names: string[] = [];
  for (const edge of [...children.keys()].slice(1)) {
    const [from, to] = [spots.get(parent[edge]), spots.get(edge)] as Spot[];
    const { count, first } = coverage.ofElement(edge).coveredBy;
    if (count > 1) {
      edges.push(line(from, to, { style: 'bar other', id: `${nameOf(edgeNames, edge)}: ${count} paths` }));
      continue;
    }
    const path = nameOf(setNames, first[0]);
    if (!colourOf.has(first[0])) {
      colourOf.set(first[0], colourOf.size % PATH_COLOURS);
      if (labelled) names.push(label({ x: (from.x + to.x) / 2, y: (from.y + to.y) / 2 - 6 }, path, 'middle'));
    }
    edges.push(
      line(from, to, { style: `bar path-${colourOf.get(first[0])}`, id: `${nameOf(edgeNames, edge)}: ${path}` }),
    );
  }
  const vertices = [...spots.values()].map((spot) => dot(spot, labelled ? 5 : 3, { style: 'element' }));
  const height = Math.max(...[...spots.values()].map(({ y }) => y)) + rowHeight / 2;
  const meaning =
    'The root is on the left. Each edge has the colour of the chosen path that covers it; grey ones lie on several, or none.';
  const extent = children.size > root ? '' : ` These are the ${children.size} vertices nearest the root.`;
  return picture(meaning + extent, height, [...edges, ...vertices, ...names]);
}
