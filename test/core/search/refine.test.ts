import { describe, expect, it } from 'vitest';
import { PLAIN_FRAME } from '../../../core/model/frame.ts';
import { keepBest } from '../../../core/search/combine.ts';
import { refine } from '../../../core/search/refine.ts';
import { SEARCH_WORKERS, workBudget } from '../../../core/search/settings.ts';
import { runWorker } from '../../../core/search/worker-pool.ts';
import { bruteForceOptimum, systemFromLists } from '../../support/systems.ts';
import { KNOWN_TAU, randomSystem } from '../paper/support.ts';
import { expectMinimalCover, qualityOfSolution, refineOn, routeSystem, SETTINGS, startOf } from './support.ts';

const smallSystems = (count) => [
  ...Object.keys(KNOWN_TAU).flatMap((kind) =>
    Array.from({ length: count }, (_, seed) => randomSystem(kind, seed, { elements: 12, sets: 10 })),
  ),
  ...Array.from({ length: count }, (_, seed) => routeSystem(seed, 7, 40)),
];
const triangle = systemFromLists(
  [
    [0, 1],
    [1, 2],
    [0, 2],
  ],
  [2.5, 2.25, 3],
);

describe('refine', () => {
  it('is never heavier, never proves less, leaves no removable set and solves small systems', async () => {
    for (const system of smallSystems(8)) {
      const start = startOf(system);
      const refined = await refineOn(1, system, start);
      const [before, after] = [start, refined].map((solution) => qualityOfSolution(system, solution));
      const optimum = bruteForceOptimum(system);
      expectMinimalCover(system, refined.chosen);
      expect(refined.dual.every((y) => y >= 0)).toBe(true);
      expect(after.weight).toBeLessThanOrEqual(before.weight);
      expect(after.weight).toBeLessThanOrEqual(optimum * (1 + 1e-12));
      expect(after.lowerBound).toBeGreaterThanOrEqual(before.lowerBound * (1 - 1e-12));
      expect(after.lowerBound).toBeLessThanOrEqual(optimum * (1 + 1e-12));
    }
  });

  it.each([1e-9, 1e9])('takes no harm from weights scaled by %d', async (factor) => {
    for (const system of [routeSystem(1, 16, 90), randomSystem('general', 2, { elements: 60, sets: 50 })]) {
      const unscaled = { ...system, weight: system.weight.map((weight) => weight + 0.25) };
      const scaled = { ...system, weight: unscaled.weight.map((weight) => weight * factor) };
      const plain = qualityOfSolution(unscaled, await refineOn(1, unscaled, startOf(unscaled)));
      const other = qualityOfSolution(scaled, await refineOn(1, scaled, startOf(scaled)));
      expect(other.weight / factor / plain.weight).toBeCloseTo(1, 9);
      expect(other.lowerBound / factor / plain.lowerBound).toBeCloseTo(1, 4);
    }
  });

  it.each([
    ['routes', routeSystem(3, 30, 170), 0],
    ['routes, with a gap', routeSystem(3, 30, 170), 0.15],
    ['a graph', randomSystem('vertex-cover', 1, { elements: 240, sets: 70 }), 0],
  ])('gives one answer on one thread, on two and worker by worker: %s', async (_, system, gap) => {
    const start = startOf(system);
    const settings = { seed: 7, gap };
    const workers = [];
    for (let worker = 0; worker < SEARCH_WORKERS; worker++)
      workers.push(await runWorker(system, start, settings, worker));
    const plain = ({ chosen, dual }) => [[...chosen], [...dual]];
    const joined = plain(keepBest(system, start, workers, settings));
    expect(joined).not.toEqual(plain(start));
    expect(plain(await refineOn(1, system, start, settings))).toEqual(joined);
    expect(plain(await refineOn(2, system, start, settings))).toEqual(joined);
  });

  it('reaches the relaxation of a tiny system that it cannot prove, with no worker', async () => {
    const pool = { size: 2, worker: () => expect.unreachable() };
    const refined = await refine(triangle, startOf(triangle), SETTINGS, { pool });
    const { weight, lowerBound } = qualityOfSolution(triangle, refined);
    expect(weight).toBe(4.75);
    expect(lowerBound).toBeCloseTo(3.875, 9);
  });

  it('counts what each method costs and gains, and leaves out those that it is told to', async () => {
    const system = randomSystem('vertex-cover', 1, { elements: 600, sets: 150 });
    const statsWithout = async (without) => {
      let stats = {};
      await refineOn(
        1,
        system,
        startOf(system),
        { ...SETTINGS, work: 3e6, without },
        {
          onStats: (all) => {
            stats = all;
          },
        },
      );
      return stats;
    };
    const stats = await statsWithout([]);
    const work = Object.values(stats).reduce((total, counts) => total + counts.work, 0);
    expect(work / 6e6).toBeCloseTo(1, 1);
    expect(stats.polish.gains + stats.structions.gains).toBeGreaterThan(0);
    expect(Object.keys(await statsWithout(['polish', 'twins']))).toEqual(
      Object.keys(stats).filter((name) => !/polish|twins/.test(name)),
    );
  });

  it('counts the required weight toward the gap', async () => {
    const start = startOf(triangle);
    const frame = { ...PLAIN_FRAME, requiredWeight: [1000] };
    expect(await refineOn(1, triangle, start, { seed: 1, gap: 0.01, frame })).toEqual(start);
  });
});

it('searches a huge system only where presolve or a small core promises much', () => {
  const sized = (setCount, elementCount, setSize) => ({
    setCount,
    elementCount,
    setStart: new Int32Array(setCount + 1).map((_, set) => set * setSize),
    setElements: { length: setCount * setSize },
  });
  const passes = (system) => [0, 1].map((worker) => workBudget(system, SETTINGS, worker) / system.setElements.length);
  expect(passes(sized(1e5, 5e6, 100))).toEqual([0, 0]);
  expect(passes(sized(2e6, 2e6, 2))).toEqual([60, 0]);
  expect(passes(sized(1e5, 5e3, 100))).toEqual([100, 100]);
});

describe('an hour before the deadline', async () => {
  const system = routeSystem(5, 300, 6000);
  const start = startOf(system);
  const settings = { ...SETTINGS, deadline: Date.now() + 3_600_000 };

  it('stops at the gap', async () => {
    const refined = await refineOn(2, system, start, { ...settings, gap: 0.1 });
    expect(qualityOfSolution(system, start).gap).toBeGreaterThan(0.1);
    expect(qualityOfSolution(system, refined).gap).toBeLessThanOrEqual(0.1);
  });

  it.each([1, 3])('on %d threads, returns on abort what it has reported', async (threads) => {
    const stop = new AbortController();
    const reports = [];
    const onProgress = (progress) => reports.push(progress) >= 5 && stop.abort();
    const refined = await refineOn(threads, system, start, settings, { signal: stop.signal, onProgress });
    const weights = reports.map(({ weight }) => weight);
    expectMinimalCover(system, refined.chosen);
    expect(weights).toEqual(weights.toSorted((a, b) => b - a));
    expect(qualityOfSolution(system, refined).weight).toBeLessThanOrEqual(weights.at(-1));
    expect(qualityOfSolution(system, refined).lowerBound).toBeGreaterThanOrEqual(reports.at(-1).lowerBound);
  });

  it('ends when a companion says so, and keeps the cover that it offers', async () => {
    const better = await refineOn(1, system, start, { ...SETTINGS, work: 2e7 });
    const companion = ({ incumbent }) => {
      incumbent.offer(better.chosen);
      return true;
    };
    const refined = await refineOn(1, system, start, settings, { companion });
    expect(qualityOfSolution(system, refined).weight).toBeLessThanOrEqual(qualityOfSolution(system, better).weight);
  });

  it('rejects with the error of a progress callback', async () => {
    const onProgress = () => expect.unreachable('from the callback');
    await expect(refineOn(1, system, start, settings, { onProgress })).rejects.toThrow('from the callback');
  });

  it('returns the start if the deadline has passed after all, or the signal has fired', async () => {
    expect(await refineOn(2, system, start, { ...settings, deadline: 0 })).toEqual(start);
    expect(await runWorker(system, start, settings, 1, AbortSignal.abort())).toEqual(start);
  });
});
