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
}
