import { afterAll, expect, it } from 'vitest';
import { COMBINATIONS, smallCase } from '../../../bench/rules/small.ts';
import { runTrial } from '../../../bench/rules/trial.ts';
import { ThreadPool } from '../../../core/engine/threads.ts';

const SEEDS = Number(process.env.RULE_SEEDS ?? 3);

const pool = new ThreadPool(1);
afterAll(() => pool.close());

/** Some pairs of rules are seldom kept by chance, so it goes on until one case has an answer. */
async function expectOptima(features) {
  let answered = 0;
  for (let seed = 1; seed <= SEEDS || (answered === 0 && seed < 200); seed++) {
    const { hasAnswer, faults } = await runTrial(smallCase(features, seed), pool);
    expect(faults, `seed ${seed}`).toEqual([]);
    answered += Number(hasAnswer);
  }
  expect(answered).toBeGreaterThan(0);
}

it.each(COMBINATIONS.map((features) => features.join(' ')))('%s: the optimum, with true bounds', (features) =>
  expectOptima(features.split(' ')),
);

it.each([
  'capacity distance budget',
  'capacity distance share',
  'capacity alternatives budget',
  'amounts distance share',
  'repeat groups apart capacity distance alternatives',
  'radius capacity alternatives',
  'radius target share',
])('%s: the same for more rules at once', (features) => expectOptima(features.split(' ')));
