// Releases wrote these results and this schema, from the inputs beside them, and read this job. Never edit any of them.
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { root, runCli } from '../support/cli.ts';

const fixtures = join(root, 'test/release/fixtures');

it.each([
  ['sites.csv', 'table', { forbidden: ['Old Town'] }],
  ['coverage.info', 'lcov', { weights: 'durations.csv' }],
  ['tree-cover.json', 'family', {}],
  ['thirds.bin', 'binary', {}],
  ['depots.csv', 'schema', { within: '10', weights: 'rents.csv' }],
])('the stored result for %s verifies', (input, folder, adoptedOptions) => {
  const { status, stdout } = runCli(fixtures, `verify ${input} ${folder} --json`);
  const verdict = JSON.parse(stdout);
  expect(verdict).toMatchObject({ valid: true, problems: [] });
  expect(verdict.adoptedOptions).toEqual(adoptedOptions);
  expect(verdict.notChecked).toEqual(expect.arrayContaining(['structure', 'guarantee', 'rounds']));
  expect(status).toBe(0);
});

it.each([
  ['times.csv', 'rules-distance', 'distance 511100, optimal according to HiGHS'],
  ['times.csv', 'rules-radius', 'proven optimal'],
  ['roster.csv', 'rules-repeat', '12 sets, weight 7320, proven optimal'],
  ['triangle.json', 'rules-proof', 'weight 20, proven optimal'],
  ['triangle.json', 'rules-budget', 'covering 2 of 3'],
])('the stored result of version 3 for %s in %s verifies', (input, folder, headline) => {
  const { status, stdout, stderr } = runCli(fixtures, `verify ${input} ${folder}`);
  expect([status, stdout], stderr).toEqual([0, expect.stringContaining(headline)]);
});

it('the verdict line shows the flags that changed the problem', () => {
  expect(runCli(fixtures, 'verify sites.csv table').stdout).toMatch(/^Verified: .*, with --forbidden Old Town\n$/);
});

it('a result with no schema that fails says how the table was read', () => {
  const { status, stderr } = runCli(fixtures, 'verify sites.csv table --weight-column none');
  expect([status, stderr]).toEqual([1, expect.stringContaining('records no schema')]);
});

it('a schema of version 1 is read', () => {
  const { stdout, stderr } = runCli(
    fixtures,
    'solve depots.csv --within 10 --weights rents.csv --schema schema-1.json --strict --json',
  );
  expect(JSON.parse(stdout), stderr).toMatchObject({ weight: 6.5, instance: { elements: 4, sets: 3, pairs: 5 } });
});

it('a job of version 1 is read', () => {
  const { stdout, stderr } = runCli(fixtures, 'solve job-1.json --json');
  expect(JSON.parse(stdout), stderr).toMatchObject({ weight: 6.5, cover: expect.any(Array), instance: { pairs: 5 } });
});
