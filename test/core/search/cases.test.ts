import { readdirSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { readInstance } from '../../../core/formats/read.ts';
import { nameOf } from '../../../core/model/names.ts';
import { listChosen } from '../../../core/model/prune.ts';
import { parseSolveOptions } from '../../../core/options.ts';
import { solveInstance } from '../../../core/solve.ts';
import { verifyResult } from '../../../core/verify/verify.ts';
import { hasShared, sharedPath } from '../../support/shared.ts';

const ANSWERS = {
  'greedy-trap.json': { cover: ['C'], weight: 5 },
  'removable.json': { cover: ['P', 'Q'] },
  'self-loop.dimacs': { cover: ['1'], weight: 5 },
  'triangle.gr': { weight: 2, status: 'optimal' },
  'no-edges.gr': { cover: [], weight: 0 },
  'fractions.csv': { cover: ['C'], weight: 0.7 },
  'matrix.csv': { cover: ['A', 'C'], weight: 3 },
  'weighted.graph': { cover: ['1', '3'], weight: 4 },
  'beyond-universe.json': { cover: ['viewer'] },
  'required.json': { cover: ['B', 'D'], weight: 5.5 },
  'weightless.json': { cover: ['B'], weight: 0, gap: 0 },
  'wide-weights.dimacs': { cover: ['1', '3'], weight: 0.05 },
  'coverage.info': { cover: ['checkout', 'search'] },
};
const REFUSALS = {
  'uncoverable.json': { code: 'NO_COVER', message: /clinic/ },
  'negative.json': { code: 'BAD_INPUT', message: /\bA\b/ },
  'wrong-way-round.txt': { code: 'BAD_INPUT', message: /line 4/, format: 'orlib' },
};

async function solveFile(path, format = undefined) {
  const instance = await readInstance(sharedPath(path), { format });
  const { summary, chosen, dual } = await solveInstance(instance, parseSolveOptions({}));
  const cover = listChosen(chosen).map((set) => nameOf(instance.setNames, set));
  expect(verifyResult(instance, { summary, cover, certificate: dual }).problems).toEqual([]);
  return { ...summary, cover: cover.sort() };
}

describe.skipIf(!hasShared)('with no option', () => {
  it('knows the answer to every reference case', () => {
    const files = readdirSync(sharedPath('cases')).filter((file) => file !== 'README.md');
    expect(Object.keys({ ...ANSWERS, ...REFUSALS })).toEqual(expect.arrayContaining(files));
  });

  it.each(Object.entries(ANSWERS))('solves %s', async (file, answer) => {
    expect(await solveFile(`cases/${file}`)).toMatchObject(answer);
  });

  it.each(Object.entries(REFUSALS))('refuses %s', async (file, { code, message, format }) => {
    const refusal = { code, message: expect.stringMatching(message) };
    await expect(solveFile(`cases/${file}`, format)).rejects.toMatchObject(refusal);
  });

  it('proves scp41 optimal', async () => {
    expect(await solveFile('data/orlib/scp41.txt')).toMatchObject({ weight: 429, status: 'optimal' });
  });
});
