import { sharedFloats } from '../../core/base/arrays.ts';
import { roundExpansion } from '../../core/base/exact-sum.ts';
import { tallySolution } from '../../core/certificate/tally.ts';
import { systemFromSets } from '../../core/model/set-system.ts';

/** A system from each set's list of elements, counted from 0. */
export function systemFromLists(lists, weights = lists.map(() => 1), elementCount = undefined) {
  const start = new Int32Array(lists.length + 1);
  lists.forEach((list, set) => {
    start[set + 1] = start[set] + list.length;
  });
  const items = Int32Array.from(lists.flat());
  const weight = sharedFloats(weights.length);
  weight.set(weights);
  return systemFromSets(weight, { start, items }, elementCount ?? items.reduce((most, e) => Math.max(most, e + 1), 0));
}

export const setsOf = (system, element) => [
  ...system.elementSets.subarray(system.elementStart[element], system.elementStart[element + 1]),
];

export const elementsOf = (system, set) => [
  ...system.setElements.subarray(system.setStart[set], system.setStart[set + 1]),
];

/** How many chosen sets hold each element. */
export const coverCounts = (system, chosen) =>
  Array.from({ length: system.elementCount }, (_, e) => setsOf(system, e).filter((set) => chosen[set]).length);

/** The lightest cover's weight, by trying every set for the first uncovered element. For small systems. */
export function bruteForceOptimum(system) {
  let best = Number.POSITIVE_INFINITY;
  const counts = new Int32Array(system.elementCount);
  const extend = (weight) => {
    if (weight >= best) return;
    const element = counts.indexOf(0);
    if (element < 0) best = weight;
    for (const set of element < 0 ? [] : setsOf(system, element)) {
      for (const e of elementsOf(system, set)) counts[e]++;
      extend(weight + system.weight[set]);
      for (const e of elementsOf(system, set)) counts[e]--;
    }
  };
  extend(0);
  return best;
}

/** Totals with their exact sums as floats, which are the same however the sums were split. */
export const rounded = ({ weight, loss, bound, ...rest }) => ({
  ...rest,
  weight: roundExpansion(weight),
  loss: roundExpansion(loss),
  bound: roundExpansion(bound),
});

export const roundedTally = (problem, solution) => rounded(tallySolution(problem, solution));
