import { describe, expect, test } from 'vitest';
import { finish } from '../../../../core/base/work.ts';
import { PenaltySearch } from '../../../../core/heuristics/local/penalty-search.ts';
import { CoverSearch } from '../../../../core/heuristics/presolved-search.ts';
import { recombine } from '../../../../core/heuristics/recombine.ts';
import { weightOf } from '../../../../core/presolve/whole-weights.ts';
import { bruteForceOptimum } from '../../../support/systems.ts';
import {
  allCovers,
  drawing,
  everySet,
  hittingSystem,
  isCover,
  randomCover,
  sampleGraph,
  sampleSystem,
} from '../../presolve/samples.ts';

const SEARCHES = [
  ['CoverSearch', (system, start = everySet(system)) => new CoverSearch(system, start, 1, 0)],
  ['PenaltySearch', (system, start = everySet(system)) => new PenaltySearch(system, start, 7)],
];

/** Runs a search, checks what it reports, and returns its cover's weight. */
function weightAfter(search, system, work) {
  search.run(work);
  const cover = search.bestCover();
  const weight = weightOf(system.weight, cover);
  expect(isCover(system, cover)).toBe(true);
  expect(Math.abs(search.bestWeight - weight)).toBeLessThanOrEqual(1e-9 * weight);
  return weight;
}

const reweighted = (system, change) => ({ ...system, weight: system.weight.map(change) });

describe.each(SEARCHES)('%s', (_, searchOf) => {
  test('finds the optimum of small systems', () => {
    for (let seed = 0; seed < 60; seed++) {
      const system = seed % 2 ? sampleGraph(seed, 18, 70) : sampleSystem(seed, 16, 40);
      expect(weightAfter(searchOf(system), system, 3e5), `seed ${seed}`).toBe(bruteForceOptimum(system));
    }
  });

  test('copes with weights from 1e-12 to 1e21', () => {
    for (let seed = 0; seed < 40; seed++) {
      const draw = drawing(seed);
      const shape = seed % 2 ? sampleGraph(seed, 14, 30) : sampleSystem(seed, 14, 20);
      const system = reweighted(shape, () => (1 + draw(9)) * [1e-12, 1e-12, 0.1, 1e21][draw(4)]);
      expect(weightAfter(searchOf(system), system, 3e5) / bruteForceOptimum(system), `seed ${seed}`).toBeCloseTo(1, 9);
    }
  });

  test.each([1e-9, 1e9])('is not harmed by scaling the weights by %d', (factor) => {
    const system = sampleSystem(2, 100, 400);
    const scaled = reweighted(system, (weight) => weight * factor);
    expect(weightAfter(searchOf(scaled), scaled, 3e6) / factor).toBeCloseTo(weightAfter(searchOf(system), system, 3e6));
  });

  test('does the same however its work is sliced, and never gets heavier', () => {
    for (const system of [sampleGraph(2, 300, 1500), sampleSystem(3, 300, 900)]) {
      const whole = searchOf(system);
      const sliced = searchOf(system);
      const weights = [1e5, 1, 77_777, 822_222, 2e6].map((work) => weightAfter(sliced, system, work));
      whole.run(3e6);
      expect(sliced.spent).toBe(whole.spent);
      expect(sliced.bestCover()).toEqual(whole.bestCover());
      expect(weights).toEqual(weights.toSorted((a, b) => b - a));
    }
  });

  test('finishes where nothing needs covering, or covering is free', () => {
    for (const system of [hittingSystem([], [1, 2]), hittingSystem([], []), hittingSystem([[0, 1]], [0, 5])]) {
      const search = searchOf(system);
      expect(weightAfter(search, system, 1e6)).toBe(0);
      expect(search.finished).toBe(true);
    }
  });
});

test('CoverSearch finds the cover planted in a graph of cliques, and knows that none is lighter', () => {
  const draw = drawing(5);
  const [cliques, size] = [16, 33];
  const vertices = [...new Array(cliques * size).keys()];
  const within = vertices.flatMap((one) => vertices.slice(one - (one % size), one).map((other) => [one, other]));
  const across = Array.from({ length: 25_000 }, () => [draw(vertices.length), draw(vertices.length)]);
  const edges = [...within, ...across.filter(([one, other]) => one !== other && (one % size) + (other % size) > 0)];
  const system = hittingSystem(edges, new Array(vertices.length).fill(1));
  const search = new CoverSearch(system, everySet(system), 1, 1);
  expect(weightAfter(search, system, 1e8)).toBe(cliques * (size - 1));
  expect(search.finished).toBe(true);
});

test('fusing gives a cover as light as either, and in a graph the lightest between them', () => {
  for (let seed = 0; seed < 90; seed++) {
    const system = seed % 2 ? sampleGraph(seed, 9, 11) : sampleSystem(seed, 20, 25);
    const draw = drawing(seed);
    const [left, right] = [randomCover(system, draw), randomCover(system, draw)];
    const fused = finish(recombine(system, left, right));
    const isBetween = (cover) => cover.every((state, set) => state === left[set] || state === right[set]);
    const rivals = seed % 2 ? allCovers(system).filter(isBetween) : [left, right];
    expect(isCover(system, fused)).toBe(true);
    expect(weightOf(system.weight, fused)).toBeLessThanOrEqual(
      Math.min(...rivals.map((cover) => weightOf(system.weight, cover))),
    );
  }
});
