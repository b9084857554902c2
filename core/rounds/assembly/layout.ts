// The rounds' inner loops are AssemblyScript, which `npm run build:kernels` compiles to WebAssembly with SIMD. They
// take addresses in bytes, and allocate nothing. Each operation is one that IEEE 754 rounds exactly, and each sum over
// a set is of whole numbers that stop at a ceiling, so neither the engine nor the order of the terms changes a bit.

/** A set's weight, in the units of its offers and its belief. */
export const OFFER_UNITS: i32 = 1 << 22;
/** A set's weight, in the units of its load y(S). */
export const LOAD_UNITS: i32 = 1 << 27;
/** Where a sum stops. */
export const SUM_CEILING: i32 = 1 << 30;

// A slot's record, in bytes. Its words lie together, so that a pair costs one miss of the cache.
/** What the set sent: its belief h, a whole number, and its fraction x or its fullness, a float. */
export const NEWS: usize = 0;
/** The set's scaled weight, a float. */
export const WEIGHT: usize = 8;
/** The sums of the partition's offers and prices. */
export const SUMS: usize = 12;
export const RECORD: usize = 20;

/** Adds the first two lanes of `terms`, each from 0 to the ceiling, to the two sums at `address`. */
export function addToSums(address: usize, terms: v128, ceiling: v128): void {
  v128.store64_lane(address, i32x4.min_u(i32x4.add(v128.load64_zero(address), terms), ceiling), 0);
}
