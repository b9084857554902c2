/** Anything smaller is what rounding left of a zero. */
export const TINY = 1e-11;

/**
 * The inverse of a simplex basis, without its unit columns. It has a column for each tight row and an entry for each
 * basic variable: how fast that variable changes as the row is loosened. Few rows are tight in a covering problem, so
 * this is small, and a dense array beats a sparse factorization.
 */
export class Inverse {
  /** Entry (position, column) is at `column * stride + position`. */
  entries = new Float64Array(0);
  stride = 8;
  width = 0;
  height = 0;
  /** For each position, the sum of its entries' squares: the weights of dual steepest-edge pricing. */
  norms = new Float64Array(8);
  private nonzeros = new Int32Array(8);

  /** Makes room for more positions. */
  private restride(): void {
    const { entries, stride, height, width, norms } = this;
    this.stride = height + (height >> 2) + 8;
    this.entries = new Float64Array((width + 8) * this.stride);
    for (let column = 0; column < width; column++) {
      this.entries.set(entries.subarray(column * stride, column * stride + height), column * this.stride);
    }
    this.norms = new Float64Array(this.stride);
    this.norms.set(norms.subarray(0, height));
  }

  /** Adds a position for a variable that is the sum of `factors[i]` times the one at `positions[i]`. */
  addPosition(positions: readonly number[], factors: readonly number[]): void {
    if (this.height === this.stride) this.restride();
    const { entries, stride, height } = this;
    let norm = 0;
    for (let start = 0; start < this.width * stride; start += stride) {
      let entry = 0;
      for (let i = 0; i < positions.length; i++) entry += factors[i] * entries[start + positions[i]];
      entries[start + height] = entry;
      norm += entry * entry;
    }
    this.norms[this.height++] = norm;
  }

  /** The last position takes its place. */
  removePosition(position: number): void {
    const { entries, stride } = this;
    const last = --this.height;
    for (let start = 0; start < this.width * stride; start += stride) entries[start + position] = entries[start + last];
    this.norms[position] = this.norms[last];
  }

  /** The last column takes its place. */
  removeColumn(column: number): void {
    const { entries, stride, norms } = this;
    const last = --this.width * stride;
    for (let position = 0, at = column * stride; position < this.height; position++, at++) {
      norms[position] -= entries[at] * entries[at];
      entries[at] = entries[last + position];
    }
  }

  /** Adds the column of a row whose slack is at `position`, and is about to leave the basis. */
  addColumn(position: number): void {
    const start = this.width++ * this.stride;
    if (this.entries.length < start + this.stride) {
      const larger = new Float64Array(Math.ceil(1.5 * (start + this.stride)));
      larger.set(this.entries);
      this.entries = larger;
    }
    this.entries.fill(0, start, start + this.height);
    this.entries[start + position] = -1;
  }

  /** Adds a multiple of a column to `sum`. */
  addTo(sum: Float64Array, column: number, factor: number): void {
    const { entries, height } = this;
    for (let position = 0, at = column * this.stride; position < height; position++, at++) {
      sum[position] += factor * entries[at];
    }
  }

  /** Puts at `position` the variable that moves the basic ones along `direction`. Returns the work. */
  pivot(position: number, direction: Float64Array): number {
    if (this.nonzeros.length < this.height) this.nonzeros = new Int32Array(this.stride);
    const { entries, stride, norms, nonzeros } = this;
    let count = 0;
    for (let other = 0; other < this.height; other++) {
      if (other !== position && Math.abs(direction[other]) > TINY) nonzeros[count++] = other;
    }
    let norm = 0;
    let work = this.height + this.width;
    for (let start = 0, end = this.width * stride; start < end; start += stride) {
      if (Math.abs(entries[start + position]) <= TINY) continue;
      const factor = entries[start + position] / direction[position];
      for (let i = 0; i < count; i++) {
        const other = nonzeros[i];
        const before = entries[start + other];
        const after = before - factor * direction[other];
        entries[start + other] = after;
        norms[other] += (after - before) * (after + before);
      }
      entries[start + position] = -factor;
      norm += factor * factor;
      work += count;
    }
    norms[position] = norm;
    return work;
  }
}
