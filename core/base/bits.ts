/** A set of small integers, a bit each. */
export const newBits = (count: number): Int32Array => new Int32Array((count + 31) >>> 5);

export const hasBit = (bits: Int32Array, index: number): boolean => (bits[index >> 5] & (1 << index)) !== 0;

export function setBit(bits: Int32Array, index: number): void {
  bits[index >> 5] |= 1 << index;
}

/** The position of a word's lowest bit. */
export const lowestBit = (word: number): number => 31 - Math.clz32(word & -word);

/** Whether at most one bit of a word is set. */
export const isSingle = (word: number): boolean => (word & (word - 1)) === 0;
