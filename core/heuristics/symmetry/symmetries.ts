import type { Random } from '../../base/random.ts';
import { scramble } from '../../base/random.ts';
import { forEach, type Work } from '../../base/work.ts';
import type { SetSystem } from '../../model/set-system.ts';
import { SYMMETRY } from '../../tuning.ts';

/** A hash for each set of all that is known to tell it from the others. */
interface Colouring {
  readonly colour: Int32Array;
  readonly distinct: number;
  /** Equal for two colourings that a symmetry maps to each other. */
  readonly signature: number;
}

function colouringOf(colour: Int32Array): Colouring {
  return { colour, distinct: new Set(colour).size, signature: colour.reduce((sum, value) => (sum + value) | 0, 0) };
}

/** Mixes into each set's colour those of the sets that it meets, until that tells no more of them apart. */
function* refineColours(system: SetSystem, start: Int32Array): Work<Colouring> {
  const { elementCount, elementStart, elementSets } = system;
  let colouring = colouringOf(start);
  for (let round = 0, before = 0; round < SYMMETRY.mostRounds && colouring.distinct > before; round++) {
    const { colour } = colouring;
    const mixed = colour.slice();
    yield* forEach(elementCount, (element) => {
      const from = elementStart[element];
      const to = elementStart[element + 1];
      let sum = 0;
      for (let i = from; i < to; i++) sum = (sum + colour[elementSets[i]]) | 0;
      sum = scramble(1, sum);
      for (let i = from; i < to; i++) mixed[elementSets[i]] += sum;
      return to - from;
    });
    before = colouring.distinct;
    colouring = colouringOf(mixed.map((value) => scramble(2, value)));
    yield 8 * colour.length;
  }
  return colouring;
}

function singleOut(system: SetSystem, { colour }: Colouring, set: number): Work<Colouring> {
  return refineColours(system, colour.with(set, scramble(3, colour[set])));
}

function setsColoured({ colour }: Colouring, value: number): number[] {
  return [...colour.keys()].filter((set) => colour[set] === value);
}

/**
 * Finds symmetries: it singles out sets until every set has a colour of its own, then does so again with other sets
 * of the same colours, and pairs the two results off. Hashes can collide, so what it finds is only very likely one.
 */
export class Symmetries {
  /** The colourings of the first descent, and the colour that was singled out in each but the last. */
  private readonly levels: Colouring[] = [];
  private readonly singledOut: number[] = [];

  constructor(
    private readonly system: SetSystem,
    private readonly random: Random,
  ) {}

  /** Makes the first descent. False if there is no point in calling `find`. */
  *prepare(): Work<boolean> {
    const { system, levels } = this;
    const byWeight = Int32Array.from(system.weight, (weight) => scramble(0, weight | 0));
    let colouring = yield* refineColours(system, byWeight);
    if (colouring.distinct > SYMMETRY.mostColours * system.setCount) return false;
    levels.push(colouring);
    while (colouring.distinct < system.setCount && levels.length <= SYMMETRY.mostLevels) {
      const repeated = colouring.colour.toSorted().filter((value, i, all) => value === all[i + 1]);
      const value = this.random.pick(repeated);
      colouring = yield* singleOut(system, colouring, colouring.colour.indexOf(value));
      this.singledOut.push(value);
      levels.push(colouring);
    }
    return colouring.distinct === system.setCount;
  }

  /** One attempt. It gives the image of each set. */
  *find(): Work<Int32Array | undefined> {
    const { levels, random } = this;
    // Parting from the first descent late is cheaper and fails less; parting early moves more.
    const from = Math.min(random.below(levels.length - 1), random.below(levels.length - 1));
    let colouring: Colouring | undefined = levels[from];
    for (let level = from; colouring && level < levels.length - 1; level++) {
      colouring = yield* this.descend(colouring, level);
    }
    if (!colouring) return undefined;
    const setWith = new Map(Array.from(colouring.colour, (value, set) => [value, set]));
    const image = levels[levels.length - 1].colour.map((value) => setWith.get(value) ?? -1);
    return image.includes(-1) || image.every((other, set) => other === set) ? undefined : image;
  }

  private *descend(colouring: Colouring, level: number): Work<Colouring | undefined> {
    const candidates = setsColoured(colouring, this.singledOut[level]);
    for (let tries = 0; tries < SYMMETRY.triesPerLevel && candidates.length > 0; tries++) {
      const [set] = candidates.splice(this.random.below(candidates.length), 1);
      const next = yield* singleOut(this.system, colouring, set);
      if (next.signature === this.levels[level + 1].signature) return next;
    }
    return undefined;
  }
}
