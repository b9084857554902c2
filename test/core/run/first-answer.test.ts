import { describe, expect, it } from 'vitest';
import { randomStream } from '../../../core/base/random.ts';
import { HASTE } from '../../../core/tuning.ts';
import { tuned } from '../../support/tuning.ts';
import { randomTowns, solved } from '../models/support.ts';

/** The weight that the greedy method reaches, written as a textbook has it. */
function greedyWeight({ sets }) {
  const open = new Set(sets.flatMap(({ elements }) => elements));
  let total = 0;
  while (open.size > 0) {
    const prices = sets.map(({ weight, elements }) => weight / elements.filter((element) => open.has(element)).length);
    const best = sets[prices.indexOf(Math.min(...prices.filter((price) => !Number.isNaN(price))))];
    for (const element of best.elements) open.delete(element);
    total += best.weight;
  }
  return total;
}

function weightedTowns(seed, weightOf) {
  const next = randomStream(seed, 'weights');
  return { sets: randomTowns(seed, 300, 0.1).sets.map((set) => ({ ...set, weight: weightOf(next) })) };
}

const WEIGHTS = {
  'close together': (next) => 1 + next(),
  'far apart': (next) => (1 + next()) * 10 ** (100 * Math.floor(3 * next()) - 100),
  'often 0': (next) => (next() < 0.05 ? 0 : next()),
};

describe.each(Object.entries(WEIGHTS))('with no time at all and weights that are %s', (_, weightOf) => {
  it('the cover is no heavier than the greedy method’s', async () => {
    for (let seed = 1; seed <= 4; seed++) {
      const document = weightedTowns(seed, weightOf);
      const { summary, verdict } = await solved(document, { timeLimit: 0 });
      expect(verdict.problems).toEqual([]);
      expect(summary.weight).toBeLessThanOrEqual(greedyWeight(document) * (1 + 1e-12));
      expect(summary.rounds.forward).toBeGreaterThan(0);
    }
  });

  it.each([0, Number.NEGATIVE_INFINITY])(
    'a large instance has the paper’s guarantee without its rounds',
    async (sharing) => {
      tuned(HASTE, { fromPairs: 0, sharing });
      for (let seed = 1; seed <= 4; seed++) {
        const document = weightedTowns(seed, weightOf);
        const { summary, verdict } = await solved(document, { timeLimit: 0 });
        const frequency = Math.max(...document.sets.map(({ elements }) => elements.length));
        expect(verdict.problems).toEqual([]);
        expect(summary).toMatchObject({
          structure: { tau: frequency, layers: 1 },
          rounds: { forward: 0 },
          refinement: 'prune',
        });
        expect(summary.weight).toBeLessThanOrEqual(
          Math.min(greedyWeight(document) * (1 + 1e-12), frequency * summary.lowerBound),
        );
      }
    },
  );
});
