import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { cliFile, runCli, scratchFolder, startCli, unprovableSystem } from '../support/cli.ts';

const LISTS = { A: ['x'], B: ['y'], C: ['x', 'y'] };
const RESULT = ['certificate.f64', 'cover.json', 'report.html', 'result.json'];

describe('solve', () => {
  test('prints the ids, and the summary apart from them', () => {
    const { status, stdout, stderr } = runCli(scratchFolder({ f: LISTS }), 'solve f');
    expect({ status, stdout }).toEqual({ status: 0, stdout: 'C\n' });
    expect(stderr).toMatch(/\n1 set, weight 1, proven optimal\n$/);
  });

  test('reads standard input, and --quiet says nothing', () => {
    const run = runCli(scratchFolder(), 'solve - --quiet', { input: gzipSync(JSON.stringify(LISTS)) });
    expect(run).toMatchObject({ status: 0, stdout: 'C\n', stderr: '' });
  });

  test('--out takes the ids, and --json prints result.json', () => {
    const folder = scratchFolder({ f: LISTS });
    expect(runCli(folder, 'solve f --out deep/out').stdout).toBe('');
    expect(readdirSync(join(folder, 'deep/out'))).toEqual(RESULT);
    expect(runCli(folder, 'solve f --json').stdout).toBe(readFileSync(join(folder, 'deep/out/result.json'), 'utf8'));
  });

  test('an id cannot steer the terminal or break its line', () => {
    const folder = scratchFolder({ f: { '\u001b[2Jé\nb': ['x'], 'C:\\tests\\"q"': ['y'] } });
    expect(runCli(folder, 'solve f').stdout).toBe('\\u001b[2Jé\\nb\nC:\\tests\\"q"\n');
  });

  test('loads neither the AWS SDK nor any other package', () => {
    const spy = "process.on('exit', () => console.error(Object.keys(require.cache).join()));";
    const folder = scratchFolder({ f: LISTS, 'spy.cjs': spy });
    const { stderr } = runCli(folder, 'solve f -q --out out', { env: { NODE_OPTIONS: '--require ./spy.cjs' } });
    expect(stderr).toContain(cliFile);
    expect(stderr).not.toContain('node_modules');
  });

  test('a closed pipe is no error', () => {
    const loops = Array.from({ length: 50_000 }, (_, i) => `${i + 1} ${i + 1}\n`).join('');
    const line = `set -o pipefail; "${process.execPath}" "${cliFile}" solve f -q --no-refine | head -n 1`;
    const cwd = scratchFolder({ f: `p td 50000 50000\n${loops}` });
    expect(spawnSync('bash', ['-c', line], { cwd, encoding: 'utf8' })).toMatchObject({
      status: 0,
      stdout: '1\n',
      stderr: '',
    });
  });

  test('shows plain progress, and Ctrl-C writes the best result so far', async () => {
    const folder = scratchFolder({ f: unprovableSystem() });
    const { child, says, ended } = startCli(folder, 'solve f --time-limit 3600 --out out');
    await says(/refine round [\d,]+, 0 uncovered, weight \d+, bound [\d.]+, gap [\d.]+%\n/);
    child.kill('SIGINT');
    const { status, stderr } = await ended;
    expect(status).toBe(0);
    expect(stderr).toMatch(/at most [\d.]+% above the optimum/);
    expect(stderr).not.toContain('\u001b');
    expect(runCli(folder, 'verify f out').status).toBe(0);
  });

  test('a time limit of 0 still gives a cover', () => {
    const folder = scratchFolder({ f: unprovableSystem() });
    expect(runCli(folder, 'solve f --time-limit 0 --out out').status).toBe(0);
    expect(runCli(folder, 'verify f out').status).toBe(0);
  });
});

describe('a failure is one line, and damages nothing', () => {
  const files = {
    f: LISTS,
    'cover.json': LISTS,
    cut: 'p td 3 2\n1 2\n2 x\n',
    hopeless: { sets: [{ id: 'A', elements: ['x'] }], universe: ['x', 'clinic'] },
    'result.json': 'earlier',
  };

  test.each([
    ['solve absent --out .', 2, /absent: .*no such file/],
    ['solve . --out .', 2, /the folder is an input/],
    ['solve cut --out .', 2, /cut, line 3: /],
    ['solve hopeless --out new', 3, /clinic/],
    ['solve f --epsilon big', 2, /--epsilon: found "big"/],
    ['solve f --time-limit -1', 2, /--time-limit: found -1/],
    ['solve f --format xls', 2, /--format: found "xls"/],
    ['solve f --required @absent', 2, /absent/],
    ['solve f --out f/out', 2, /f is not a folder/],
    ['solve cover.json --out .', 2, /it is an input/],
  ])('%s', (line, expectedStatus, message) => {
    const folder = scratchFolder(files);
    const { status, stdout, stderr } = runCli(folder, line);
    expect({ status, stdout }).toEqual({ status: expectedStatus, stdout: '' });
    expect(stderr.replace(/^.* s: reading\n/gm, '')).toMatch(/^error: .*\n$/);
    expect(stderr).toMatch(message);
    expect(readdirSync(folder)).toEqual(Object.keys(files).sort());
    expect(readFileSync(join(folder, 'result.json'), 'utf8')).toBe('earlier');
  });
});
