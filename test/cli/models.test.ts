import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { root, runCli, scratchFolder } from '../support/cli.ts';

const LISTS = { A: ['x', 'y'], B: ['y', 'z'], C: ['x', 'z'], D: ['w', 'x'], E: ['w'] };
const FILES = { f: LISTS, 'values.csv': 'element,value\nz,10\ny,2\n', 'demands.csv': 'element,demand\nw,2\n' };

it.each([
  ['--demand 2', '5 sets, weight 5, proven optimal'],
  ['--demand 3 --cap-demands', '5 sets, weight 5, proven optimal'],
  ['--demand @demands.csv', '3 sets, weight 3, proven optimal'],
  ['--cover 85% --values values.csv', '1 set, weight 1, covering 12 of 14 \\(85.7%\\), proven optimal'],
  ['--budget 1 --values values.csv', '1 set, weight 1, covering 12 of 14 \\(85.7%\\), proven optimal'],
])('solve %s writes a result that verifies with no flag', (flags, headline) => {
  const folder = scratchFolder(FILES);
  expect(runCli(folder, `solve f ${flags} --out out`).stderr).toMatch(new RegExp(headline));
  expect(runCli(folder, 'verify f out').stdout).toMatch(new RegExp(`^Verified: (${headline})`));
  expect(runCli(folder, 'verify f out --ignore-recorded').status).toBe(1);
  expect(readFileSync(join(folder, 'out/report.html'), 'utf8')).not.toMatch(/times the optimum/);
});

it.each([
  [
    'solve f --demand 3',
    3,
    /too few sets may be chosen to meet the demand of y, z, w. --repeat .* --cap-demands .* --skip-unc/,
  ],
  ['solve f --budget 1 --required A,B', 3, /the required sets weigh 2, which is more than the budget of 1\n/],
  ['solve f --budget 1 --cover 50%', 2, /cannot be combined/],
  ['solve f --cover 95', 2, /--cover/],
  ['solve f --start nowhere', 2, /nowhere: there is no such file/],
  ['solve f --start .', 2, /found no cover.json/],
  ['curve f --demand 2', 2, /--demand/],
  ['curve f --points 0', 2, /--points: found 0/],
  ['solve f --budget 0.5', 0, /note: The budget of 0.5 is a weight, and the lightest set weighs 1/],
  ['solve f --values values.csv', 0, /note: .*values change nothing/],
])('%s exits with %i', (line, status, message) => {
  expect(runCli(scratchFolder(FILES), line)).toMatchObject({ status, stderr: expect.stringMatching(message) });
});

describe('where elements or values were left out', () => {
  const files = { ...FILES, 'more.csv': 'element,value\nw,1\nx,1\ny,2\nz,10\nfar,6\n' };

  it.each([
    ['--budget 1 --values more.csv', '12 of 14 \\(85.7%, and 60% of the whole 20\\)', [5, 20, 0.6]],
    ['--cover 90% --values values.csv --forbidden B,C --skip-uncoverable', '28.5% of the whole 14', [4, 14, 4 / 14]],
    ['--forbidden B,C --skip-uncoverable', 'covering 75% of the whole 4', [4, 4, 0.75]],
    ['--budget 1 --values more.csv --universe z,far,away --skip-uncoverable', 'whole 17', [3, 17, 10 / 17]],
  ])('solve %s gives the share of the whole, which verify checks', (flags, words, [elements, value, share]) => {
    const folder = scratchFolder(files);
    expect(runCli(folder, `solve f ${flags} --out out`).stderr).toMatch(new RegExp(words));
    const path = join(folder, 'out/result.json');
    const result = JSON.parse(readFileSync(path, 'utf8'));
    expect(result.whole).toEqual({ elements, value, share });
    expect(readFileSync(join(folder, 'out/report.html'), 'utf8')).toContain('of that whole');
    expect(runCli(folder, 'verify f out').status).toBe(0);
    writeFileSync(path, JSON.stringify({ ...result, whole: { ...result.whole, share: 1 } }));
    expect(runCli(folder, 'verify f out')).toMatchObject({ status: 1, stderr: expect.stringContaining('whole.share') });
  });

  it('so does curve', () => {
    const [header, first] = runCli(scratchFolder(files), 'curve f --values more.csv').stdout.split('\n');
    expect([header.split(',').at(-1), first.split(',').at(-1)]).toEqual(['shareOfWhole', '0.6']);
  });
});

it('--cap-demands keeps the places that --skip-uncoverable would leave with no site', () => {
  const folder = scratchFolder({ f: { A: ['x', 'y'], B: ['x'], C: ['z'], D: ['w'] } });
  const capped = runCli(folder, 'solve f --demand 2 --cap-demands --skip-uncoverable --forbidden D');
  expect(capped.stdout).toBe('A\nB\nC\n');
  expect(capped.stderr).toMatch(/--cap-demands lowered .*: "y", "z"\.\n.*--skip-uncoverable.*: "w"\./);
  expect(runCli(folder, 'solve f --demand 2 --skip-uncoverable').stdout).toBe('A\nB\n');
});

it('--start takes a list of ids or a folder, which may be the one written', () => {
  const folder = scratchFolder({ f: { A: ['x'], B: ['x'], C: ['y'] }, a: 'A\r\nC\r\n', b: 'B\ngone\n' });
  expect(runCli(folder, 'solve f --start a').stdout).toBe('A\nC\n');
  expect(runCli(folder, 'solve f --start b --out out').stderr).toMatch(/note: Dropped from --start.*: gone/);
  runCli(folder, 'solve f --start out --out out');
  expect(runCli(folder, 'solve f --start out/cover.json').stdout).toBe('B\nC\n');
});

it('curve prints a row for each budget', () => {
  const folder = scratchFolder(FILES);
  expect(runCli(folder, 'curve f --values values.csv').stdout.split('\n')).toEqual([
    'budget,weight,sets,elements,value,share,upperBound,status',
    `1,1,1,2,12,${12 / 14},12,optimal`,
    '2,2,2,4,14,1,14,optimal',
    '',
  ]);
  const { points } = JSON.parse(runCli(folder, 'curve f --values values.csv --budget 1 --json').stdout);
  expect(points).toMatchObject([{ budget: 1, cover: ['B'] }]);
});

// The first release with these models wrote the results, from the input beside them. Never edit either.
describe.each(['demand', 'partial', 'budget'])('the stored %s result', (model) => {
  const fixtures = join(root, 'test/core/models/fixtures');

  it('verifies, and can be resumed', () => {
    const stored = JSON.parse(readFileSync(join(fixtures, model, 'result.json'), 'utf8'));
    expect(stored).toMatchObject({ version: 2, model });
    expect(JSON.parse(runCli(fixtures, `verify sites.json ${model} --json`).stdout)).toMatchObject({ problems: [] });
    const flags = Object.entries(stored.readOptions).map(([option, value]) => `--${option} ${value}`);
    const resumed = JSON.parse(
      runCli(fixtures, `solve sites.json ${flags.join(' ')} --start ${model} --time-limit 0 --json`).stdout,
    );
    expect(resumed.weight).toBe(stored.weight);
    expect(resumed.gap).toBeLessThanOrEqual(stored.gap);
  });
});

it('curve --out writes the table and a report, and prints nothing', () => {
  const folder = scratchFolder(FILES);
  const { stdout: table } = runCli(folder, 'curve f --values values.csv');
  expect(runCli(folder, 'curve f --values values.csv --out out')).toMatchObject({ status: 0, stdout: '' });
  expect(readFileSync(join(folder, 'out/curve.csv'), 'utf8')).toBe(table);
  expect(readFileSync(join(folder, 'out/report.html'), 'utf8')).toMatch(/What each budget buys.*To cover 85.7%/s);
});
