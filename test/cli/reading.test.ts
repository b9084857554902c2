import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { runCli, scratchFolder } from '../support/cli.ts';

function folderWith(table) {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'f'), table);
  return folder;
}

test('verify reads with the schema that the result records', () => {
  const folder = folderWith('site,a,cost\nA,1,0\nB,0,1\n');
  const schema = JSON.parse(runCli(folder, 'inspect f --schema').stdout);
  expect(schema.input.columns.pop()).toMatchObject({ name: 'cost', role: 'weight' });
  writeFileSync(join(folder, 'schema'), JSON.stringify(schema));
  expect(runCli(folder, 'solve f --schema schema --strict --out out').stderr).toContain(
    'no column of weights; 0 rows left out',
  );
  expect(JSON.parse(readFileSync(join(folder, 'out/result.json')))).toMatchObject({ weight: 2, schema });
  writeFileSync(join(folder, 'schema'), 'gone');
  expect(runCli(folder, 'verify f out')).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('no column of weights'),
  });
  expect(runCli(folder, 'verify f out --ignore-recorded').status).toBe(1);
  expect(runCli(folder, 'verify f out --weight-column cost').status).toBe(1);
});

test('of a flag that is given twice, the last counts and the first is noted', () => {
  const folder = folderWith('site,town,km\nA,p,7\nB,p,1\nA,q,1\n');
  const twice = 'solve f --within 1 --within 9';
  expect(runCli(folder, twice)).toMatchObject({
    stdout: 'A\n',
    stderr: expect.stringContaining('--within 1 is not used'),
  });
  expect(runCli(folder, `${twice} --strict`).status).toBe(2);
  expect(runCli(folder, 'solve f --within 9 --within 9 --strict').status).toBe(0);
});
