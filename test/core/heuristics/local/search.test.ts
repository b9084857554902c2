import { describe, expect, test } from 'vitest';
import { Statistics } from '../../../../core/base/statistics.ts';
import { finish } from '../../../../core/base/work.ts';
import { presolvedSearch } from '../../../../core/heuristics/presolved-search.ts';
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
import { contextOf, runFor } from '../../search/support.ts';

/** Runs the search, checks what it reports, and returns its cover's weight. */
function search(system, work, worker = 0) {
  const context = contextOf(system, everySet(system), worker);
  const hasEnded = runFor(presolvedSearch(context), work);
  const { chosen, weight } = context.incumbent;
  expect(isCover(system, chosen)).toBe(true);
  expect(Math.abs(weightOf(system.weight, chosen) - weight)).toBeLessThanOrEqual(1e-9 * weight);
  return { weight, hasEnded };
}

const reweighted = (system, change) => ({ ...system, weight: system.weight.map(change) });

describe('the search of the presolved system', () => {
  test('finds the optimum of small systems', () => {
    for (let seed = 0; seed < 60; seed++) {
      const system = seed % 2 ? sampleGraph(seed, 18, 70) : sampleSystem(seed, 16, 40);
      expect(search(system, 3e5).weight, `seed ${seed}`).toBe(bruteForceOptimum(system));
    }
  });

  test('copes with weights from 1e-12 to 1e21', () => {
    for (let seed = 0; seed < 40; seed++) {
      const draw = drawing(seed);
      const shape = seed % 2 ? sampleGraph(seed, 14, 30) : sampleSystem(seed, 14, 20);
      const system = reweighted(shape, () => (1 + draw(9)) * [1e-12, 1e-12, 0.1, 1e21][draw(4)]);
      expect(search(system, 3e5).weight / bruteForceOptimum(system), `seed ${seed}`).toBeCloseTo(1, 9);
    }
  });

  test.each([1e-9, 1e9])('is not harmed by scaling the weights by %d', (factor) => {
    const system = sampleSystem(2, 100, 400);
    const scaled = reweighted(system, (weight) => weight * factor);
    expect(search(scaled, 3e6).weight / factor).toBeCloseTo(search(system, 3e6).weight);
  });

  test('hands over its last cover whenever it is ended, so more work never gives a heavier one', () => {
    for (const system of [sampleGraph(2, 300, 1500), sampleSystem(3, 300, 900)]) {
      const weights = [1, 4e5, 1e6, 2e6].map((work) => search(system, work).weight);
      expect(weights).toEqual(weights.toSorted((a, b) => b - a));
      expect(weights[2]).toBeLessThan(weights[0]);
    }
  });

  test('finishes where nothing needs covering, or covering is free', () => {
    for (const system of [hittingSystem([], [1, 2]), hittingSystem([], []), hittingSystem([[0, 1]], [0, 5])]) {
      expect(search(system, 1e6)).toEqual({ weight: 0, hasEnded: true });
    }
  });
});

test('the search finds the cover planted in a graph of cliques, and knows that none is lighter', () => {
  const draw = drawing(5);
  const [cliques, size] = [16, 33];
  const vertices = [...new Array(cliques * size).keys()];
  const within = vertices.flatMap((one) => vertices.slice(one - (one % size), one).map((other) => [one, other]));
  const across = Array.from({ length: 25_000 }, () => [draw(vertices.length), draw(vertices.length)]);
  const edges = [...within, ...across.filter(([one, other]) => one !== other && (one % size) + (other % size) > 0)];
  const system = hittingSystem(edges, new Array(vertices.length).fill(1));
  expect(search(system, 1e8, 1)).toEqual({ weight: cliques * (size - 1), hasEnded: true });
});

test('on a sparse random system, the rounds find a lighter cover than local search does with the same work', () => {
  const draw = drawing(3);
  const system = hittingSystem(
    Array.from({ length: 3000 }, () => Array.from({ length: 12 }, () => draw(3000))),
    new Array(3000).fill(1),
  );
  const weightWithout = (without) => {
    const context = { ...contextOf(system, everySet(system)), statistics: new Statistics(without) };
    runFor(presolvedSearch(context), 2e7);
    return context.incumbent.weight;
  };
  expect(weightWithout([])).toBeLessThan(weightWithout(['rounds']));
});

test('recombining gives a cover as light as either, and in a graph the lightest between them', () => {
  for (let seed = 0; seed < 90; seed++) {
    const system = seed % 2 ? sampleGraph(seed, 9, 11) : sampleSystem(seed, 20, 25);
    const draw = drawing(seed);
    const [left, right] = [randomCover(system, draw), randomCover(system, draw)];
    const joined = finish(recombine(system, left, right));
    const isBetween = (cover) => cover.every((state, set) => state === left[set] || state === right[set]);
    const rivals = seed % 2 ? allCovers(system).filter(isBetween) : [left, right];
    expect(isCover(system, joined)).toBe(true);
    expect(weightOf(system.weight, joined)).toBeLessThanOrEqual(
      Math.min(...rivals.map((cover) => weightOf(system.weight, cover))),
    );
  }
});
