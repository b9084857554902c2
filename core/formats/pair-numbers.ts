// The numbers that an input gives its pairs, put in the order of the system's `elementSets`.
import { lowerBound, sharedFloats } from '../base/arrays.ts';
import { Decimal } from '../base/decimal.ts';
import { guess, type Note } from '../base/notes.ts';
import type { SetSystem } from '../model/set-system.ts';
import { counted } from './faults.ts';

/** `items` is element, set, element, set…, with an element of -1 for a pair that is left out. NaN is for no number. */
function byPair(
  { elementStart, elementSets }: SetSystem,
  items: Int32Array,
  given: Float64Array,
  join: (one: number, other: number) => number,
): Float64Array {
  const numbers = sharedFloats(elementSets.length).fill(Number.NaN);
  for (let i = 0; i < items.length; i += 2) {
    if (items[i] < 0) continue;
    const pair = lowerBound(elementSets, items[i + 1], elementStart[items[i]], elementStart[items[i] + 1]);
    numbers[pair] = Number.isNaN(numbers[pair]) ? given[i / 2] : join(numbers[pair], given[i / 2]);
  }
  return numbers;
}

/** A pair that is listed several times has the least of its distances. */
export const distancesOf = (system: SetSystem, items: Int32Array, given: Float64Array): Float64Array =>
  byPair(system, items, given, Math.min);

/** A pair that is listed several times has the sum of its amounts, and one that has no amount has 1. */
export function amountsOf(
  system: SetSystem,
  items: Int32Array,
  given: Float64Array,
): { amount: Float64Array; notes: Note[] } {
  let repeats = 0;
  const amount = byPair(system, items, given, (one, other) => {
    repeats++;
    return Decimal.of(one).plus(other).toNumber();
  });
  for (let pair = 0; pair < amount.length; pair++) if (Number.isNaN(amount[pair])) amount[pair] = 1;
  const text = `A pair that is listed again has its amounts added up, which happened ${counted(repeats, 'time')}.`;
  return { amount, notes: repeats > 0 ? [guess('summed-amounts', text)] : [] };
}
