// Recombination for any problem: where two choices differ in patches that share no element, each patch can be taken
// from either. The minimum cut of `recombine.ts` finds more, but is sound for plain covers alone.
import { positionsOf } from '../base/arrays.ts';
import { forEach, type Work } from '../base/work.ts';
import { type CoverProblem, countHolders } from '../model/problem.ts';

/** A choice with its sums in plain floats: good for steering, not for a result. */
export interface Draft {
  /** [m] */
  readonly chosen: Uint8Array;
  readonly weight: number;
  readonly value: number;
}

export function* draftOf(system: CoverProblem, chosen: Uint8Array): Work<Draft> {
  const { value } = system;
  const sets = positionsOf(chosen);
  const covered = value ? countHolders(system, sets).reduce((sum, held, e) => (held ? sum + value[e] : sum), 0) : 0;
  yield system.setCount + 4 * system.elementCount;
  return { chosen, weight: sets.reduce((sum, set) => sum + system.weight[set], 0), value: covered };
}

/** Some sets, and what flipping them all adds to a choice. */
interface Patch {
  readonly sets: number[];
  weight: number;
  value: number;
}

/** The patches in which `other` differs from `base`. Elements that their common sets cover link nothing. */
function* patchesOf(system: CoverProblem, base: Uint8Array, other: Uint8Array): Work<Patch[]> {
  const { setStart, setElements, elementStart, elementSets, weight, demand, value } = system;
  const isLeft = base.map((bit, set) => bit ^ other[set]);
  const common = countHolders(system, positionsOf(base.map((bit, set) => bit & other[set])));
  const isDone = Uint8Array.from(common, (count, element) => +(count >= (demand?.[element] ?? 1)));
  const visit = (element: number, patch: Patch): number => {
    let inBase = 0;
    let inOther = 0;
    isDone[element] = 1;
    for (let i = elementStart[element]; i < elementStart[element + 1]; i++) {
      const set = elementSets[i];
      inBase |= base[set];
      inOther |= other[set];
      if (isLeft[set] === 1) patch.sets.push(set);
      isLeft[set] = 0;
    }
    patch.value += (inOther - inBase) * (value?.[element] ?? 0);
    return elementStart[element + 1] - elementStart[element];
  };
  const patches: Patch[] = [];
  yield* forEach(isLeft.length, (first) => {
    if (isLeft[first] === 0) return 2;
    const patch = { sets: [first], weight: 0, value: 0 };
    let work = 0;
    isLeft[first] = 0;
    for (const set of patch.sets) {
      patch.weight += (other[set] - base[set]) * weight[set];
      for (let i = setStart[set]; i < setStart[set + 1]; i++) {
        work += isDone[setElements[i]] === 1 ? 1 : visit(setElements[i], patch);
      }
    }
    patches.push(patch);
    return work;
  });
  return patches;
}

/** The lighter side of each patch, and then the trades of weight for value that pay best, up to a weight of `limit`. */
export function* joinDifferences(system: CoverProblem, base: Draft, other: Uint8Array, limit: number): Work<Draft> {
  const chosen = base.chosen.slice();
  let { weight, value } = base;
  const flip = (patch: Patch): void => {
    for (const set of patch.sets) chosen[set] ^= 1;
    weight += patch.weight;
    value += patch.value;
    patch.weight *= -1;
    patch.value *= -1;
  };
  const patches = yield* patchesOf(system, base.chosen, other);
  for (const patch of patches) if ((patch.weight || -patch.value) < 0) flip(patch);
  const trades = patches.filter((patch) => patch.value > 0);
  for (const trade of trades.sort((one, next) => one.weight / one.value - next.weight / next.value)) {
    if (weight + trade.weight <= limit) flip(trade);
  }
  return { chosen, weight, value };
}
