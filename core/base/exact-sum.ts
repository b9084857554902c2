const bits = new Float64Array(1);
const words = new Int32Array(bits.buffer);
/** A bin's terms have at most 27 significant bits, so this many of them add up without rounding. */
const TERMS_PER_FLUSH = 2 ** 25;

/** Adds `value` to `parts`, non-overlapping floats of rising size whose sum is exact (Shewchuk's expansions). */
export function growExpansion(parts: number[], value: number): void {
  let carry = value;
  let kept = 0;
  for (const part of parts) {
    const sum = carry + part;
    const absorbed = sum - carry;
    const lost = carry - (sum - absorbed) + (part - absorbed);
    if (lost !== 0) parts[kept++] = lost;
    carry = sum;
  }
  parts.length = kept;
  if (carry !== 0) parts.push(carry);
}

/** The float nearest to an expansion's sum. */
export function roundExpansion(parts: readonly number[]): number {
  let sum = 0;
  for (let i = parts.length - 1; i >= 0; i--) {
    const next = sum + parts[i];
    const lost = parts[i] - (next - sum);
    sum = next;
    if (lost === 0) continue;
    // Exactly half-way between two floats, the parts still to come break the tie.
    const leansFurther = i > 0 && lost < 0 === parts[i - 1] < 0;
    return leansFurther && sum + 2 * lost - sum === 2 * lost ? sum + 2 * lost : sum;
  }
  return sum;
}

/** A sum of floats with no rounding until the end, so that neither their order nor a split into shards changes it. */
export class ExactSum {
  /** For each binary exponent, the sum of the terms' upper and of their lower halves. */
  private readonly bins = new Float64Array(2 * 2048);
  private readonly expansion: number[] = [];
  private pending = 0;
  /** The bins in use lie between these. Looking at all of them would be felt in a tiny solve. */
  private lowest = this.bins.length;
  private highest = 0;

  add(value: number): void {
    if (value === 0) return;
    bits[0] = value;
    const bin = (words[1] >>> 19) & 0xffe;
    if (bin < this.lowest) this.lowest = bin;
    if (bin > this.highest) this.highest = bin;
    words[0] &= -(1 << 26);
    const upper = bits[0];
    this.bins[bin] += upper;
    this.bins[bin + 1] += value - upper;
    if (++this.pending === TERMS_PER_FLUSH) this.parts();
  }

  /** A few floats with the same exact sum. */
  parts(): number[] {
    const { bins, expansion } = this;
    for (let i = this.lowest; i <= this.highest + 1; i++) if (bins[i] !== 0) growExpansion(expansion, bins[i]);
    bins.fill(0);
    this.pending = 0;
    return [...expansion];
  }

  value(): number {
    return roundExpansion(this.parts());
  }
}

/** A few floats with the same exact sum as all these. */
export function exactSumOf(terms: ArrayLike<number>): number[] {
  const sum = new ExactSum();
  for (let i = 0; i < terms.length; i++) sum.add(terms[i]);
  return sum.parts();
}
