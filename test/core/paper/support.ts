import { sharedBytes, sharedFloats } from '../../../core/base/arrays.ts';
import { randomStream } from '../../../core/base/random.ts';
import { runLocally } from '../../../core/engine/local.ts';
import { PLAIN_FRAME } from '../../../core/model/frame.ts';
import { parseSolveOptions } from '../../../core/options.ts';
import { pipelineProgram, startPlan, stateOf } from '../../../core/run/planner.ts';
import { dealOut } from '../../../core/steps/state.ts';
import { elementsOf, rounded, setsOf, systemFromLists } from '../../support/systems.ts';
import { confinedProgram } from '../engine/confined.ts';

/** Runs the steps as strictly as the cloud does, unless `fast`, and joins the partitions' arrays. */
export async function play(
  system,
  { shards = 1, fast = false, givenLayer = undefined, prune = false, ...request } = {},
) {
  const layout = { shards, sets: system.setCount, elements: system.elementCount };
  const output = { chosen: sharedBytes(layout.sets), dual: sharedFloats(layout.elements) };
  const states = dealOut(system, layout, output, { givenLayer });
  const steps = [];
  const ended = await runLocally({
    program: fast ? pipelineProgram : confinedProgram(pipelineProgram),
    start: startPlan(parseSolveOptions({ refine: prune, gap: 1 }), { ...layout, frame: PLAIN_FRAME, ...request }),
    layout,
    states,
    onAdvance: (position) => steps.push(position.command?.step),
  });
  const joined = (name) => states.flatMap((state) => [...state[name]]);
  const layer = states[0].layer ? joined('layer') : new Array(layout.elements).fill(1);
  const tally = ended.tally && rounded(stateOf(ended).totals);
  return {
    plan: ended.paper,
    tally,
    steps,
    layer,
    chosen: joined('chosen'),
    dual: joined('dual'),
    pickedIn: joined('pickedIn'),
  };
}

/** Definition 2.4, read literally: every sub-collection around the element collapses to τ sets. */
function isSnc(system, element, live, tau) {
  const sets = setsOf(system, element).map((set) => elementsOf(system, set).filter((e) => live.has(e)));
  const subsets = Array.from({ length: 2 ** sets.length }, (_, mask) => sets.filter((_, i) => mask & (1 << i)));
  const reach = subsets.map((subset) => new Set(subset.flat()).size);
  return subsets.every((_, mask) =>
    subsets.some((base, part) => (part & ~mask) === 0 && base.length <= tau && reach[part] === reach[mask]),
  );
}

/** Definition 2.6, read literally; undefined if the system is not τ-SNC. */
export function literalLayers(system, tau) {
  const layer = new Array(system.elementCount).fill(0);
  const live = new Set(layer.keys());
  for (let k = 1; live.size > 0; k++) {
    const peeled = [...live].filter((element) => isSnc(system, element, live, tau));
    if (peeled.length === 0) return undefined;
    for (const element of peeled) {
      layer[element] = k;
      live.delete(element);
    }
  }
  return layer;
}

const times = (count, make) => Array.from({ length: count }, (_, i) => make(i));

/** Each gives the sets that hold each of n elements, out of m. `reach` is about how many elements a set spans. */
const makers = {
  'vertex-cover': (n, m, below) => times(n, () => [below(m), below(m)]),
  'interval-cover': (n, m, below, reach) => onLine(n, m, below, reach, 1, 1),
  'priority-interval-cover': (n, m, below, reach) => onLine(n, m, below, reach, 1, 5),
  'bag-interval-cover': (n, m, below, reach) => onLine(n, m, below, reach, 2, 1),
  'interval-hitting': (n, m, below, reach) =>
    times(n, () => {
      const start = below(m);
      return times(Math.min(1 + below(reach), m - start), (i) => start + i);
    }),
  'tree-cover'(n, m, below, reach) {
    const parent = times(n, (edge) => edge - 1 - below(Math.min(edge + 1, 4)));
    const holders = times(n, () => []);
    for (let path = 0; path < m; path++) {
      let edge = below(n);
      for (let length = 1 + below(reach); length > 0 && edge >= 0; length--, edge = parent[edge])
        holders[edge].push(path);
    }
    return holders;
  },
  general: (n, m, below) => times(n, () => times(1 + below(5), () => below(m))),
};

function onLine(n, m, below, reach, bagSize, priorities) {
  const atPoint = times(n, () => []);
  const priority = times(m, () => below(priorities));
  for (let set = 0; set < m; set++) {
    const start = below(n);
    for (let at = start, end = Math.min(n, start + 1 + below(reach)); at < end; at++) atPoint[at].push(set);
  }
  return times(n, () => {
    const least = below(priorities);
    const first = below(n);
    const points = times(bagSize, (i) => (first + i * below(below(2) ? n : reach)) % n);
    return points.flatMap((point) => atPoint[point]).filter((set) => priority[set] >= least);
  });
}

/** The τ that each kind of system is known to have. */
export const KNOWN_TAU = {
  'vertex-cover': 2,
  'interval-cover': 2,
  'interval-hitting': 2,
  'tree-cover': 2,
  'priority-interval-cover': 2,
  'bag-interval-cover': 4,
  general: 5,
};

const weighers = [
  () => 1,
  (random) => 1 + Math.floor(10 * random()),
  (random) => 0.5 + 20 * random(),
  (random) => (random() < 0.1 ? 0 : 10 ** Math.floor(12 * random() - 6)),
];

/** A shuffled system of the given kind, less the elements that no set holds. */
export function randomSystem(kind, seed, { elements, sets, reach = 6, weights = seed % weighers.length }) {
  const random = randomStream(seed, kind);
  const below = (limit) => Math.floor(limit * random());
  const shuffled = (list) =>
    list
      .map((item) => [random(), item])
      .sort((a, b) => a[0] - b[0])
      .map(([, item]) => item);
  const holders = shuffled(makers[kind](elements, sets, below, reach).filter((list) => list.length > 0));
  const lists = times(sets, () => []);
  holders.forEach((list, element) => {
    for (const set of list) lists[set].push(element);
  });
  return systemFromLists(
    shuffled(lists),
    times(sets, () => weighers[weights](random)),
    holders.length,
  );
}
