import { cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import manifest from '../../package.json' with { type: 'json' };
import { root, runCli, scratchFolder } from '../support/cli.ts';

const PATH = 'p td 4 3\n1 2\n2 3\n3 4\n';

describe('usage', () => {
  test('--version and --help succeed', () => {
    expect(runCli(root, '--version')).toMatchObject({ status: 0, stdout: `${manifest.version}\n` });
    expect(runCli(root, 'solve --help')).toMatchObject({ status: 0, stdout: expect.stringContaining('Examples:') });
  });

  test.each(['', 'slove f', 'solve', 'solve f g', 'solve f --tiem-limit 1'])('"%s" exits with 2', (line) => {
    expect(runCli(root, line)).toMatchObject({ status: 2, stdout: '', stderr: expect.stringContaining('help') });
  });
});

describe('verify', () => {
  const frozen = join(root, 'test/core/result/fixtures/version-1');
  const edit = (name, change) => (folder) =>
    writeFileSync(join(folder, name), change(readFileSync(join(folder, name))));
  const claim = (fields) => edit('result.json', (text) => JSON.stringify({ ...JSON.parse(text), ...fields }));

  test('accepts the frozen result of version 1', () => {
    expect(runCli(frozen, 'verify input.json .')).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/^Verified: /),
    });
  });

  test.each([
    ['a set missing', 1, edit('cover.json', (text) => JSON.stringify(JSON.parse(text).slice(1))), /coverSize/],
    ['a wrong weight', 1, claim({ weight: 1 }), /weight is given as 1/],
    ['an inflated bound', 1, edit('certificate.f64', (bytes) => bytes.fill(0)), /certificate proves/],
    ['a cut certificate', 1, edit('certificate.f64', (bytes) => bytes.subarray(3)), /certificate\.f64: found/],
    ['a later version', 2, claim({ version: 4 }), /version: found 4/],
    ['no result', 2, (folder) => rmSync(join(folder, 'result.json')), /result\.json: there is no such file/],
  ])('%s exits with %i', (_, status, damage, message) => {
    const folder = scratchFolder();
    cpSync(frozen, folder, { recursive: true });
    damage(folder);
    expect(runCli(folder, 'verify input.json .')).toMatchObject({ status, stderr: expect.stringMatching(message) });
  });

  test('reads as the solve did, from any folder, and says so', () => {
    const folder = scratchFolder({ f: PATH, costs: 'id,weight\n2,9\n', banned: '\ufeff3\r\n' });
    const flags = '--problem dominating-set --weights costs --forbidden @banned';
    expect(runCli(folder, `solve f ${flags} --out out`).status).toBe(0);
    expect(JSON.parse(readFileSync(join(folder, 'out/cover.json'), 'utf8'))).toEqual(['1', '4']);

    const recorded = runCli(join(folder, 'out'), 'verify ../f . --json');
    expect(recorded.stderr).toContain('--problem dominating-set --weights ../costs --forbidden 3');
    expect(JSON.parse(recorded.stdout)).toMatchObject({ valid: true, problems: [], weight: 2, lowerBound: 2 });
    expect(runCli(folder, 'verify f out --ignore-recorded').status).toBe(1);
    expect(runCli(folder, 'verify f out --problem vertex-cover').status).toBe(1);
  });
});

test('inspect gives the size, the format and the structure', () => {
  const folder = scratchFolder({ f: 'p td 3 3\n1 2\n2 3\n1 3\n' });
  expect(JSON.parse(runCli(folder, 'inspect f --json').stdout)).toMatchObject({
    format: 'pace-gr',
    instance: { elements: 3, sets: 3, pairs: 6 },
    structure: { tau: 2, layers: 1 },
  });
  expect(runCli(folder, 'inspect f').stdout).toMatch(/^format +pace-gr\n.*\npairs +6\n/s);
});

test('convert keeps the instance, and never overwrites its input', () => {
  const folder = scratchFolder({ f: PATH });
  expect(runCli(folder, 'convert f --to binary --out g').status).toBe(0);
  expect(runCli(folder, 'solve g --json').stdout).toBe(runCli(folder, 'solve f --json').stdout);
  expect(runCli(folder, 'convert f --to json --out f').status).toBe(2);
  expect(readFileSync(join(folder, 'f'), 'utf8')).toBe(PATH);
});

test('generate gives the same instance for the same seed, to a pipe or a file', () => {
  const folder = scratchFolder();
  const line = 'generate interval-cover --size 30';
  const input = runCli(folder, `${line} --seed 5`).stdout;
  runCli(folder, `${line} --seed 5 --out f`);
  expect(readFileSync(join(folder, 'f'), 'utf8')).toBe(input);
  expect(runCli(folder, `${line} --seed 6`).stdout).not.toBe(input);
  expect(JSON.parse(runCli(folder, 'solve - --json', { input }).stdout).instance).toMatchObject({
    elements: 30,
  });
});
