import alea from 'seedrandom/lib/alea.js';

/** A stream of numbers in [0, 1) that depends only on the seed and the purpose. */
export function randomStream(seed: number, purpose: string): () => number {
  return alea(`${seed}/${purpose}`);
}

/** A 32-bit key from the same stream, for {@link scramble} or a hot loop's own generator. */
export function randomKey(seed: number, purpose: string): number {
  return (randomStream(seed, purpose)() * 2 ** 32) | 0;
}

/** A keyed permutation of the 32-bit integers: distinct values never tie. */
export function scramble(key: number, value: number): number {
  let bits = Math.imul(value ^ key, 0x9e3779b1);
  bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return bits ^ (bits >>> 16);
}

/** A xorshift generator, cheap enough for an inner loop. */
export class Random {
  private readonly state: Int32Array;

  constructor(key: number) {
    this.state = Int32Array.of(key || 1);
  }

  /** 32 random bits. */
  bits(): number {
    let bits = this.state[0];
    bits ^= bits << 13;
    bits ^= bits >>> 17;
    bits ^= bits << 5;
    this.state[0] = bits;
    return bits;
  }

  below(limit: number): number {
    return ((this.bits() >>> 1) * 2 ** -31 * limit) | 0;
  }

  pick<Value>(choices: ArrayLike<Value>): Value {
    return choices[this.below(choices.length)];
  }
}
