import { describe, expect, it } from 'vitest';
import { randomStream } from '../../../core/base/random.ts';
import { GREEDY } from '../../../core/tuning.ts';
import { tuned } from '../../support/tuning.ts';
import { onPartitions } from '../run/support.ts';
import { countToFloat, randomCase, randomTowns, SCALES, solved } from './support.ts';

function weightedTowns(seed) {
  const next = randomStream(seed, 'weights');
  const { sets, values } = randomTowns(seed, 150, 0.2);
  return { sets: sets.map((set) => ({ ...set, weight: 1 + 9 * next() })), values };
}

const QUESTIONS = [{ budget: 12 }, { cover: '80%' }, { demand: 2 }];

describe.each(['demand', 'partial', 'budget'])('without a search, a small problem with a %s', (model) => {
  it.each(Object.keys(SCALES))('has a true bound and one answer on any split, with %s numbers', async (scale) => {
    for (let seed = 1; seed <= 6; seed++) {
      const { document, optimum } = randomCase(seed, model, scale);
      if (optimum === undefined || (scale === 'far apart' && model !== 'demand')) {
        const answer = await solved(document, { search: false }).catch((error) => error);
        if (answer instanceof Error) expect(answer).toMatchObject({ code: 'NO_COVER' });
        else expect(answer.verdict.problems, `seed ${seed}`).toEqual([]);
        continue;
      }
      const { summary, verdict, cover, certificate } = await solved(document, { search: false });
      expect(verdict.problems, `seed ${seed}`).toEqual([]);
      const best = countToFloat(optimum);
      if (model === 'budget') expect(summary.covered.upperBound).toBeGreaterThanOrEqual(best * (1 - 1e-15));
      else expect(summary.lowerBound).toBeLessThanOrEqual(best * (1 + 1e-15));
      expect(await solved(document, { search: false, shards: 1 + seed })).toMatchObject({
        summary,
        cover,
        certificate,
      });
    }
  });
});

describe.each(QUESTIONS)('%o on partitions', (question) => {
  const document = { ...weightedTowns(1), ...question };

  it('gives the same bits on any split, close to its bound', async () => {
    const whole = await onPartitions(document);
    expect(whole.summary.gap).toBeLessThan(0.1);
    for (const shards of [2, 7]) expect(await onPartitions(document, { shards })).toEqual(whole);
  });

  it('gives one answer on any split with the quick greedy of large systems too', async () => {
    tuned(GREEDY, { quickPairs: 0 });
    const whole = await onPartitions(document);
    expect(whole.summary.gap).toBeLessThan(0.1);
    expect(await onPartitions(document, { shards: 3 })).toEqual(whole);
  });

  it('gives the same bits on threads too', async () => {
    const { summary, cover, certificate } = await solved(document, { search: false });
    expect(await solved(document, { search: false, threads: 2 })).toMatchObject({ summary, cover, certificate });
  });

  it('has the greedy’s answer and a bound, however late it is', async () => {
    const { summary } = await onPartitions(document, { shards: 2, clock: () => ({ secondsLeft: -1 }) });
    const best = (await onPartitions(document)).summary;
    const [found, bound] = summary.budget
      ? [best.covered.value / summary.covered.value, summary.covered.upperBound < summary.covered.totalValue]
      : [summary.weight / best.weight, summary.lowerBound > 0];
    expect(found).toBeLessThan(1.15);
    expect(bound).toBe(true);
  });

  it('ends soon and with a feasible answer, whenever it is stopped', async () => {
    tuned(GREEDY, { stoppablePairs: 0 });
    for (let at = 0; at < 200; at += 7) {
      const { steps } = await onPartitions(document, { shards: 2, clock: (step) => ({ stop: step >= at }) });
      expect(steps - at).toBeLessThan(70);
    }
  });

  it('cuts a slow greedy short at the time limit, and still has a bound', async () => {
    const late = await onPartitions(document, { shards: 2, clock: () => ({ secondsLeft: -1 }) });
    const slow = await onPartitions(document, { shards: 2, clock: (step) => ({ secondsLeft: -step }) });
    expect(slow.steps).toBeLessThan(late.steps);
    expect(slow.summary.gap).toBeLessThan(1);
  });

  it('keeps a start that is better than its own answer, and the bound of that start', async () => {
    const { cover, certificate, summary } = await solved(document);
    const chosen = Uint8Array.from(document.sets, ({ id }) => cover.includes(id));
    const start = { chosen, dual: certificate, multiplier: summary.multiplier ?? 0 };
    const resumed = await onPartitions(document, { shards: 3, start, clock: () => ({ secondsLeft: -1 }) });
    expect(resumed.summary.gap).toBeLessThanOrEqual(summary.gap);
  });
});

it('drops many copies of a set at once under a demand', async () => {
  const sets = Array.from({ length: 500 }, () => ({ elements: [1, 2, 3] }));
  const start = { chosen: new Uint8Array(sets.length).fill(1), dual: new Float64Array(3), multiplier: 0 };
  const { summary, steps } = await onPartitions({ sets, demand: 3 }, { shards: 3, start });
  expect(summary.weight).toBe(3);
  expect(steps).toBeLessThan(sets.length);
});
