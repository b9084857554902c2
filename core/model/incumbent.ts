import { ExactSum, growExpansion, roundExpansion } from '../base/exact-sum.ts';
import type { SetSystem } from './set-system.ts';

/** How much more one choice of sets weighs than another, exactly, so that a small gain counts beside a huge weight. */
function excessOf({ weight }: SetSystem, chosen: Uint8Array, other: Uint8Array): number[] {
  const excess = new ExactSum();
  for (let set = 0; set < chosen.length; set++) {
    if (chosen[set] !== other[set]) excess.add(chosen[set] === 1 ? weight[set] : -weight[set]);
  }
  return excess.parts();
}

export const isLighter = (system: SetSystem, chosen: Uint8Array, other: Uint8Array): boolean =>
  roundExpansion(excessOf(system, chosen, other)) < 0;

/** The lightest cover found so far. */
export class Incumbent {
  weight: number;
  /** Whether no cover is lighter. */
  isOptimal: boolean;
  private readonly exactWeight: number[];

  /** `chosen` is replaced, never changed, so a reader may hold on to it across pauses. */
  constructor(
    readonly system: SetSystem,
    public chosen: Uint8Array,
  ) {
    this.exactWeight = excessOf(system, chosen, new Uint8Array(chosen.length));
    this.weight = roundExpansion(this.exactWeight);
    this.isOptimal = this.weight === 0;
  }

  /** Takes over a cover that is no heavier, so that a search can cross a plateau. Returns whether it is lighter. */
  offer(cover: Uint8Array): boolean {
    const parts = excessOf(this.system, cover, this.chosen);
    const excess = roundExpansion(parts);
    if (excess > 0) return false;
    for (const part of parts) growExpansion(this.exactWeight, part);
    this.chosen = cover;
    this.weight = roundExpansion(this.exactWeight);
    this.isOptimal ||= this.weight === 0;
    return excess < 0;
  }
}
