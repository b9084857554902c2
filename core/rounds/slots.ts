// Gives a slot to each set that holds one of a partition's elements.
import { lowerBound } from '../base/arrays.ts';
import { lowestBit, newBits, setBit } from '../base/bits.ts';
import type { RoundsState } from './state.ts';

type Slots = Pick<RoundsState, 'slotSet' | 'pairSlot'>;

function countBits(word: number): number {
  const twos = word - ((word >>> 1) & 0x55555555);
  const fours = (twos & 0x33333333) + ((twos >>> 2) & 0x33333333);
  return Math.imul((fours + (fours >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/** Marks the sets in a bitmap. A set's slot is then the number of marks before its own. */
function slotsByBitmap(pairSet: Int32Array, setCount: number): Slots {
  const marks = newBits(setCount);
  for (let pair = 0; pair < pairSet.length; pair++) setBit(marks, pairSet[pair]);
  const marksBefore = new Int32Array(marks.length + 1);
  for (let word = 0; word < marks.length; word++) marksBefore[word + 1] = marksBefore[word] + countBits(marks[word]);
  const slotSet = new Int32Array(marksBefore[marks.length]);
  for (let word = 0, slot = 0; word < marks.length; word++) {
    for (let bits = marks[word]; bits !== 0; bits &= bits - 1) slotSet[slot++] = 32 * word + lowestBit(bits);
  }
  const pairSlot = new Int32Array(pairSet.length);
  for (let pair = 0; pair < pairSet.length; pair++) {
    const set = pairSet[pair];
    pairSlot[pair] = marksBefore[set >> 5] + countBits(marks[set >> 5] & ~(-1 << set));
  }
  return { slotSet, pairSlot };
}

function slotsBySorting(pairSet: Int32Array): Slots {
  const sorted = pairSet.slice().sort();
  let count = 0;
  for (let i = 0; i < sorted.length; i++)
    if (count === 0 || sorted[i] !== sorted[count - 1]) sorted[count++] = sorted[i];
  const slotSet = sorted.slice(0, count);
  return { slotSet, pairSlot: pairSet.map((set) => lowerBound(slotSet, set)) };
}

/** The bitmap is many times faster, and is used wherever it takes no more memory than the pairs do. */
export function assignSlots(pairSet: Int32Array, setCount: number): Slots {
  return setCount / 16 <= pairSet.length ? slotsByBitmap(pairSet, setCount) : slotsBySorting(pairSet);
}
