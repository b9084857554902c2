import type { Random } from '../../base/random.ts';
import { scramble } from '../../base/random.ts';
import { normalizeRows, selectRows } from '../../base/rows.ts';
import { forEach, type Work } from '../../base/work.ts';
import type { SetSystem } from '../../model/set-system.ts';
import { assemble } from '../../model/subsystem.ts';
import { SYMMETRY } from '../../tuning.ts';
import type { HeuristicContext } from '../context.ts';
import { runWhileGaining } from '../local/iterated.ts';
import { RowWeightingSearch } from '../local/row-weighting.ts';
import { Symmetries } from './symmetries.ts';

const gcd = (one: number, other: number): number => (other === 0 ? one : gcd(other, one % other));

function cyclesOf(image: Int32Array): number[][] {
  const seen = new Uint8Array(image.length);
  const cycles: number[][] = [];
  for (let first = 0; first < image.length; first++) {
    const cycle: number[] = [];
    for (let set = first; seen[set] === 0; set = image[set]) {
      seen[set] = 1;
      cycle.push(set);
    }
    if (cycle.length > 0) cycles.push(cycle);
  }
  return cycles;
}

/** Each set's orbit, counted from 0, under a random power of a symmetry whose orbits are small. */
function orbitsOf(image: Int32Array, random: Random): Int32Array | undefined {
  const cycles = cyclesOf(image);
  const order = cycles.reduce((all, { length }) => Math.min(2 ** 40, (all / gcd(all, length)) * length), 1);
  const sizes = Array.from({ length: SYMMETRY.largestOrbit - 1 }, (_, i) => i + 2).filter((size) => order % size === 0);
  if (sizes.length === 0) return undefined;
  const power = order / random.pick(sizes);
  const orbit = new Int32Array(image.length);
  let count = 0;
  for (const cycle of cycles) {
    const orbits = gcd(cycle.length, power);
    for (const [i, set] of cycle.entries()) orbit[set] = count + (i % orbits);
    count += orbits;
  }
  return orbit;
}

/** The system whose sets are whole orbits. Of the elements that then look alike, by a hash, it keeps one. */
function* quotientOf(system: SetSystem, orbit: Int32Array): Work<SetSystem> {
  const { elementCount, elementStart, elementSets } = system;
  const weight = new Float64Array(orbit.reduce((most, value) => Math.max(most, value)) + 1);
  for (let set = 0; set < orbit.length; set++) weight[orbit[set]] += system.weight[set];
  const label = orbit.map((set) => set + 1);
  const source = { start: elementStart, items: elementSets };
  const hashes = new Set<number>();
  const distinct: number[] = [];
  yield* forEach(elementCount, (element) => {
    let hash = 0;
    for (let i = elementStart[element]; i < elementStart[element + 1]; i++)
      hash = (hash + scramble(-1, orbit[elementSets[i]])) | 0;
    if (hashes.add(hash).size > distinct.length) distinct.push(element);
    return 8 + elementStart[element + 1] - elementStart[element];
  });
  return yield* assemble(weight, normalizeRows(yield* selectRows(source, distinct, label)));
}

/**
 * Searches the covers that are made of whole orbits, and says whether it came near the incumbent. The result is
 * completed on the system itself, so no collision of hashes can harm it.
 */
function* searchOrbits(context: HeuristicContext, search: RowWeightingSearch, orbit: Int32Array): Work<boolean> {
  const { system, incumbent, random, offer } = context;
  const quotient = yield* quotientOf(system, orbit);
  const small = new RowWeightingSearch(quotient, random);
  yield* runWhileGaining(small, random, new Uint8Array(quotient.setCount), SYMMETRY.patience);
  if (small.best.weight > (1 + SYMMETRY.near) * incumbent.weight) return false;
  const cover = Uint8Array.from(orbit, (set) => small.best.chosen[set]);
  yield* runWhileGaining(search, random, cover, SYMMETRY.patience / 10);
  yield* offer(search.best.chosen.slice());
  return true;
}

/** The best covers of a symmetric system often share one of its symmetries, and there are far fewer such covers. */
export function* searchSymmetric(context: HeuristicContext): Work {
  const { system, random } = context;
  const symmetries = new Symmetries(system, random);
  const isSmall = system.setCount <= SYMMETRY.mostSets && system.setElements.length <= SYMMETRY.mostPairs;
  if (!isSmall || !(yield* symmetries.prepare())) return;
  const search = new RowWeightingSearch(system, random);
  const found: Int32Array[] = [];
  for (let attempt = 0, misses = 0; misses++ < SYMMETRY.mostMisses; attempt++) {
    const image =
      found.length < SYMMETRY.generators && attempt < SYMMETRY.attempts ? yield* symmetries.find() : undefined;
    if (image) found.push(image);
    if (found.length === 0) continue;
    // Multiplying one by another keeps the group that they generate, and wanders through it.
    const changed = random.below(found.length);
    const factor = found[(changed + 1 + random.below(found.length - 1)) % found.length];
    if (found.length > 1) found[changed] = found[changed].map((set) => factor[set]);
    const orbit = orbitsOf(found[changed], random);
    yield 10 * system.setCount;
    if (orbit && (yield* searchOrbits(context, search, orbit))) misses = 0;
  }
}
