import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { root, runCli, scratchFolder } from '../support/cli.ts';

test('the page on test suites shows what its command prints', () => {
  const page = readFileSync(join(root, 'docs/test-suites.md'), 'utf8');
  const [, line, shown] = /```console\n\$ snc-cover (.*)\n([^`]*)```/.exec(page);
  const { stdout, stderr } = runCli(root, line);
  expect(stderr + stdout).toBe(shown);
});

test('the result for a folder verifies, with the options that it records', () => {
  const cwd = join(root, 'test/core/formats/fixtures/coverage');
  const out = join(scratchFolder(), 'result');
  expect(runCli(cwd, `solve lcov --branches --out ${out}`).status).toBe(0);
  expect(JSON.parse(readFileSync(join(out, 'cover.json')))).toEqual(['child_at_night.info', 'day.info']);
  expect(runCli(cwd, `verify lcov ${out}`)).toMatchObject({ status: 0 });
});
