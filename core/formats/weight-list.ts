import { sharedFloats } from '../base/arrays.ts';
import { MAX_WEIGHT } from '../model/set-system.ts';

export const EXPECTED_WEIGHT = `a weight: a number from 0 to ${MAX_WEIGHT}`;
export const DECIMAL = /^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i;

/** The weight that `text` spells, or NaN. */
export function weightFromText(text: string): number {
  const weight = DECIMAL.test(text) ? Number(text) : Number.NaN;
  return weight >= 0 && weight <= MAX_WEIGHT ? Math.abs(weight) : Number.NaN;
}

export const unitWeights = (count: number): Float64Array => sharedFloats(count).fill(1);

/** A growing list of weights, in shared memory. */
export class WeightList {
  data: Float64Array;
  length = 0;

  constructor(capacity = 16) {
    this.data = sharedFloats(capacity);
  }

  push(weight: number): void {
    if (this.length === this.data.length) {
      const larger = sharedFloats(2 * this.length + 16);
      larger.set(this.data);
      this.data = larger;
    }
    this.data[this.length++] = weight;
  }

  /** The weights so far, not copied. */
  view(): Float64Array {
    return this.data.subarray(0, this.length);
  }
}
