// Small inputs of the kinds that planners and testers bring. Each line of cases.jsonl is one `solve`, which must give
// `weight` (and a note that matches `noting`), or else a refusal that matches `refusal`. `orRefusal` and `orNote` name a
// refusal or a note that will do instead.
import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { cliFile, root } from '../../support/cli.ts';

const casesIn = (cwd) =>
  readFileSync(join(cwd, 'cases.jsonl'), 'utf8')
    .trim()
    .split('\n')
    .map((line) => ({ cwd, ...JSON.parse(line) }));

// Those under reading/ have ids that look like keywords, and the like.
const cases = ['fixtures', 'fixtures/reading'].flatMap((folder) => casesIn(join(root, 'test/cli/user-cases', folder)));

const solve = (args, cwd) =>
  new Promise((resolve) => {
    execFile(process.execPath, [cliFile, 'solve', ...args, '--json'], { cwd }, (error, stdout, stderr) =>
      resolve({ status: error?.code ?? 0, stdout, said: stderr.replaceAll(args[0], '') }),
    );
  });

test.each(cases.map((each) => [[each.file, ...(each.args ?? [])], each]))('%j', async (args, expected) => {
  const { weight, noting, refusal, orRefusal, orNote } = expected;
  const { status, stdout, said } = await solve(args, expected.cwd);
  if (status !== 0) {
    expect([status, refusal ?? orRefusal], said).toEqual([2, expect.any(String)]);
    expect(said).toMatch(new RegExp(refusal ?? orRefusal));
  } else if (weight === undefined) {
    expect(orNote, 'it must be refused').toBeDefined();
    expect(said).toMatch(new RegExp(orNote));
  } else if (orNote === undefined || !new RegExp(orNote).test(said)) {
    expect(JSON.parse(stdout).weight).toBeCloseTo(weight, 9);
    expect(said).toMatch(new RegExp(noting ?? ''));
  }
});
