import { gather, positionsOf } from '../../base/arrays.ts';
import type { Random } from '../../base/random.ts';
import type { Work } from '../../base/work.ts';
import { priceCore } from '../../bound/core.ts';
import { reducedCosts, roughBound } from '../../bound/loads.ts';
import { Relaxation } from '../../bound/relaxation.ts';
import { markChosen } from '../../model/prune.ts';
import type { SetSystem } from '../../model/set-system.ts';
import { type Subsystem, subsystem } from '../../model/subsystem.ts';
import { PRICED } from '../../tuning.ts';
import type { PricedSystem } from './exchange-search.ts';

/** A core to search. Its `sets` are numbered as in the whole system. */
export type PricedCore = Subsystem & PricedSystem;

/** Some sets of a cover, to be replaced by lighter ones. */
export interface Region {
  readonly sets: ReadonlySet<number>;
  readonly weight: number;
  /** The rest of the cover. */
  readonly fixed: readonly number[];
}

function promisingSet({ system, reducedCost }: Relaxation, element: number, random: Random): number {
  const { elementStart, elementSets } = system;
  const from = elementStart[element];
  const draw = (): number => elementSets[from + random.below(elementStart[element + 1] - from)];
  let best = draw();
  for (let i = 1; i < PRICED.linkTries; i++) {
    const set = draw();
    if (reducedCost[set] < reducedCost[best]) best = set;
  }
  return best;
}

/** About `size` sets of a cover that could well be exchanged together: those that promising sets link. */
function linkedSets(root: Relaxation, cover: readonly number[], size: number, random: Random): Set<number> {
  const { elementCount, setStart, setElements } = root.system;
  if (size >= cover.length) return new Set(cover);
  const holder = new Int32Array(elementCount);
  for (const set of cover) for (let i = setStart[set]; i < setStart[set + 1]; i++) holder[setElements[i]] = set;
  const region = new Set<number>();
  const reached = [random.below(elementCount)];
  for (let idle = 0; region.size < size; idle++) {
    const isStuck = idle > reached.length;
    const link = promisingSet(root, isStuck ? random.below(elementCount) : random.pick(reached), random);
    for (let i = setStart[link]; i < setStart[link + 1] && region.size < size; i++) {
      const set = holder[setElements[i]];
      if (region.has(set)) continue;
      region.add(set);
      for (let j = setStart[set]; j < setStart[set + 1]; j++) reached.push(setElements[j]);
      idle = 0;
    }
  }
  return region;
}

export const weigh = ({ weight }: SetSystem, sets: readonly number[]): number =>
  sets.reduce((total, set) => total + weight[set], 0);

export function growRegion(root: Relaxation, cover: readonly number[], size: number, random: Random): Region {
  const sets = linkedSets(root, cover, size, random);
  return { sets, weight: weigh(root.system, [...sets]), fixed: cover.filter((set) => !sets.has(set)) };
}

/** The sets that x uses and each element's `depth` best, as {@link priceCore} picks them. */
export function* coreOf(relaxation: Relaxation, depth: number, freshBelow: number): Work<PricedCore> {
  const { system, estimate } = relaxation;
  const sets = yield* priceCore(system, relaxation.reducedCost, depth, estimate.primal, freshBelow);
  const core = yield* subsystem(system, sets);
  const dual = estimate.dual.slice();
  return { ...core, dual, reducedCost: yield* reducedCosts(core.system, dual), scale: estimate.scale };
}

/**
 * Solves the relaxation of covering what only the region covers, and returns its core. Nothing, if it shows that
 * less than `gain` can be saved there.
 */
export function* priceRegion(
  root: Relaxation,
  region: Region,
  gain: number,
  depth: number,
): Work<PricedCore | undefined> {
  const { system, estimate } = root;
  const isOpen = new Uint8Array(system.elementCount).fill(1);
  for (const set of region.fixed) {
    for (let i = system.setStart[set]; i < system.setStart[set + 1]; i++) isOpen[system.setElements[i]] = 0;
  }
  const dual = estimate.dual.map((y, element) => y * isOpen[element]);
  const reducedCost = yield* reducedCosts(system, dual);
  const slack = region.weight - roughBound(dual, reducedCost);
  if (slack < gain) return undefined;
  // No cover as light as the region holds a set whose reduced cost exceeds the slack.
  const isCandidate = markChosen(system, region.sets);
  for (let set = 0; set < system.setCount; set++) if (reducedCost[set] <= slack) isCandidate[set] = 1;
  const elements = positionsOf(isOpen);
  const part = yield* subsystem(system, positionsOf(isCandidate), elements);
  const ownEstimate = {
    primal: gather(estimate.primal, part.sets),
    dual: gather(dual, elements),
    scale: gather(estimate.scale, elements),
    balance: estimate.balance,
  };
  const own = new Relaxation(part.system, ownEstimate, gather(reducedCost, part.sets));
  for (let round = 0; round < PRICED.regionRounds; round++) {
    yield* own.improve(PRICED.regionIterations);
    if (region.weight - own.bound < gain) return undefined;
  }
  const core = yield* coreOf(own, depth, region.weight - own.bound);
  return { ...core, sets: core.sets.map((set) => part.sets[set]) };
}
