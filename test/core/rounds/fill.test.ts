import { describe, expect, it } from 'vitest';
import { bruteForceOptimum, coverCounts, elementsOf, roundedTally, systemFromLists } from '../../support/systems.ts';
import { KNOWN_TAU, randomSystem } from '../paper/support.ts';
import { play, sparseSystem } from './support.ts';

/** The greedy's cover from an empty start, before any prune. */
async function greedy(system, shards = 1) {
  const { plan, candidate } = await play(system, { shards, greedyAlone: true });
  expect(coverCounts(system, candidate).includes(0)).toBe(false);
  const { weight } = roundedTally(system, { chosen: candidate, dual: new Float64Array(system.elementCount) });
  return { weight, candidate, rounds: plan.biddings };
}

function sequentialGreedy(system) {
  const lists = Array.from(system.weight, (_, set) => elementsOf(system, set));
  const covered = new Set();
  let weight = 0;
  while (covered.size < system.elementCount) {
    const costs = lists.map((list, set) => system.weight[set] / list.filter((element) => !covered.has(element)).length);
    const best = costs.indexOf(Math.min(...costs));
    weight += system.weight[best];
    for (const element of lists[best]) covered.add(element);
  }
  return weight;
}

const range = (count, from = 0) => Array.from({ length: count }, (_, i) => from + i);
const harmonic = (n) => range(n, 1).reduce((sum, k) => sum + 1 / k, 0);
/** The buckets' width, divided by the share of the votes that a set needs. */
const SLACK = 9 / 7;

describe('the parallel greedy, from an empty start', () => {
  it('keeps its ratio to the optimum, on any number of shards', async () => {
    const kinds = Object.keys(KNOWN_TAU);
    for (let seed = 0; seed < 28; seed++) {
      const system = randomSystem(kinds[seed % kinds.length], seed, { elements: 24, sets: 16 });
      const largest = Math.max(...range(16).map((set) => elementsOf(system, set).length));
      const { weight, candidate } = await greedy(system);
      expect(weight).toBeLessThanOrEqual(SLACK * harmonic(largest) * bruteForceOptimum(system));
      expect((await greedy(system, 2 + (seed % 5))).candidate).toEqual(candidate);
    }
  });

  it('keeps it on the greedy’s worst case, in rounds that grow with the logarithm of the size', async () => {
    for (const n of [100, 10_000]) {
      const weights = [1.3, ...range(n, 1).map((k) => 1 / k)];
      const { weight, rounds } = await greedy(systemFromLists([range(n), ...range(n).map((e) => [e])], weights), 3);
      expect(weight).toBeLessThanOrEqual(SLACK * harmonic(n) * 1.3);
      expect(rounds).toBeLessThan(10 * Math.log2(n));
    }
  });

  it('takes few of many equal sets that overlap, where taking all at once would take hundreds', async () => {
    const { weight, rounds } = await greedy(
      systemFromLists(range(300).map((set) => range(300).filter((e) => e !== set))),
      4,
    );
    expect(weight).toBe(2);
    expect(rounds).toBeLessThan(8);
  });

  it('is within 5% of the sequential greedy on random systems', async () => {
    for (const frequency of [2, 5, 20]) {
      const system = sparseSystem(frequency, { elements: 800, sets: 300, frequency });
      expect((await greedy(system, 2)).weight).toBeLessThan(1.05 * sequentialGreedy(system));
    }
  });

  it('takes few more rounds on a hundred times the size, and on a path of rising weights', async () => {
    const roundsFor = async (elements) =>
      (await greedy(sparseSystem(1, { elements, sets: elements / 5, frequency: 3 }))).rounds;
    expect(await roundsFor(50_000)).toBeLessThan(2.5 * (await roundsFor(500)));
    const path = systemFromLists(
      range(20_000).map((set) => [set, set + 1]),
      range(20_000, 20_000),
    );
    expect((await greedy(path)).rounds).toBeLessThan(25);
  });
});
