// The checker's one arithmetic. Each float is a whole number of some small power of two, and so is each sum of them.

const view = new DataView(new ArrayBuffer(8));
/** A float is its 53-bit significand times 2 to its exponent field less this. */
const BIAS = 1075;

function exponentOf(number: number): number {
  view.setFloat64(0, number);
  return Math.max(1, (view.getUint16(0) >> 4) & 0x7ff) - BIAS;
}

export const positive = (count: bigint): bigint => (count > 0n ? count : 0n);

/** `dividend / divisor`, rounded up. Neither is negative. */
export const divideUp = (dividend: bigint, divisor: bigint): bigint => (dividend + divisor - 1n) / divisor;

/** A *count* is a number in these units. A *product* is one of two counts, and so is in the square of the unit. */
export class Units {
  /** The count that stands for 1. */
  readonly one: bigint;
  private readonly places: number;

  /** The unit divides all these numbers, which are finite and not negative. */
  constructor(lists: readonly ArrayLike<number>[]) {
    let places = 0;
    for (const list of lists) {
      for (let i = 0; i < list.length; i++)
        if (!Number.isInteger(list[i])) places = Math.max(places, -exponentOf(list[i]));
    }
    this.places = places;
    this.one = 1n << BigInt(places);
  }

  count(number: number): bigint {
    if (Number.isInteger(number)) return BigInt(number) * this.one;
    const exponent = exponentOf(number);
    const upper = view.getUint32(0);
    const hiddenBit = upper >>> 20 === 0 ? 0 : 2 ** 52;
    return BigInt(hiddenBit + (upper & 0xfffff) * 2 ** 32 + view.getUint32(4)) << BigInt(exponent + this.places);
  }

  /** The float nearest to a count. */
  toFloat(count: bigint): number {
    return this.productToFloat(count * this.one);
  }

  /** The float nearest to a product, by way of its exact decimal. */
  productToFloat(product: bigint): number {
    return Number(`${product * 5n ** BigInt(2 * this.places)}e-${2 * this.places}`);
  }
}
