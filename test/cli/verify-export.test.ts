import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { root, runCli, scratchFolder } from '../support/cli.ts';

const VERIPB = process.env.VERIPB ?? 'veripb';
const hasVeriPb = spawnSync(VERIPB, ['--version']).status === 0;

const sets = [3.5, 4, 5].map((weight, i) => ({ weight, elements: [i, (i + 1) % 3] }));
const triangle = {
  sets: [...sets, { weight: 2, elements: [7] }, { weight: 1, elements: [0, 1, 2] }],
  required: [4],
  forbidden: [5],
};

function solved(input, flags = '') {
  const folder = scratchFolder({ 'in.json': input });
  expect(runCli(folder, `solve in.json --out result ${flags}`.trim()).status).toBe(0);
  return folder;
}

it('export-proof writes the instance as it was given, and refuses a wrong result', () => {
  const folder = solved(triangle);
  expect(runCli(folder, 'export-proof in.json result --out out').stderr).toContain(
    'bounds 95 and 95, for the weights times 10',
  );
  const model = readFileSync(join(folder, 'out.opb'), 'utf8');
  expect(model).toContain('min: 35 x1 40 x2 50 x3 20 x4 10 x5 ;\n1 x1 1 x3 1 x5 >= 1 ;\n');
  expect(model).toMatch(/1 x4 >= 1 ;\n1 ~x5 >= 1 ;\n$/);
  writeFileSync(join(folder, 'result/proof.bin'), 'SNCPROOF\x01');
  expect(runCli(folder, 'export-proof in.json result --out again')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('damaged'),
  });
  expect(existsSync(join(folder, 'again.opb'))).toBe(false);
});

describe.skipIf(!hasVeriPb)('VeriPB (skipped unless it is on the path, or VERIPB names it) proves optimal', () => {
  const expectOptimal = (folder, input, result) => {
    expect(runCli(folder, `export-proof ${input} ${result} --out out`).status).toBe(0);
    const { stdout, stderr } = spawnSync(VERIPB, ['out.opb', 'out.pbp'], { cwd: folder, encoding: 'utf8' });
    expect(stdout + stderr).toMatch(/VERIFIED BOUNDS (\d+) <= obj <= \1\b/);
  };

  it('a result with every kind of step', () => {
    const folder = scratchFolder();
    cpSync(join(root, 'test/core/verify/fixtures/proof-1'), folder, { recursive: true });
    expectOptimal(folder, 'input.json', '.');
  });

  it.each(['budget', 'share'])('a stored result with a %s', (name) => {
    const folder = scratchFolder();
    cpSync(join(root, 'test/core/verify/fixtures/proof-2'), folder, { recursive: true });
    expectOptimal(folder, 'input.json', name);
  });

  it.each(['--budget 5', '--cover 60%', '--cover 100% --skip-uncoverable', '--demand 2 --cap-demands'])(
    'a result with %s, and with required and forbidden sets',
    (flags) => {
      const input = readFileSync(join(root, 'test/core/verify/fixtures/proof-2/input.json'), 'utf8');
      expectOptimal(solved(JSON.parse(input), flags), 'in.json', 'result');
    },
  );

  it('a budget on a family', () => {
    const input = readFileSync(join(root, 'examples/tree-cover.json'), 'utf8');
    expectOptimal(solved(JSON.parse(input), '--budget 3'), 'in.json', 'result');
  });

  it.each([
    ['required and forbidden sets, and decimals', triangle],
    ['a certificate alone', { A: ['x', 'y'], B: ['y', 'z'], C: ['z'] }],
    ['a family', JSON.parse(readFileSync(join(root, 'examples/tree-cover.json'), 'utf8'))],
  ])('a result with %s', (_, input) => expectOptimal(solved(input), 'in.json', 'result'));
});
