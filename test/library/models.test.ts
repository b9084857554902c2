import { expect, it } from 'vitest';
import { solve, verify } from '../../library/index.ts';

const SITES = { A: ['x', 'y'], B: ['y', 'z'], C: ['x', 'z'], D: ['w', 'x'], E: ['w'] };

it('solve takes a question among its options, and verify takes it from the result unless it is given one', async () => {
  const question = { budget: 1, values: { z: 10, y: 2 } };
  const result = await solve(SITES, question);
  expect(result).toMatchObject({ version: 2, cover: ['B'], covered: { elements: 2, value: 12, totalValue: 14 } });
  expect(await verify(SITES, result, question)).toMatchObject({ valid: true, covered: result.covered });
  expect(await verify(SITES, result)).toMatchObject({ valid: true, adoptedOptions: question });
  expect((await verify(SITES, result, { ...question, budget: 2 })).problems[0]).toMatch(/budget is 1, but .* is 2/);
});

it.each([{ budget: 1 }, { cover: '50%', values: new Map([['z', 10]]) }, { demand: 3, capDemands: true }])(
  'a result for %o verifies after it was stored as JSON',
  async (question) => {
    const result = await solve(SITES, question);
    const stored = JSON.parse(JSON.stringify({ ...result, certificate: [...result.certificate] }));
    expect((await verify(SITES, stored)).problems).toEqual([]);
  },
);

it('a result that records no question is held to its own budget', async () => {
  const { question: _, ...result } = await solve(SITES, { budget: 1 });
  expect(await verify(SITES, result)).toMatchObject({ valid: true, adoptedOptions: { budget: 1 } });
});

it('an input may hold the question, and an option replaces it', async () => {
  const input = { sets: Object.entries(SITES).map(([id, elements]) => ({ id, elements })), budget: 1 };
  const result = await solve(input);
  expect(result.covered.value).toBe(2);
  expect(
    (await verify(input, JSON.parse(JSON.stringify({ ...result, certificate: [...result.certificate] })))).valid,
  ).toBe(true);
  expect(await solve(input, { cover: '75%' })).toMatchObject({ model: 'partial', weight: 2 });
});

it('demands and a start cross to another thread', async () => {
  const ring = Object.fromEntries(Array.from({ length: 30 }, (_, id) => [id, [id, (id + 1) % 30, (id + 2) % 30]]));
  for (const skipped of [0, 1]) {
    const start = Object.keys(ring).filter((id) => id % 3 !== skipped);
    const result = await solve(ring, { demand: 2, start });
    expect(result).toMatchObject({ status: 'optimal', cover: start });
    expect((await solve(ring, { demand: 2, start: result })).cover).toEqual(start);
  }
});

it.each([
  [{ cover: 95 }, /expected a share from 0 to 1/],
  [{ budget: -1 }, /budget/],
  [{ demand: 1.5 }, /a whole number/],
  [{ budget: 1, values: { nowhere: 1 } }, /nowhere/],
  [{ budget: 1, demand: 2 }, /cannot be combined/],
  [{ demand: 2, capDemands: 'yes' }, /capDemands/],
  [{ start: 'A' }, /start: expected/],
  [{ start: [{}] }, /start: expected/],
])('%o is a bad option', async (options, message) => {
  await expect(solve(SITES, options)).rejects.toMatchObject({
    code: 'BAD_OPTION',
    message: expect.stringMatching(message),
  });
});
