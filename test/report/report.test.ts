import { describe, expect, test } from 'vitest';
import { spellOut } from '../../core/families/shapes.ts';
import { KINDS } from '../../core/generate/options.ts';
import { LISTED_SETS, reportData } from '../../report/data.ts';
import { largest } from '../../report/largest.ts';
import { renderReport } from '../../report/render.ts';
import { chartData } from '../../report/series.ts';
import { formatPercent, headline } from '../../report/words.ts';
import { generated, solved } from './solved.ts';

const TWO_MB = 2_000_000;

test('the largest values come first, among those marked', () => {
  const values = Float64Array.of(3, 9, 0, 7, 8, 1);
  expect(largest(values, 3)).toEqual([1, 4, 3]);
  expect(largest(values, 9, Uint8Array.of(1, 0, 1, 1, 0, 0))).toEqual([3, 0, 2]);
});

test('"at most" is measured from the bound, and rounded up', () => {
  const summary = { status: 'feasible', coverSize: 1200, weight: 0.1 + 0.2, lowerBound: 0.2 };
  expect(headline(summary)).toBe('1,200 sets, weight 0.3, at most 50% above the optimum');
  expect([0, 1e-9, 0.00231, 0.012, 0.01201, 2].map(formatPercent)).toEqual([
    '0%',
    '0.001%',
    '0.24%',
    '1.2%',
    '1.3%',
    '200%',
  ]);
});

test('each chosen set is listed with what it alone covers', async () => {
  const sets = [
    { id: 'A', weight: 1, elements: ['x', 'y'] },
    { id: 'B', weight: 2, elements: ['y', 'z', 'w'] },
    { id: 'C', weight: 9, elements: ['x'] },
  ];
  const { instance, outcome } = await solved({ sets, required: ['B'] });
  expect(reportData(instance, outcome)).toMatchObject({
    chosenSets: [
      { id: 'B', weight: 2, required: true, size: 3, alone: { count: 2, ids: ['z', 'w'] } },
      { id: 'A', weight: 1, required: false, size: 2, alone: { count: 1, ids: ['x'] } },
    ],
    costlyElements: [{ id: 'x', frequency: 2, coveredBy: { count: 1, ids: ['A'] } }],
  });
});

test.each(['interval-cover', 'interval-hitting', 'tree-cover'])('%s has the tables of its pairs', async (kind) => {
  const { instance, outcome } = await solved(generated(kind, 200));
  const fromShape = reportData(instance, outcome);
  const fromPairs = reportData({ ...instance, shape: undefined, system: spellOut(instance) }, outcome);
  expect(fromShape.chosenSets).toEqual(fromPairs.chosenSets);
  expect(fromShape.costlyElements).toEqual(fromPairs.costlyElements);
});

test('thinning a long history loses neither its end nor any element', () => {
  const improvements = Array.from({ length: 9999 }, (_, i) => ({ seconds: i, weight: 20_000 - i, lowerBound: i }));
  const history = { improvements, rounds: improvements.map((_, i) => ({ layer: 1 + (i >> 3), covered: 2 })) };
  const { progress, rounds } = chartData(history);
  expect(progress.seconds.length).toBeLessThan(500);
  expect(progress.lowerBound.at(-1)).toBe(9998);
  expect(rounds.layers.flatMap(({ covered }) => covered).reduce((sum, count) => sum + count)).toBe(2 * 9999);
});

describe('the page', () => {
  test('needs only a summary', async () => {
    const { outcome } = await solved({ A: ['x'] });
    const page = renderReport({ summary: outcome.summary });
    expect(page).toContain('<h1>Choose 1 of 1 set</h1>');
    expect(page).toContain('Copyright (c) 2022 Leon Sorokin');
    expect(page).not.toContain('<table>');
  });

  test.each(KINDS)('shows %s at any size with no broken number', async (kind) => {
    for (const size of [1, 12, 400]) {
      const { instance, outcome } = await solved(generated(kind, size), { timeLimit: 0 });
      const data = reportData(instance, outcome);
      if (instance.shape) expect(data.picture.svg).toContain('<circle');
      expect(renderReport(data).match(/<main>.*<\/main>/s)[0]).not.toMatch(/NaN|undefined|Infinity/);
    }
  });

  test('stays under 2 MB with the longest and most awkward ids', async () => {
    const id = (n) => `${'\u0001'.repeat(5000)}${n}`;
    const sets = Array.from({ length: 2 * LISTED_SETS }, (_, set) => ({
      id: id(set),
      elements: Array.from({ length: 8 }, (_, i) => id(8 * set + i)),
    }));
    const { instance, outcome } = await solved({ sets });
    expect(Buffer.byteLength(renderReport(reportData(instance, outcome, id(0))))).toBeLessThan(TWO_MB);
  });
});
