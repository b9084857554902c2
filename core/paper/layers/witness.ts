// Cheap ways to find τ + 1 sets around an element that each hold an element that the other τ lack.

import { lowerBound } from '../../base/arrays.ts';
import { isSingle, lowestBit } from '../../base/bits.ts';
import { LAYERS } from '../../tuning.ts';
import type { PaperState } from '../state.ts';
import { isSpent, LOOKUP_COST, type Meter } from './work.ts';

export type Halo = Pick<PaperState, 'haloStart' | 'haloElements' | 'haloElementStart' | 'haloSets' | 'peeled'>;

/** The greedy search marks elements with a bit for each set that it has taken. */
const MOST_TAKEN = 31;
/** Neighbouring sets tend to be alike, so the greedy search strides through them by a large prime. */
const STRIDE = 1_000_003;

function isShared(
  { haloStart, haloElements }: Halo,
  element: number,
  sets: Int32Array,
  except: number,
  meter: Meter,
): boolean {
  for (const set of sets) {
    if (set === except) continue;
    const at = lowerBound(haloElements, element, haloStart[set], haloStart[set + 1]);
    meter.spent += LOOKUP_COST;
    if (at < haloStart[set + 1] && haloElements[at] === element) return true;
  }
  return false;
}

/** Whether each of these very sets has an element that the others lack. It seldom reads much of a large set. */
export function eachHasPrivate(halo: Halo, sets: Int32Array, meter: Meter): boolean {
  const { haloStart, haloElements, peeled } = halo;
  for (const set of sets) {
    const end = haloStart[set + 1];
    let at = haloStart[set];
    while (at < end && (peeled[haloElements[at]] === 1 || isShared(halo, haloElements[at], sets, set, meter))) at++;
    meter.spent += at - haloStart[set];
    if (at === end || isSpent(meter)) return false;
  }
  return true;
}

/** Takes sets one by one, unless that would leave one of them without an element of its own. */
export class GreedyWitness {
  private readonly taken: number[] = [];
  /** [all elements] which of the taken sets hold the element */
  private readonly holders: Int32Array;
  /** For each taken set, its own elements, and how many of them the set on trial holds. */
  private readonly owned = new Int32Array(MOST_TAKEN);
  private readonly lost = new Int32Array(MOST_TAKEN);

  constructor(
    private readonly halo: Halo,
    private readonly meter: Meter,
  ) {
    this.holders = new Int32Array(halo.peeled.length);
  }

  /** False means nothing: there may be such sets all the same. */
  finds(size: number, sets: Int32Array): boolean {
    if (size > MOST_TAKEN) return false;
    const tries = Math.min(sets.length, LAYERS.witnessTriesPerSet * size);
    for (let start = 0; start < LAYERS.witnessStarts; start++) {
      const first = start * (tries - 1);
      for (let i = 0; i < tries && this.taken.length < size; i++)
        this.offer(sets[((first + i) * STRIDE) % sets.length]);
      const found = this.taken.length === size;
      while (this.taken.length > 0) this.flip(this.taken.pop() as number, this.taken.length);
      if (found) return true;
    }
    return false;
  }

  private offer(set: number): void {
    const { haloStart, haloElements, peeled } = this.halo;
    const { taken, holders, owned, lost } = this;
    let own = 0;
    for (let i = 0; i < taken.length; i++) lost[i] = 0;
    this.meter.spent += LOOKUP_COST + haloStart[set + 1] - haloStart[set];
    for (let at = haloStart[set], end = haloStart[set + 1]; at < end; at++) {
      const bits = holders[haloElements[at]];
      if (peeled[haloElements[at]] === 1) continue;
      if (bits === 0) own++;
      else if (isSingle(bits)) lost[lowestBit(bits)]++;
    }
    if (own === 0) return;
    for (let i = 0; i < taken.length; i++) if (lost[i] === owned[i]) return;
    for (let i = 0; i < taken.length; i++) owned[i] -= lost[i];
    owned[taken.length] = own;
    this.flip(set, taken.length);
    taken.push(set);
  }

  private flip(set: number, bit: number): void {
    const { haloStart, haloElements } = this.halo;
    const { holders } = this;
    for (let at = haloStart[set], end = haloStart[set + 1]; at < end; at++) holders[haloElements[at]] ^= 1 << bit;
  }
}
