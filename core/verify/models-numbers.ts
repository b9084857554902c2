// Exact arithmetic for checking the other models: every number is a whole count of one small unit.

const view = new DataView(new ArrayBuffer(8));
/** A float is its 53-bit significand times 2 to its exponent field less this. */
const BIAS = 1075;

function exponentOf(number: number): number {
  view.setFloat64(0, number);
  return Math.max(1, (view.getUint16(0) >> 4) & 0x7ff) - BIAS;
}

export const positive = (count: bigint): bigint => (count > 0n ? count : 0n);

/** The unit is the square of a power of two that divides all the given numbers, so that a product of two is whole. */
export class Units {
  /** The count that stands for 1. */
  readonly one: bigint;
  /** Each of the given numbers is a multiple of this count. */
  readonly grain: bigint;
  private readonly bits: number;

  /** The numbers are finite and not negative. */
  constructor(lists: readonly Iterable<number>[]) {
    let places = 0;
    for (const list of lists) {
      for (const number of list) if (!Number.isInteger(number)) places = Math.max(places, -exponentOf(number));
    }
    this.bits = 2 * places;
    this.grain = 1n << BigInt(places);
    this.one = this.grain * this.grain;
  }

  of(number: number): bigint {
    if (Number.isInteger(number)) return BigInt(number) * this.one;
    const exponent = exponentOf(number);
    const hiddenBit = view.getUint16(0) >> 4 === 0 ? 0n : 1n << 52n;
    return (BigInt.asUintN(52, view.getBigUint64(0)) + hiddenBit) << BigInt(exponent + this.bits);
  }

  /** Both are multiples of the grain. */
  times(one: bigint, other: bigint): bigint {
    return (one * other) >> BigInt(this.bits);
  }

  /** The nearest float, by way of the exact decimal. */
  readonly toFloat = (count: bigint): number => Number(`${count * 5n ** BigInt(this.bits)}e-${this.bits}`);
}

/** The multiples of `step` on either side of `count / divisor`, which is not negative. */
export const roundDown = (count: bigint, step: bigint, divisor = 1n): bigint => (count / (step * divisor)) * step;
export const roundUp = (count: bigint, step: bigint, divisor = 1n): bigint =>
  roundDown(count + step * divisor - 1n, step, divisor);
