// Sums across the pairs of an instance. All terms and sums are whole numbers below 2^53, which floats hold exactly.
import type { Line, Pairs, Stated, Tree } from './stated.ts';

/** A shape takes its sums without visiting the pairs. */
export interface Incidence {
  /** For each set, the sum of its elements' terms. */
  overElements(terms: Float64Array): Float64Array;
  /** For each element, the sum of its sets' terms. */
  overSets(terms: Float64Array): Float64Array;
  /** The pairs, spelled out. */
  pairs(): Pairs;
}

function pairsIncidence(pairs: Pairs, setCount: number): Incidence {
  const { elementStart, elementSets } = pairs;
  return {
    overElements(terms) {
      const sums = new Float64Array(setCount);
      for (let element = 0; element < terms.length; element++) {
        const term = terms[element];
        for (let i = elementStart[element]; term !== 0 && i < elementStart[element + 1]; i++)
          sums[elementSets[i]] += term;
      }
      return sums;
    },
    overSets(terms) {
      const sums = new Float64Array(elementStart.length - 1);
      for (let element = 0; element < sums.length; element++) {
        for (let i = elementStart[element]; i < elementStart[element + 1]; i++) sums[element] += terms[elementSets[i]];
      }
      return sums;
    },
    pairs: () => pairs,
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

/** For each span, the sum of its items' terms: the difference of two sums to the root. */
function sumOverItems({ upward, parent, nodeOfItem, lower, upper }: Spans, terms: Float64Array): Float64Array {
  const toRoot = new Float64Array(parent.length + 1);
  for (let item = 0; item < terms.length; item++) toRoot[nodeOfItem[item]] += terms[item];
  for (let i = upward.length - 1; i >= 0; i--) toRoot[upward[i]] += toRoot[parent[upward[i]]];
  return new Float64Array(lower.length).map((_, span) => toRoot[lower[span]] - toRoot[upper[span]]);
}

/** For each item, the sum of its spans' terms: what enters below it and has not left again. */
function sumOverSpans({ upward, parent, nodeOfItem, lower, upper }: Spans, terms: Float64Array): Float64Array {
  const passing = new Float64Array(parent.length + 1);
  for (let span = 0; span < terms.length; span++) {
    passing[lower[span]] += terms[span];
    passing[upper[span]] -= terms[span];
  }
  for (const node of upward) passing[parent[node]] += passing[node];
  return new Float64Array(nodeOfItem.length).map((_, item) => passing[nodeOfItem[item]]);
}

/** How many of the ascending `stops` lie below a place. */
function rankAmong(stops: Float64Array, place: number): number {
  let [low, high] = [0, stops.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (stops[middle] < place) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** A line is a chain of its distinct points, with the root past the last. */
function lineSpans({ at, start, end }: Line): Spans {
  const stops = at.toSorted().filter((value, i, sorted) => i === 0 || value !== sorted[i - 1]);
  const nodesOf = (values: Float64Array): Int32Array =>
    new Int32Array(values.length).map((_, i) => rankAmong(stops, values[i]));
  const upward = new Int32Array(stops.length).map((_, node) => node);
  const upper = nodesOf(end).map((node, i) => (stops[node] === end[i] ? node + 1 : node));
  return { upward, parent: upward.map((node) => node + 1), nodeOfItem: nodesOf(at), lower: nodesOf(start), upper };
}

function treeSpans({ parent, bottom, top }: Tree): Spans {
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

/** The elements are the items, or else the spans. */
function spelledOut({ parent, nodeOfItem, lower, upper }: Spans, areItems: boolean): Pairs {
  const itemsAt = Array.from(parent, (): number[] => []);
  for (const [item, node] of nodeOfItem.entries()) itemsAt[node].push(item);
  const rows = Array.from(areItems ? nodeOfItem : lower, (): number[] => []);
  for (let span = 0; span < lower.length; span++) {
    for (let node = lower[span]; node !== upper[span]; node = parent[node]) {
      for (const item of itemsAt[node]) rows[areItems ? item : span].push(areItems ? span : item);
    }
  }
  const elementStart = new Int32Array(rows.length + 1);
  for (const [element, sets] of rows.entries()) elementStart[element + 1] = elementStart[element] + sets.length;
  return { elementStart, elementSets: Int32Array.from(rows.flatMap((sets) => sets.sort((one, other) => one - other))) };
}

export function incidenceOf({ system, shape, setCount }: Stated): Incidence {
  if (!shape) return pairsIncidence(system as Pairs, setCount);
  const spans = shape.kind === 'tree-cover' ? treeSpans(shape) : lineSpans(shape);
  const overItems = (terms: Float64Array): Float64Array => sumOverItems(spans, terms);
  const overSpans = (terms: Float64Array): Float64Array => sumOverSpans(spans, terms);
  if (shape.kind === 'interval-hitting') {
    return { overElements: overSpans, overSets: overItems, pairs: () => spelledOut(spans, false) };
  }
  return { overElements: overItems, overSets: overSpans, pairs: () => spelledOut(spans, true) };
}
