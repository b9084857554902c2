import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { Random } from '../../../core/base/random.ts';
import { finish } from '../../../core/base/work.ts';
import { budgetsBetween, traceCurve } from '../../../core/curve.ts';
import { ThreadPool } from '../../../core/engine/threads.ts';
import { instanceFromObject } from '../../../core/formats/json/read.ts';
import { DemandState } from '../../../core/model/demand-state.ts';
import { parseSolveOptions } from '../../../core/options.ts';
import { hasShared, sharedPath } from '../../support/shared.ts';
import { coverCounts, elementsOf } from '../../support/systems.ts';
import { randomTowns, solved } from './support.ts';

it("the demand state's scores are what a recount gives", () => {
  const { system } = instanceFromObject(randomTowns(3, 30, 0.3));
  const random = new Random(7);
  const demand = new Int32Array(30).map(() => 1 + random.below(4));
  const state = new DemandState(system, demand);
  finish(
    state.reset(
      new Uint8Array(30).map(() => random.below(2)),
      () => 1 + random.below(5),
    ),
  );
  for (let step = 0; step < 200; step++) {
    const set = random.below(30);
    state[state.chosen[set] ? 'remove' : 'add'](set);
    if (state.uncoveredCount > 0) state.raise(state.uncovered[0]);
    const counts = coverCounts(system, state.chosen);
    const atStake = (other) => elementsOf(system, other).filter((e) => counts[e] - state.chosen[other] < demand[e]);
    expect(state.score).toEqual(
      state.score.map((_, other) => atStake(other).reduce((sum, e) => sum + state.penalty[e], 0)),
    );
    expect(state.uncoveredCount).toBe(counts.filter((count, e) => count < demand[e]).length);
  }
});

const { sets, values } = randomTowns(4, 300, 0.13);
const GOALS = [{ demand: 2 }, { values, cover: '90%' }, { values, budget: 14 }];

it.each(GOALS)('model %# beats the greedy method, the same on any threads', async (goal) => {
  const greedy = await solved({ sets, ...goal }, { timeLimit: 0 });
  const one = await solved({ sets, ...goal }, { gap: 0.03 });
  const two = await solved({ sets, ...goal }, { gap: 0.03, threads: 2, shards: 3 });
  const merit = ({ summary }) => (goal.budget ? summary.covered.value : -summary.weight);
  expect(merit(one)).toBeGreaterThan(merit(greedy));
  expect(one.summary.proven.gap).toBeLessThanOrEqual(0.03);
  expect([...greedy.verdict.problems, ...one.verdict.problems]).toEqual([]);
  expect([two.cover, two.certificate]).toEqual([one.cover, one.certificate]);
});

it.each([{ demand: 3 }, { cover: '80%' }, { budget: 30 }])(
  '%o is bounded on a core where sets abound',
  async (goal) => {
    const random = new Random(5);
    const draw = () => ({ weight: 1 + random.below(50), elements: Array.from({ length: 4 }, () => random.below(60)) });
    const { summary, verdict } = await solved({ sets: Array.from({ length: 600 }, draw), ...goal }, { gap: 0.05 });
    expect(summary.proven.gap).toBeLessThanOrEqual(0.05);
    expect(verdict.problems).toEqual([]);
  },
);

it.each([
  [0, 5, 20, true, [1, 2, 3, 4, 5]],
  [0, 93, 5, true, [20, 40, 60, 80, 93]],
  [7, 12, 3, true, [8, 10, 12]],
  [0, 0.35, 4, false, [0.1, 0.2, 0.3, 0.35]],
  [0, 0, 4, false, [0]],
  [0, 9, 1, true, [9]],
])('the budgets from %d to %d are round', (least, most, count, areWhole, budgets) => {
  expect(budgetsBetween(least, most, count, areWhole)).toEqual(budgets);
});

it("a curve's points are the budgets' own answers, up to covering all", async () => {
  const towns = randomTowns(5, 14, 0.3);
  const { points, totalValue } = await traceCurve(instanceFromObject(towns), {
    points: 20,
    settings: parseSolveOptions({}),
    pool: new ThreadPool(1),
  });
  expect(points.length).toBeGreaterThan(2);
  for (const { budget, value, upperBound } of points) {
    expect(value).toBe((await solved({ ...towns, budget })).summary.covered.value);
    expect(upperBound).toBeGreaterThanOrEqual(value);
  }
  expect(points.findIndex(({ value }) => value === totalValue)).toBe(points.length - 1);
});

// The relaxation covers everything here, so its price for the budget is 0.
it.skipIf(!hasShared)('a budget that all but covers the Bronx comes near its published optimum', async () => {
  const map = JSON.parse(gunzipSync(readFileSync(sharedPath('data/models/Bronx.json.gz'))));
  const { summary } = await solved({ ...map, budget: 100 }, { gap: 0.002 });
  expect(summary.covered.value).toBeGreaterThan(0.998 * 1385099);
});
