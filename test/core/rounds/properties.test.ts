import { describe, expect, it } from 'vitest';
import { finish, SLICE } from '../../../core/base/work.ts';
import { solveByRounds } from '../../../core/rounds/work.ts';
import { bruteForceOptimum, coverCounts, elementsOf, setsOf, systemFromLists } from '../../support/systems.ts';
import { KNOWN_TAU, randomSystem } from '../paper/support.ts';
import { play, sparseSystem } from './support.ts';

const KINDS = Object.keys(KNOWN_TAU);
const sum = (values) => values.reduce((total, value) => total + value, 0);
const loadOf = (system, dual, set) => sum(elementsOf(system, set).map((element) => dual[element]));

function expectSound(system, { chosen, dual, tally, plan }) {
  expect(coverCounts(system, chosen).every((count) => count > 0)).toBe(true);
  expect(dual.every((y) => y >= 0 && Number.isFinite(y))).toBe(true);
  expect(system.weight.every((weight, set) => loadOf(system, dual, set) <= weight)).toBe(true);
  expect(sum(plan.totals.weight)).toBe(tally.weight);
  expect(Math.abs(sum(plan.totals.bound) - tally.bound)).toBeLessThanOrEqual(1e-15 * tally.bound);
  expect(plan.totals.coverSize).toBe(tally.coverSize);
}

describe('the rounds', () => {
  it.each(KINDS)('give the same bits on any number of shards, and in memory: %s', async (kind) => {
    for (let seed = 0; seed < 4; seed++) {
      const system = randomSystem(kind, seed, { elements: 70, sets: 45 });
      const alone = await play(system, { rounds: 12, seed });
      expectSound(system, alone);
      const split = await play(system, { rounds: 12, seed, shards: [2, 3, 7, 50][seed], strict: seed < 3 });
      expect([split.chosen, split.dual]).toEqual([alone.chosen, alone.dual]);
      expect([...finish(solveByRounds(system, { rounds: 12, seed })).dual]).toEqual(alone.dual);
    }
  });

  it('come close to the optimum from both sides, with no set to spare', async () => {
    const totals = { weight: 0, optimum: 0, bound: 0 };
    for (let seed = 0; seed < 42; seed++) {
      const system = randomSystem(KINDS[seed % KINDS.length], seed, { elements: 24, sets: 16, weights: seed % 3 });
      const result = await play(system, { rounds: 60 });
      const optimum = bruteForceOptimum(system);
      expectSound(system, result);
      expect(result.tally.bound).toBeLessThanOrEqual(optimum);
      const counts = coverCounts(system, result.chosen);
      const isNeeded = (set) => elementsOf(system, set).some((element) => counts[element] === 1);
      expect(result.chosen.every((isChosen, set) => !isChosen || isNeeded(set))).toBe(true);
      totals.weight += result.tally.weight / optimum;
      totals.bound += result.tally.bound / optimum;
      totals.optimum++;
    }
    expect(totals.weight / totals.optimum).toBeLessThan(1.01);
    expect(totals.bound / totals.optimum).toBeGreaterThan(0.96);
  });

  it.each([
    ['from 1e-12 to 1e21', (random) => 10 ** Math.floor(34 * random() - 12)],
    ['from 1e-300 to 1e150', (random) => 10 ** Math.floor(451 * random() - 300)],
    ['of which half are 0', (random) => (random() < 0.5 ? 0 : random())],
    ['near 1e150', (random) => 1e150 * random()],
    ['near 1e-200', (random) => 1e-200 * random()],
  ])('are sound and close with weights %s, empty sets and elements of one set', async (_, weigh) => {
    for (let seed = 0; seed < 4; seed++) {
      const frequency = (random) => 1 + Math.floor(3 * random());
      const system = sparseSystem(seed, { elements: 150, sets: 120, frequency, weigh });
      const [alone, split] = [await play(system, { rounds: 60 }), await play(system, { rounds: 60, shards: 5 })];
      expectSound(system, alone);
      expect([split.chosen, split.dual]).toEqual([alone.chosen, alone.dual]);
      expect(alone.tally.bound).toBeGreaterThan(0.9 * alone.tally.weight);
    }
  });

  it('are sound with the smallest weights that there are', async () => {
    const weigh = (random) => Number.MIN_VALUE * Math.floor(9 * random());
    const system = sparseSystem(1, { elements: 60, sets: 40, frequency: 2, weigh });
    expectSound(system, await play(system, { rounds: 20, shards: 2 }));
  });

  it('load a set of very many elements fully, and no further', async () => {
    const elements = Array.from({ length: 20_000 }, (_, element) => element);
    const system = systemFromLists([elements, ...elements.map((element) => [element])]);
    const { tally } = await play(system, { rounds: 20, shards: 3 });
    expect(tally.weight).toBe(1);
    expect(tally.bound).toBeGreaterThan(0.999);
    expect(tally.bound).toBeLessThanOrEqual(1);
  });

  it('keep a cover and a bound that they cannot beat', async () => {
    const system = sparseSystem(3, { elements: 900, sets: 200, frequency: 3 });
    const good = await play(system, { rounds: 200 });
    const again = await play(system, { rounds: 3, shards: 3, from: good });
    expect([again.chosen, again.dual]).toEqual([good.chosen, good.dual]);
    const half = await play(system, { rounds: 3, shards: 3, from: { chosen: good.chosen } });
    expect(half.chosen).toEqual(good.chosen);
    expect(half.tally.bound).toBeGreaterThan(0);
  });

  it('compare covers exactly, where the rounded weights tie', async () => {
    const system = systemFromLists([[0], [1], [1], [2, 3], [3, 4], [2, 4]], [1e21, 1, 3, 1e21, 1e21, 1e21]);
    const { chosen } = await play(system, { rounds: 20, from: { chosen: [1, 0, 1, 1, 1, 0] } });
    expect(chosen.slice(0, 3)).toEqual([1, 1, 0]);
  });

  it('hold no array longer than a few times a partition’s own share', async () => {
    const system = sparseSystem(1, { elements: 400, sets: 4000, frequency: 2 });
    const { states, chosen } = await play(system, { rounds: 5, shards: 40 });
    const own = states.flatMap(({ setElements, elementSets, ...arrays }) => Object.values(arrays));
    expect(Math.max(...own.map(({ length }) => length))).toBeLessThanOrEqual(101);
    expect(chosen).toEqual((await play(system, { rounds: 5 })).chosen);
  });

  it('pause often in memory, and follow the seed', () => {
    const system = sparseSystem(2, { elements: 40_000, sets: 3000, frequency: 4 });
    const both = finish(solveByRounds(system, { rounds: 6, seed: 5 }));
    expect(finish(solveByRounds(system, { rounds: 6, seed: 5 }))).toEqual(both);
    expect(finish(solveByRounds(system, { rounds: 6, seed: 6 })).chosen).not.toEqual(both.chosen);
    const pauses = [...solveByRounds(system, { rounds: 6, seed: 5 })];
    expect(pauses.filter((work) => work >= SLICE && work < 2 * SLICE).length).toBeGreaterThanOrEqual(3 * 6);
    expect(sum(pauses)).toBeGreaterThan(6 * system.setElements.length);
  });

  it('mark a core of the cover and each element’s sets of least reduced cost', async () => {
    const system = sparseSystem(4, { elements: 40, sets: 1500, frequency: 120 });
    const { core, chosen, dual, plan } = await play(system, { rounds: 40, corePerElement: 3, shards: 4, strict: true });
    expect(core).toEqual((await play(system, { rounds: 40, corePerElement: 3 })).core);
    expect(chosen.every((isChosen, set) => core[set] >= isChosen)).toBe(true);
    const marked = [...core.keys()].filter((set) => core[set]);
    expect(plan.core).toEqual({ sets: marked.length, pairs: sum(marked.map((set) => elementsOf(system, set).length)) });
    expect(marked.length).toBeLessThanOrEqual(4 * 40);
    for (let element = 0; element < 40; element++) {
      const costs = (sets) => sets.map((set) => system.weight[set] - loadOf(system, dual, set)).sort((a, b) => a - b);
      const sets = setsOf(system, element);
      expect(costs(sets.filter((set) => core[set]))[2]).toBeCloseTo(costs(sets)[2], 4);
    }
  });
});
