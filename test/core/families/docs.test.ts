import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { describe, expect, it } from 'vitest';
import { MAX_SPELLED_PAIRS } from '../../../core/families/family.ts';
import { MAX_ITEM_BYTES, MAX_ITEM_LENGTH, MAX_NESTING } from '../../../core/formats/json/stream.ts';
import { readInstance } from '../../../core/formats/read.ts';
import { parseSolveOptions } from '../../../core/options.ts';
import { solveInstance } from '../../../core/solve.ts';
import { verifyResult } from '../../../core/verify/verify.ts';
import { claimOf, FAMILIES, optimumOf } from './cases.ts';

const pathOf = (file) => fileURLToPath(new URL(`../../../${file}`, import.meta.url));
const page = readFileSync(pathOf('docs/families.md'), 'utf8');
const found = (pattern) => [...page.matchAll(pattern)].map(([, ...groups]) => groups);

async function solved(instance) {
  const outcome = await solveInstance(instance, parseSolveOptions({ threads: 1 }));
  const result = claimOf(instance, outcome);
  expect(verifyResult(instance, result).problems).toEqual([]);
  return result;
}

describe('the page on families', () => {
  const answered = found(/```json\n([^`]*)```\n\nThe lightest cover is (.*), of weight ([\d.]+)\.\n/g);

  it('answers every one of its examples', () => {
    expect(answered).toHaveLength(found(/```json/g).length);
  });

  it.each(answered)('is right about example %#', async (json, ids, weight) => {
    const { cover, summary } = await solved(await readInstance(Buffer.from(json)));
    expect(cover.map((id) => `\`${id}\``).join(', ')).toBe(ids);
    expect(summary.weight).toBe(Number(weight));
  });

  it.each(found(/^\| `(\{.*)` \| `(.*)` \|$/gm))('quotes the error for %s', async (json, error) => {
    await expect(readInstance(Buffer.from(json))).rejects.toThrow(error);
  });

  it.each([MAX_NESTING, MAX_ITEM_BYTES, MAX_ITEM_LENGTH, MAX_SPELLED_PAIRS])('states the limit %d', (limit) => {
    expect(page).toContain(`| ${limit.toLocaleString('en-US')} |`);
  });
});

it.each([
  ...FAMILIES.map((family) => [`${family}.json`]),
  ['sensors.json'],
  ['sites.csv'],
  ['sites.csv', 'sites-next-year.csv'],
  ['coverage.info', 'durations.csv'],
])('solves examples/%s to its optimum', async (file, weights = undefined) => {
  const instance = await readInstance(pathOf(`examples/${file}`), {
    weights: weights && pathOf(`examples/${weights}`),
  });
  const { summary } = await solved(instance);
  expect(summary.weight).toBeCloseTo(optimumOf(instance), 9);
});
