import { randomStream } from '../../../core/base/random.ts';
import { qualityOf } from '../../../core/certificate/quality.ts';
import { spellOut } from '../../../core/families/shapes.ts';
import { instanceFromObject } from '../../../core/formats/json/read.ts';
import { nameOf } from '../../../core/model/names.ts';
import { bruteForceOptimum, elementsOf, systemFromLists } from '../../support/systems.ts';

export const SHAPES = ['interval-cover', 'interval-hitting', 'tree-cover'];
export const FAMILIES = [...SHAPES, 'vertex-cover', 'priority-interval-cover', 'bag-interval-cover'];

export const range = (length, make = (i) => i) => Array.from({ length }, (_, i) => make(i));

export const WEIGHTS = {
  whole: (below) => below(6),
  tenths: (below) => below(40) / 10,
  wide: (below) => (1 + below(9)) * Number(`1e${[-12, -11, -3, 0, 9, 20, 21][below(7)]}`),
};

const inside = (at, { start, end }) => start <= at && at <= end;

function randomTree(below, size, weigh) {
  const parent = range(size + 1, (vertex) => (below(2) ? vertex - 1 : below(vertex)));
  const children = range(size, (i) => [below(1000), i + 1])
    .sort((a, b) => a[0] - b[0])
    .map(([, vertex]) => vertex);
  const climbs = range(size + 4, () => {
    const walk = [below(size + 1)];
    while (walk.at(-1) > 0 && below(4) > 0) walk.push(parent[walk.at(-1)]);
    return walk;
  });
  const paths = climbs.map((walk) => {
    const [from, to] = below(2) ? [walk[0], walk.at(-1)] : [walk.at(-1), walk[0]];
    return { from, to, weight: weigh() };
  });
  const json = { edges: children.map((child) => [parent[child], child]), paths };
  return { json, holds: (set, element) => climbs[set].slice(0, -1).includes(children[element]) };
}

/** A family's JSON, with its definition written out as `holds(set, element)`. Coordinates tie often. */
function randomFamily(problem, below, size, weigh) {
  const place = () => below(2 * size) / 2 - 1;
  const spans = range(size + below(5), () => {
    const start = place() - 1;
    return { start, end: start + below(size + 4) / 2 };
  });
  const intervals = spans.map((span) => ({ ...span, weight: weigh() }));
  const places = range(size, place);
  if (problem === 'tree-cover') return randomTree(below, size, weigh);
  if (problem === 'interval-cover') {
    return { json: { points: places, intervals }, holds: (set, element) => inside(places[element], spans[set]) };
  }
  if (problem === 'interval-hitting') {
    const json = { points: places.map((at) => ({ at, weight: weigh() })), intervals: spans };
    return { json, holds: (set, element) => inside(places[set], spans[element]) };
  }
  if (problem === 'vertex-cover') {
    const edges = range(size, () => [1 + below(size), 1 + below(size)]);
    const json = { vertices: range(size, () => ({ weight: weigh() })), edges };
    return { json, holds: (set, element) => edges[element].includes(set + 1) };
  }
  if (problem === 'bag-interval-cover') {
    const bags = range(size, () => range(1 + below(3), place));
    return { json: { bags, intervals }, holds: (set, element) => bags[element].some((at) => inside(at, spans[set])) };
  }
  const points = places.map((at) => ({ at, priority: below(4) }));
  const graded = intervals.map((interval) => ({ ...interval, priority: 1 + below(4) }));
  const holds = (set, element) =>
    inside(places[element], spans[set]) && points[element].priority <= graded[set].priority;
  return { json: { points, intervals: graded }, holds };
}

/** A seeded instance, and each set's elements by the family's definition. Some have no cover. */
export function randomCase(problem, seed, { weights = WEIGHTS.whole, largest = 9, constrained = false } = {}) {
  const random = randomStream(seed, problem);
  const below = (limit) => Math.floor(random() * limit);
  const { json, holds } = randomFamily(problem, below, 1 + below(largest), () => weights(below));
  const { setCount, elementCount } = instanceFromObject({ problem, ...json });
  const roles = range(setCount, () => (constrained ? below(10) : 2));
  const withRole = (role) => range(setCount, (set) => set + 1).filter((id) => roles[id - 1] === role);
  const instance = instanceFromObject({ problem, ...json, required: withRole(0), forbidden: withRole(1) });
  return { instance, lists: range(setCount, (set) => range(elementCount).filter((element) => holds(set, element))) };
}

const idsOf = (instance, chosen) =>
  range(instance.setCount)
    .filter((set) => chosen[set])
    .map((set) => nameOf(instance.setNames, set));

/** A solve's outcome as `verify` takes it. */
export const claimOf = (instance, { summary, chosen, dual, proof }) => ({
  summary,
  cover: idsOf(instance, chosen),
  certificate: dual,
  proof,
});

/** The result that the solver would write for a solution. */
export function resultOf(instance, { chosen, dual, proof }, totals, frame = undefined) {
  const counts = { elements: instance.elementCount, sets: instance.setCount, pairs: instance.pairCount };
  const cover = idsOf(instance, chosen);
  return {
    summary: { ...qualityOf(totals, frame), coverSize: cover.length, instance: counts },
    cover,
    certificate: dual,
    proof,
  };
}

/** By brute force, with required sets free of charge and forbidden ones empty. */
export function optimumOf(instance) {
  const { weight, required = [], forbidden = [], setCount, elementCount } = instance;
  const system = spellOut(instance);
  const allowed = range(setCount, (set) => (forbidden.includes(set) ? [] : elementsOf(system, set)));
  const prices = weight.map((own, set) => (required.includes(set) ? 0 : own));
  const paid = required.reduce((sum, set) => sum + weight[set], 0);
  return paid + bruteForceOptimum(systemFromLists(allowed, prices, elementCount));
}
