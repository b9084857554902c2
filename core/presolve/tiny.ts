import { isSingle, lowestBit } from '../base/bits.ts';
import type { SetSystem } from '../model/set-system.ts';
import { PRESOLVE } from '../tuning.ts';
import type { Part } from './components.ts';

/** A part's sets must fit the bits of a small integer. */
const MOST_SETS = 30;

/** Branch and bound, with each element as the mask of its sets. */
class Branching {
  best = Number.POSITIVE_INFINITY;
  bestMask = 0;
  work = 0;

  constructor(private readonly weight: readonly number[]) {}

  /** Covers the elements in `open`, which hold only sets that may still be chosen. */
  extend(open: readonly number[], chosen: number, spent: number): void {
    this.work += 20 + 6 * open.length;
    if (this.work > PRESOLVE.tinyWork || spent + this.packingBound(open) >= this.best) return;
    if (open.length === 0) {
      this.best = spent;
      this.bestMask = chosen;
      return;
    }
    let refused = 0;
    for (let rest = open[0]; rest !== 0; rest &= rest - 1) {
      const bit = rest & -rest;
      const left = open.filter((sets) => (sets & bit) === 0).map((sets) => sets & ~refused);
      this.extend(withForcedFirst(left), chosen | bit, spent + this.weight[lowestBit(bit)]);
      refused |= bit;
    }
  }

  /** Elements that share no set each cost their lightest set. */
  private packingBound(open: readonly number[]): number {
    let used = 0;
    let bound = 0;
    for (const sets of open) {
      if ((sets & used) !== 0) continue;
      let lightest = Number.POSITIVE_INFINITY;
      for (let rest = sets; rest !== 0; rest &= rest - 1) lightest = Math.min(lightest, this.weight[lowestBit(rest)]);
      used |= sets;
      bound += lightest;
    }
    return bound;
  }
}

function withForcedFirst(open: number[]): number[] {
  const forced = open.findIndex(isSingle);
  if (forced > 0) [open[0], open[forced]] = [open[forced], open[0]];
  return open;
}

/** Writes a lightest cover of a part into `chosen`, if the part is small enough for that to be quick. */
export function solveTiny(system: SetSystem, part: Part, chosen: Uint8Array): { solved: boolean; work: number } {
  if (part.sets.length > MOST_SETS || part.elements.length > PRESOLVE.tinyWork / MOST_SETS)
    return { solved: false, work: 1 };
  const { elementStart, elementSets, weight } = system;
  const sets = Array.from(part.sets);
  const open = Array.from(part.elements, (element) =>
    elementSets
      .subarray(elementStart[element], elementStart[element + 1])
      .reduce((mask, set) => mask | (1 << sets.indexOf(set)), 0),
  );
  const branching = new Branching(sets.map((set) => weight[set]));
  branching.extend(open, 0, 0);
  const solved = branching.work <= PRESOLVE.tinyWork;
  if (solved) for (const [bit, set] of sets.entries()) chosen[set] = (branching.bestMask >> bit) & 1;
  return { solved, work: branching.work };
}
