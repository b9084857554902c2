// Brute force in exact arithmetic, for weights that floats cannot add.
import { randomStream } from '../../../core/base/random.ts';
import { instanceFromObject } from '../../../core/formats/json/read.ts';
import { range } from '../families/cases.ts';

/** A float times 2^200, exactly, for any weight in these tests. */
export const exactly = (value) => BigInt(Math.round(value * 2 ** 200));

export const MIXES = {
  whole: (below) => (below(5) === 0 ? [1e12, 1e14, 1e15, 4e15][below(4)] + below(3) : 1 + below(50)),
  tenths: (below) => (below(6) === 0 ? [1e9, 1e12, 1e14][below(3)] : (1 + below(500)) / 10),
  wide: (below) => (1 + below(4)) * Number(`1e${[-12, -12, -6, 0, 0, 1, 9, 14, 15][below(9)]}`),
};

/** A small system with required and forbidden sets, and all its covers, lightest first. It may have none. */
export function mixedCase(seed, mix, { withTriangle = false } = {}) {
  const random = randomStream(seed, mix);
  const below = (limit) => Math.floor(random() * limit);
  const setCount = 3 + below(7);
  const rows = range(2 + below(12), () => range(below(8) === 0 ? 1 : 2 + below(2), () => below(setCount)));
  // A triangle of equal weights keeps a certificate from closing the gap.
  if (withTriangle) rows.splice(2, rows.length, [0, 1], [1, 2], [0, 2]);
  const shared = MIXES[mix](below);
  const sets = range(setCount, (set) => ({
    weight: withTriangle && set < 3 ? shared : MIXES[mix](below),
    elements: range(rows.length).filter((element) => rows[element].includes(set)),
  }));
  const roles = range(setCount, () => below(12));
  const withRole = (role) => range(setCount, (set) => set + 1).filter((id) => roles[id - 1] === role);
  const instance = instanceFromObject({ sets, required: withRole(0), forbidden: withRole(1) });
  const covers = range(2 ** setCount, (mask) => Uint8Array.from(sets, (_, set) => (mask >> set) & 1))
    .filter((chosen) => roles.every((role, set) => role > 1 || chosen[set] === 1 - role))
    .filter((chosen) => rows.every((row) => row.some((set) => chosen[set])))
    .map((chosen) => ({ chosen, weight: exactWeight(instance, chosen) }))
    .sort((a, b) => Number(a.weight - b.weight));
  return { instance, covers };
}

export const exactWeight = ({ weight }, chosen) =>
  weight.reduce((sum, own, set) => (chosen[set] ? sum + exactly(own) : sum), 0n);

/** The most by which a cover that is called optimal may be too heavy: nothing, or a few roundings of its free sets. */
export function roundingOf({ weight, required = [] }, chosen) {
  const free = weight.reduce((sum, own, set) => (chosen[set] && !required.includes(set) ? sum + own : sum), 0);
  return weight.every(Number.isInteger) && Number.isSafeInteger(free) ? 0n : exactly(4 * Number.EPSILON * free);
}
