/** A growing list of bytes, in the encodings of the proof file. */
export class Bytes {
  private data = new Uint8Array(256);
  length = 0;

  view(): Uint8Array {
    return this.data.subarray(0, this.length);
  }

  /** A whole number from 0 to 2^53 − 1: seven bits to a byte, the lowest first. */
  natural(value: number): void {
    this.reserve(8);
    let rest = value;
    while (rest >= 128) {
      const high = Math.floor(rest / 128);
      this.data[this.length++] = 128 + (rest - 128 * high);
      rest = high;
    }
    this.data[this.length++] = rest;
  }

  integer(value: number): void {
    this.natural(value < 0 ? 1 : 0);
    this.natural(Math.abs(value));
  }

  list(values: readonly number[]): void {
    this.natural(values.length);
    for (const value of values) this.natural(value);
  }

  /** A sparse vector, given in any order. Each index is written as how many it skips. */
  terms(indexes: readonly number[], numbers: readonly number[], kind: 'natural' | 'integer' = 'natural'): void {
    const order = indexes.map((_, i) => i).sort((a, b) => indexes[a] - indexes[b]);
    let next = 0;
    this.natural(order.length);
    for (const i of order) {
      this.natural(indexes[i] - next);
      this[kind](numbers[i]);
      next = indexes[i] + 1;
    }
  }

  append(bytes: Uint8Array): void {
    this.reserve(bytes.length);
    this.data.set(bytes, this.length);
    this.length += bytes.length;
  }

  private reserve(extra: number): void {
    if (this.length + extra <= this.data.length) return;
    const larger = new Uint8Array(2 * (this.length + extra));
    larger.set(this.view());
    this.data = larger;
  }
}
