import { describe, expect, it } from 'vitest';
import { randomTowns, solved } from './support.ts';

/** Each place has two sets of its own that are as good as each other. */
const twins = (count) =>
  Array.from({ length: 2 * count }, (_, id) => ({ id: `s${id}`, elements: [id >> 1, `x${id >> 1}`] }));
const earlierOf = ({ cover, certificate, summary }) => ({ cover, certificate, multiplier: summary.multiplier });

describe('a start', () => {
  it.each([{}, { cover: '100%' }, { cover: '75%' }, { budget: 3 }])('stays at equal weight, with %o', async (goal) => {
    const count = goal.budget || goal.cover === '75%' ? 3 : 4;
    for (const cover of [
      ['s1', 's2', 's5', 's6'],
      ['s0', 's3', 's4', 's7'],
    ]) {
      const start = { cover: cover.slice(-count) };
      expect((await solved({ sets: twins(4), ...goal }, {}, start)).cover).toEqual(start.cover);
    }
  });

  it('stays in a family', async () => {
    const intervals = ['a', 'b'].map((id) => ({ id, start: 0, end: 1 }));
    for (const id of ['a', 'b']) {
      const { cover, verdict } = await solved(
        { problem: 'interval-cover', points: [0], intervals },
        {},
        { cover: [id] },
      );
      expect({ cover, problems: verdict.problems }).toEqual({ cover: [id], problems: [] });
    }
  });

  it('changes only where the data has, and says what it dropped', async () => {
    const sets = [...twins(5), { id: 'both', elements: [0, 'x0', 1, 'x1'] }, { id: 'added', elements: ['fresh'] }];
    const start = { cover: ['s1', 's2', 's5', 's6', 's9', 'gone'] };
    const { cover, summary, verdict } = await solved({ sets, forbidden: ['s9'] }, {}, start);
    expect(cover).toEqual(['s5', 's6', 's8', 'both', 'added']);
    expect(summary.notes).toEqual([expect.stringMatching(/no such set: gone/), expect.stringMatching(/forbidden: s9/)]);
    expect(verdict.problems).toEqual([]);
  });

  const { sets, values } = randomTowns(2, 120, 0.2);
  it.each([{}, { demand: 2 }, { values, cover: '90%' }, { values, budget: 8 }])(
    'is never worse: model %#',
    async (goal) => {
      const first = await solved({ sets, ...goal }, { gap: 0.02 });
      const again = await solved({ sets, ...goal }, { timeLimit: 0, seed: 2 }, earlierOf(first));
      expect(again.cover).toEqual(first.cover);
      expect(again.summary.gap).toBeLessThanOrEqual(first.summary.gap);
      expect(again.verdict.problems).toEqual([]);
    },
  );

  it('is trimmed to a lower budget', async () => {
    const start = { cover: sets.map(({ id }) => id) };
    const { summary, verdict } = await solved({ sets, values, budget: 4 }, { timeLimit: 0 }, start);
    expect({ weight: summary.weight, problems: verdict.problems }).toEqual({ weight: 4, problems: [] });
  });

  it('is refused without the refinement', async () => {
    await expect(solved({ sets }, { refine: false }, { cover: [] })).rejects.toThrow(/--start needs the stages/);
  });
});
