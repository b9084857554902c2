// Gives a slot to each set that holds one of a partition's elements.
import { lowerBound } from '../base/arrays.ts';
import { lowestBit, newBits, setBit } from '../base/bits.ts';
import { PADDING } from './groups.ts';

function countBits(word: number): number {
  const twos = word - ((word >>> 1) & 0x55555555);
  const fours = (twos & 0x33333333) + ((twos >>> 2) & 0x33333333);
  return Math.imul((fours + (fours >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/** Marks the sets in a bitmap. A set's slot is then the number of marks before its own. */
function slotsByBitmap(pairs: Int32Array, setCount: number): Int32Array {
  const marks = newBits(setCount);
  for (let pair = 0; pair < pairs.length; pair++) if (pairs[pair] !== PADDING) setBit(marks, pairs[pair]);
  const marksBefore = new Int32Array(marks.length + 1);
  for (let word = 0; word < marks.length; word++) marksBefore[word + 1] = marksBefore[word] + countBits(marks[word]);
  const slotSet = new Int32Array(marksBefore[marks.length]);
  for (let word = 0, slot = 0; word < marks.length; word++) {
    for (let bits = marks[word]; bits !== 0; bits &= bits - 1) slotSet[slot++] = 32 * word + lowestBit(bits);
  }
  for (let pair = 0; pair < pairs.length; pair++) {
    const set = pairs[pair];
    pairs[pair] = set === PADDING ? slotSet.length : marksBefore[set >> 5] + countBits(marks[set >> 5] & ~(-1 << set));
  }
  return slotSet;
}

function slotsBySorting(pairs: Int32Array): Int32Array {
  const sorted = pairs.slice().sort();
  let count = 0;
  for (let i = 0, previous = PADDING; i < sorted.length; i++) {
    if (sorted[i] === previous) continue;
    previous = sorted[i];
    sorted[count++] = previous;
  }
  const slotSet = sorted.slice(0, count);
  for (let pair = 0; pair < pairs.length; pair++) {
    pairs[pair] = pairs[pair] === PADDING ? count : lowerBound(slotSet, pairs[pair]);
  }
  return slotSet;
}

/**
 * Replaces each set in `pairs` by its slot, and padding by the slot after the last. Returns each slot's set. The bitmap
 * is many times faster than sorting, and is used wherever it takes no more memory than the pairs do.
 */
export function assignSlots(pairs: Int32Array, setCount: number): Int32Array {
  return setCount / 16 <= pairs.length ? slotsByBitmap(pairs, setCount) : slotsBySorting(pairs);
}
