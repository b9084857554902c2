import { randomStream } from '../../../core/base/random.ts';
import { systemFromElements } from '../../../core/model/set-system.ts';
import { coverCounts } from '../../support/systems.ts';

/** Whole numbers below a limit, from a seed. */
export function drawing(seed) {
  const random = randomStream(seed, 'samples');
  return (limit) => Math.floor(random() * limit);
}

/** A system from each element's list of sets. */
export function hittingSystem(lists, weights) {
  const start = new Int32Array(lists.length + 1);
  for (const [element, list] of lists.entries()) start[element + 1] = start[element] + list.length;
  return systemFromElements(Float64Array.from(weights), { start, items: Int32Array.from(lists.flat()) });
}

/** Unit weights, a few small ones with zeroes, or many distinct ones, by turns. */
export const sampleWeights = (draw, count, kind) =>
  Array.from({ length: count }, () => [1, draw(4), 1 + draw(50)][kind % 3]);

export function sampleGraph(seed, vertices, edges) {
  const draw = drawing(seed);
  const lists = Array.from({ length: edges }, () => {
    const one = draw(vertices);
    return [one, (one + 1 + draw(vertices - 1)) % vertices];
  });
  return hittingSystem(lists, sampleWeights(draw, vertices, seed));
}

export function sampleSystem(seed, sets, elements, widest = 4) {
  const draw = drawing(seed);
  const lists = Array.from({ length: elements }, () => Array.from({ length: 2 + draw(widest - 1) }, () => draw(sets)));
  return hittingSystem(lists, sampleWeights(draw, sets, seed));
}

export const everySet = (system) => new Uint8Array(system.setCount).fill(1);

export const isCover = (system, chosen) => coverCounts(system, chosen).every((count) => count > 0);

/** Every cover of a small system. */
export function allCovers(system) {
  const choices = Array.from({ length: 2 ** system.setCount }, (_, mask) =>
    everySet(system).map((_, set) => (mask >> set) & 1),
  );
  return choices.filter((chosen) => isCover(system, chosen));
}

/** A cover left by dropping sets in a random order, each if it can go. */
export function randomCover(system, draw) {
  const chosen = everySet(system);
  for (let tries = 0; tries < 2 * system.setCount; tries++) {
    const set = draw(system.setCount);
    chosen[set] = 0;
    if (!isCover(system, chosen)) chosen[set] = 1;
  }
  return chosen;
}
