import { spawnSync } from 'node:child_process';
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { expect, it } from 'vitest';
import { crews } from '../core/rules/support.ts';
import { root, runCli, scratchFolder, startCli } from '../support/cli.ts';

const TIMES = 'site,town,km,people\nA,x,1,6\nA,y,2,6\nB,x,8,6\nB,y,3,6\nB,z,9,1\nC,z,4,1\n';
const table = (folder, name) => parse(readFileSync(join(folder, 'out', name)), { columns: true });
const served = (folder) =>
  table(folder, 'assignments.csv').map(({ element_id, set_id, distance }) => `${element_id} ${set_id} ${distance}`);

it('the tables have the assignment that a capacity chose, which is not the nearest', () => {
  const folder = scratchFolder({ 'times.csv': TIMES });
  runCli(folder, 'solve times.csv --within 9 --capacity 7 --minimize distance --tables csv --out out');
  expect(served(folder)).toEqual(['x A 1', 'y B 3', 'z B 9']);
  expect(runCli(folder, 'verify times.csv out').stdout).toContain('2 sets, weight 2, distance 33');
});

it('the tables of a least radius keep to that reach', () => {
  const folder = scratchFolder({ 'times.csv': TIMES });
  runCli(folder, 'solve times.csv --budget 2 --minimize radius --tables csv --out out');
  expect(served(folder)).toEqual(['x A 1', 'y A 2', 'z C 4']);
  expect(readFileSync(join(folder, 'out/report.html'), 'utf8')).toContain(
    'Certain: no choice within the budget has a radius below',
  );
});

it('a set is listed each time that it is chosen, and a job may state rules', () => {
  const folder = scratchFolder({
    'sets.json': { A: ['x'] },
    'job.json': { sncCoverJob: 1, input: 'sets.json', repeat: true, demand: 3 },
  });
  expect(runCli(folder, 'solve job.json').stdout).toBe('A\nA\nA\n');
  expect(JSON.parse(runCli(folder, 'solve job.json --json --ids').stdout)).toMatchObject({
    cover: ['A', 'A', 'A'],
    coverSize: 3,
  });
  expect(runCli(folder, 'solve sets.json --demand 3').stderr).toContain('--repeat lets a set be chosen more than once');
  expect(runCli(folder, 'inspect job.json').stdout).toContain('rules     repeat');
});

it.each([
  ['solve odd.json --exact', 3, 'no choice keeps the rules'],
  ['solve crews.json --time-limit 0', 5, 'in the time that there was'],
  ['curve odd.json --exact', 2, 'curve is for problems without rules'],
  ['solve odd.json --per-group 3..1', 2, 'expected a range'],
])('%s ends with status %i', (line, status, message) => {
  const folder = scratchFolder({ 'odd.json': { A: ['x', 'y'], B: ['y', 'z'] }, 'crews.json': crews(60, 3000) });
  expect(runCli(folder, line)).toMatchObject({ status, stdout: '', stderr: expect.stringContaining(message) });
});

it('Ctrl-C gives the best choice so far', async () => {
  const folder = scratchFolder({ 'crews.json': crews(150, 6000) });
  const { child, says, ended } = startCli(folder, 'solve crews.json --alternatives 100 --time-limit 6000 --out out');
  await says(/weight \d/);
  child.kill('SIGINT');
  expect((await ended).status).toBe(0);
  expect(runCli(folder, 'verify crews.json out').status).toBe(0);
});

it('a plain cover never loads HiGHS, and neither does checking a result under rules', () => {
  const folder = scratchFolder({ 'sets.json': crews(10, 50) });
  for (const file of ['cli.js', 'command.js', 'worker.js', 'package.json'])
    cpSync(join(root, 'dist', file), join(folder, 'dist', file));
  const without = (line) => spawnSync(process.execPath, ['dist/cli.js', ...line.split(' ')], { cwd: folder }).status;
  runCli(folder, 'solve sets.json --repeat --demand 2 --out out');
  expect(without(`solve ${join(root, 'examples/sites.csv')}`)).toBe(0);
  expect(without('verify sets.json out')).toBe(0);
  expect(without('solve sets.json --repeat --demand 2')).toBe(4);
});
