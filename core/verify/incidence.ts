import { lowerBound } from '../base/arrays.ts';
import type { Instance } from '../model/instance.ts';
import type { SetSystem } from '../model/set-system.ts';
import type { LineShape, TreeShape } from '../model/shape.ts';
import { WideSums } from './wide-sums.ts';

/** Sums across the pairs of an instance, in either direction. A shape does it without visiting them. */
export interface Incidence {
  /** The most additions that go into all the sums of `overElements` together. */
  readonly additions: number;
  /** For each set, the sum of its elements' values. */
  overElements(values: Float64Array): WideSums;
  /** For each element, the sum of its sets' values. */
  overSets(values: Float64Array): WideSums;
}

function systemIncidence({ setStart, setElements, elementStart, elementSets }: SetSystem): Incidence {
  const sumRows = (start: Int32Array, items: Int32Array, values: Float64Array): WideSums => {
    const sums = new WideSums(start.length - 1);
    for (let row = 0; row + 1 < start.length; row++) {
      for (let i = start[row]; i < start[row + 1]; i++) if (values[items[i]] !== 0) sums.add(row, values[items[i]]);
    }
    return sums;
  };
  return {
    additions: setElements.length,
    overElements: (values) => sumRows(setStart, setElements, values),
    overSets: (values) => sumRows(elementStart, elementSets, values),
  };
}

/** Items at the nodes of a rooted tree, and spans that each hold the nodes from `lower` up to just below `upper`. */
interface Spans {
  /** Every node but the root, each before its parent. */
  readonly upward: Int32Array;
  readonly parent: Int32Array;
  readonly nodeOfItem: Int32Array;
  readonly lower: Int32Array;
  readonly upper: Int32Array;
}

/** For each span, the sum of its items' values: the difference of two sums to the root. */
function sumOverItems({ upward, parent, nodeOfItem, lower, upper }: Spans, values: Float64Array): WideSums {
  const toRoot = new WideSums(parent.length + 1);
  for (let item = 0; item < values.length; item++) toRoot.add(nodeOfItem[item], values[item]);
  for (let i = upward.length - 1; i >= 0; i--) toRoot.addSum(upward[i], toRoot, parent[upward[i]]);
  const sums = new WideSums(lower.length);
  for (let span = 0; span < lower.length; span++) {
    sums.addSum(span, toRoot, lower[span]);
    sums.subtractSum(span, toRoot, upper[span]);
  }
  return sums;
}

/** For each item, the sum of its spans' values: what enters below it and has not left again. */
function sumOverSpans({ upward, parent, nodeOfItem, lower, upper }: Spans, values: Float64Array): WideSums {
  const passing = new WideSums(parent.length + 1);
  for (let span = 0; span < values.length; span++) {
    if (values[span] === 0) continue;
    passing.add(lower[span], values[span]);
    passing.add(upper[span], -values[span]);
  }
  for (const node of upward) passing.addSum(parent[node], passing, node);
  const sums = new WideSums(nodeOfItem.length);
  for (let item = 0; item < nodeOfItem.length; item++) sums.addSum(item, passing, nodeOfItem[item]);
  return sums;
}

/** A line is a chain of its distinct points, with the root past the last. */
function lineSpans({ at, start, end }: LineShape): Spans {
  const stops = at.toSorted().filter((value, i, sorted) => i === 0 || value !== sorted[i - 1]);
  const nodesOf = (values: Float64Array): Int32Array =>
    new Int32Array(values.length).map((_, i) => lowerBound(stops, values[i]));
  const upward = new Int32Array(stops.length).map((_, node) => node);
  const upper = nodesOf(end).map((node, i) => (stops[node] === end[i] ? node + 1 : node));
  return { upward, parent: upward.map((node) => node + 1), nodeOfItem: nodesOf(at), lower: nodesOf(start), upper };
}

function treeSpans({ parent, bottom, top }: TreeShape): Spans {
  const root = parent.length;
  const listed = new Uint8Array(root + 1).fill(1, root);
  const upward = new Int32Array(root);
  let unlisted = root;
  for (let first = 0; first < root; first++) {
    // The climb from here ends at a listed node, so it belongs just before everything listed so far.
    for (let node = first; !listed[node]; node = parent[node]) unlisted--;
    for (let node = first, i = unlisted; !listed[node]; node = parent[node]) {
      listed[node] = 1;
      upward[i++] = node;
    }
  }
  return { upward, parent, nodeOfItem: parent.map((_, edge) => edge), lower: bottom, upper: top };
}

const spansOf = (shape: LineShape | TreeShape): Spans =>
  shape.kind === 'tree-cover' ? treeSpans(shape) : lineSpans(shape);

function forEachItemInSpan(
  { parent, nodeOfItem, lower, upper }: Spans,
  visit: (span: number, item: number) => void,
): void {
  const itemsAt = Array.from(parent, (): number[] => []);
  for (const [item, node] of nodeOfItem.entries()) itemsAt[node].push(item);
  for (let span = 0; span < lower.length; span++) {
    for (let node = lower[span]; node !== upper[span]; node = parent[node]) {
      for (const item of itemsAt[node]) visit(span, item);
    }
  }
}

/** For sums that must be exact, which a shape's differences are not. */
export function forEachPair({ system, shape }: Instance, visit: (set: number, element: number) => void): void {
  if (system) {
    const { setCount, setStart, setElements } = system;
    for (let set = 0; set < setCount; set++) {
      for (let i = setStart[set]; i < setStart[set + 1]; i++) visit(set, setElements[i]);
    }
  } else if (shape.kind === 'interval-hitting') forEachItemInSpan(spansOf(shape), (span, item) => visit(item, span));
  else forEachItemInSpan(spansOf(shape), visit);
}

export function incidenceOf({ system, shape, setCount, elementCount }: Instance): Incidence {
  if (system) return systemIncidence(system);
  const spans = spansOf(shape);
  const overItems = (values: Float64Array): WideSums => sumOverItems(spans, values);
  const overSpans = (values: Float64Array): WideSums => sumOverSpans(spans, values);
  const additions = 4 * setCount * (setCount + elementCount + 1);
  if (shape.kind === 'interval-hitting') return { additions, overElements: overSpans, overSets: overItems };
  return { additions, overElements: overItems, overSets: overSpans };
}
