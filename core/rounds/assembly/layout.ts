// The rounds' inner loops are AssemblyScript, which `npm run build:kernels` compiles to WebAssembly with SIMD. They
// take addresses in bytes, and allocate nothing. Each operation is one that IEEE 754 rounds exactly, and each sum over
// a set is of whole numbers that stop at a ceiling, so neither the engine nor the order of the terms changes a bit.

/** A set's weight, in the units of its offers and its belief. */
export const OFFER_UNITS: i32 = 1 << 22;
/** A set's weight, in the units of its load y(S). */
export const LOAD_UNITS: i32 = 1 << 27;
/** Where a sum stops. */
export const SUM_CEILING: i32 = 1 << 30;

// A set's news is one word. Its upper half is the belief h, which so has a step of 1/1024 and a range of ±32 weights.
// Its lower half is the fraction x, or while prices are scaled the fullness y(S) / w(S). In a schedule's last round only
// the belief's sign matters, and all the other bits are the load.
export const BELIEF_SHIFT: i32 = 4;
export const LOWER_HALF: i32 = 0xffff;
/** By how much a load is shifted to fit the lower half. */
export const LOAD_SHIFT: i32 = 14;

// A slot's record, in bytes. Its words lie together, so that a pair costs one miss of the cache.
/** The set's news, and then its scaled weight, a float. */
export const NEWS: usize = 0;
export const WEIGHT: usize = 4;
/** The sums of the partition's offers and prices. */
export const SUMS: usize = 8;
export const RECORD: usize = 16;

/** Adds the first two lanes of `terms`, each from 0 to the ceiling, to the two sums at `address`. */
export function addToSums(address: usize, terms: v128, ceiling: v128): void {
  v128.store64_lane(address, i32x4.min_u(i32x4.add(v128.load64_zero(address), terms), ceiling), 0);
}
