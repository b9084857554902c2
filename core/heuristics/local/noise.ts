import { Random } from '../../base/random.ts';

const SIZE = 1 << 14;
/** How many values in a row may be read from any starting place. */
export const NOISE_RUN = 1 << 10;
/** Lets a move that changes nothing fail now and then, so that a sweep does not swap a pair to and fro. */
const SHIFT = 0.3;

let table: Float64Array | undefined;

/** Shuffled quantiles of the exponential distribution. They are sums of reciprocals, the same on every engine. */
export function noiseTable(): Float64Array {
  if (table) return table;
  table = new Float64Array(SIZE + NOISE_RUN);
  const random = new Random(SIZE + 1);
  let quantile = -SHIFT;
  for (let i = 0; i < SIZE; i++) {
    quantile += 1 / (SIZE - i);
    const other = random.below(i + 1);
    table[i] = table[other];
    table[other] = quantile;
  }
  return table.copyWithin(SIZE, 0, NOISE_RUN);
}

export const randomNoisePlace = (random: Random): number => random.bits() & (SIZE - 1);
