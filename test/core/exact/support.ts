import { randomStream } from '../../../core/base/random.ts';
import { Prover } from '../../../core/exact/prover.ts';
import { instanceFromObject } from '../../../core/formats/json/read.ts';
import { range } from '../families/cases.ts';

export const WEIGHTS = {
  unit: () => 1,
  whole: (below) => below(9),
  cents: (below) => (1 + below(900)) / 100,
  irrational: (below) => Math.sqrt(2 + below(50)),
};

/** How many sets each element lies in. */
export const ROW_SIZES = {
  graph: () => 2,
  mixed: (below) => (below(3) > 0 ? 2 : 3 + below(2)),
  triples: () => 3,
  long: (below) => 7 + below(3),
};

export function randomInstance(seed, { shape, weights, sets: setCount, density = 1 + (seed % 5) }) {
  const random = randomStream(seed, `${shape}/${weights}`);
  const below = (limit) => Math.floor(random() * limit);
  const rows = range(Math.ceil(density * setCount), () => {
    const row = new Set();
    for (const size = ROW_SIZES[shape](below); row.size < size; ) row.add(below(setCount));
    return row;
  });
  const elementsOf = (set) => range(rows.length).filter((element) => rows[element].has(set));
  return instanceFromObject({
    sets: range(setCount, (set) => ({ weight: WEIGHTS[weights](below), elements: elementsOf(set) })),
  });
}

/** Runs a prover from the cover of all sets, so that it must also find the optimum. */
export function prove({ system, demand }, mostSteps = Infinity) {
  const all = new Uint8Array(system.setCount).fill(1);
  const prover = new Prover({ ...system, demand }, all);
  for (let steps = 0; !prover.isOver && steps < mostSteps; steps++) prover.step();
  return { prover, chosen: prover.takeCover() ?? all, bytes: prover.finish(), bound: prover.proof.bound };
}

/** The lightest cover, by trying every choice of sets. */
export function bruteForceCover({ system, demand }) {
  const { setCount, elementCount, elementStart, elementSets, weight } = system;
  const masks = range(elementCount, (e) =>
    elementSets.subarray(elementStart[e], elementStart[e + 1]).reduce((mask, set) => mask | (1 << set), 0),
  );
  const count = (bits) => (bits === 0 ? 0 : 1 + count(bits & (bits - 1)));
  let best = { weight: Infinity };
  for (let choice = 0; choice < 2 ** setCount; choice++) {
    if (!masks.every((mask, e) => (demand ? count(mask & choice) >= demand[e] : mask & choice))) continue;
    const total = weight.reduce((sum, own, set) => sum + own * ((choice >> set) & 1), 0);
    if (total < best.weight) best = { weight: total, chosen: Uint8Array.from(weight, (_, set) => (choice >> set) & 1) };
  }
  return best;
}
