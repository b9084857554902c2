/** Zeroed arrays in shared memory, which worker threads receive without a copy. */
export const sharedInts = (length: number): Int32Array => new Int32Array(new SharedArrayBuffer(4 * length));
export const sharedFloats = (length: number): Float64Array => new Float64Array(new SharedArrayBuffer(8 * length));
export const sharedBytes = (length: number): Uint8Array => new Uint8Array(new SharedArrayBuffer(length));

/** For arrays that stay on one thread. The collector does not count shared memory, so it would let many pile up. */
export const localInts = (length: number): Int32Array => new Int32Array(length);

/** The values at the given positions. */
export function gather(values: Float64Array | Uint8Array, positions: ArrayLike<number>): Float64Array {
  const picked = new Float64Array(positions.length);
  for (let i = 0; i < picked.length; i++) picked[i] = values[positions[i]];
  return picked;
}

/** The positions that hold `mark`, ascending. */
export function positionsOf(flags: Uint8Array, mark = 1): Int32Array {
  const positions = new Int32Array(flags.length);
  let count = 0;
  for (let i = 0; i < flags.length; i++) if (flags[i] === mark) positions[count++] = i;
  return positions.slice(0, count);
}

const NO_INTS = sharedInts(0);

/** A growing list of 32-bit integers. A hot loop may `reserve`, then write to `data` and set `length` itself. */
export class IntList {
  data: Int32Array;
  length = 0;

  constructor(capacity = 16) {
    this.data = capacity === 0 ? NO_INTS : sharedInts(capacity);
  }

  /** Makes room for `extra` more values. */
  reserve(extra: number): void {
    if (this.length + extra <= this.data.length) return;
    const larger = sharedInts(Math.max(this.length + extra, 2 * this.data.length, 64));
    larger.set(this.view());
    this.data = larger;
  }

  push(value: number): void {
    if (this.length === this.data.length) this.reserve(1);
    this.data[this.length++] = value;
  }

  /** The values so far, not copied. */
  view(): Int32Array {
    return this.data.subarray(0, this.length);
  }
}

/** The first position in the ascending `values[from..to)` that holds `value` or more; `to` if there is none. */
export function lowerBound(values: Int32Array | Float64Array, value: number, from = 0, to = values.length): number {
  let low = from;
  let high = to;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (values[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The k-th least of the first `count` values, for k from 1, by Hoare's selection. It reorders them. */
export function kthLeast(values: Int32Array | Float64Array, count: number, k: number): number {
  for (let low = 0, high = count - 1; low < high; ) {
    const pivot = values[k - 1];
    let up = low;
    let down = high;
    while (up <= down) {
      while (values[up] < pivot) up++;
      while (values[down] > pivot) down--;
      if (up > down) break;
      const held = values[up];
      values[up++] = values[down];
      values[down--] = held;
    }
    if (down < k - 1) low = up;
    if (k - 1 < up) high = down;
  }
  return values[k - 1];
}

/** The same memory as bytes. Nothing is copied. */
export const bytesOf = (view: ArrayBufferView): Buffer => Buffer.from(view.buffer, view.byteOffset, view.byteLength);
