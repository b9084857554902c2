import { describe, expect, it } from 'vitest';
import { countToFloat, randomCase, SCALES, solved } from './support.ts';

const SEEDS = Number(process.env.MODEL_SEEDS ?? 12);
/** Decimals that are no floats, and their sums, differ from the floats by less than this. */
const ROUNDING = 1e-15;

async function expectOptimum(seed, model, scale) {
  const { document, optimum } = randomCase(seed, model, scale);
  if (optimum === undefined)
    return expect(solved(document), `seed ${seed}`).rejects.toMatchObject({ code: 'NO_COVER' });
  const { summary, verdict } = await solved(document, { seed });
  const best = countToFloat(optimum);
  const slack = scale.includes('whole') || scale === 'unit' ? 0 : ROUNDING * best;
  expect(verdict.problems, `seed ${seed}`).toEqual([]);
  expect(summary).toMatchObject({ version: 2, model });
  expect(summary).not.toHaveProperty('guarantee');
  // A proof keeps 48 bits of the objective, which is too few for numbers that need more.
  if (['unit', 'whole', 'tenths'].includes(scale)) expect(summary.proven.status, `seed ${seed}`).toBe('optimal');
  const found = model === 'budget' ? summary.covered.value : summary.weight;
  expect(Math.abs(found - best), `seed ${seed}: ${found} for ${best}`).toBeLessThanOrEqual(slack);
  if (model === 'budget') expect(summary.covered.upperBound).toBeGreaterThanOrEqual(best - slack);
  else expect(summary.proven.lowerBound).toBeLessThanOrEqual(best + slack);
}

describe.each(['demand', 'partial', 'budget'])('%s', (model) => {
  const scales = Object.keys(SCALES).filter((scale) => scale !== 'far apart');

  it.each(scales)('has the optimum and a true bound, with %s numbers', async (scale) => {
    for (let seed = 1; seed <= SEEDS; seed++) await expectOptimum(seed, model, scale);
  });

  it('verifies where numbers lie too far apart for floats to show the small ones', async () => {
    for (let seed = 1; seed <= 2 * SEEDS; seed++) {
      const answer = await solved(randomCase(seed, model, 'far apart').document).catch((error) => error);
      if (answer instanceof Error) expect(answer, `seed ${seed}`).toMatchObject({ code: 'NO_COVER' });
      else expect(answer.verdict.problems, `seed ${seed}`).toEqual([]);
    }
  });
});
