// For demands: the d-th and the next least cost among each lane's sets. A cost is a float that is not negative, and the
// costs of a row lie at every 32nd byte.

/** Up to this demand, keeping the least costs in order is quicker than bisection. */
const MOST_KEPT = 32;

const kept = memory.data(16 * (MOST_KEPT + 1), 16);
const found = memory.data(32, 16);

function byInsertion(costs: usize, bytes: usize, demand: v128, highest: i32): void {
  const end = kept + 16 * (highest + 1);
  for (let at = kept; at < end; at += 16) v128.store(at, f32x4.splat(f32.POSITIVE_INFINITY));
  for (let row: usize = 0; row < bytes; row += 32) {
    let cost = v128.load(costs + row);
    for (let at = kept; at < end; at += 16) {
      const held = v128.load(at);
      v128.store(at, f32x4.pmin(held, cost));
      cost = f32x4.pmax(held, cost);
    }
  }
  for (let rank = 1; rank <= highest; rank++) {
    const isOwn = i32x4.eq(demand, i32x4.splat(rank));
    v128.store(found, v128.bitselect(v128.load(kept + 16 * (rank - 1)), v128.load(found), isOwn));
    v128.store(found, v128.bitselect(v128.load(kept + 16 * rank), v128.load(found, 16), isOwn), 16);
  }
}

/** Such floats are ordered as their bits are, so the cost of a given rank can be built from its highest bit down. */
function byBisection(costs: usize, bytes: usize, rank: v128): v128 {
  let bits = i32x4.splat(0);
  for (let bit = 1 << 30; bit > 0; bit >>= 1) {
    const tried = v128.or(bits, i32x4.splat(bit));
    let below = i32x4.splat(0);
    for (let row: usize = 0; row < bytes; row += 32)
      below = i32x4.sub(below, i32x4.lt_s(v128.load(costs + row), tried));
    bits = v128.bitselect(tried, bits, i32x4.lt_s(below, rank));
  }
  // A lane with too few rows has set every bit.
  return i32x4.min_s(bits, f32x4.splat(f32.POSITIVE_INFINITY));
}

/** Returns the address of the two costs, which holds them until the next call. */
export function rankCosts(costs: usize, bytes: usize, demand: v128): usize {
  const halves = i32x4.max_s(demand, i32x4.shuffle(demand, demand, 2, 3, 0, 1));
  const highest = max(i32x4.extract_lane(halves, 0), i32x4.extract_lane(halves, 1));
  if (highest <= MOST_KEPT) byInsertion(costs, bytes, demand, highest);
  else {
    v128.store(found, byBisection(costs, bytes, demand));
    v128.store(found, byBisection(costs, bytes, i32x4.add(demand, i32x4.splat(1))), 16);
  }
  return found;
}
