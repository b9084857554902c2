// Jobs on one machine: from the command line, and from the library.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readInstance, solve } from '../../library/index.ts';
import { runCli, scratchFolder } from '../support/cli.ts';

const FLAGS = '--weights night/costs.csv --values night/people.csv --cover 80% --strict --tables csv';
const JOB = {
  sncCoverJob: 1,
  input: 'pairs.csv',
  weights: 'costs.csv',
  values: 'people.csv',
  cover: '80%',
  strict: true,
  tables: 'csv',
};

/** The job and its files lie in `night/`, and commands run in the folder above. */
function folderWith(fields = {}) {
  const folder = scratchFolder();
  const files = {
    'pairs.csv': 'site,town\nA,x\nB,y\nC,x\nC,y\nB,z\n',
    'costs.csv': 'site,cost\nA,1\nB,1.5\nC,3\n',
    'people.csv': 'town,value\nx,10\ny,1\nz,1\n',
    'job.json': JSON.stringify({ ...JOB, ...fields }),
  };
  mkdirSync(join(folder, 'night'));
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, 'night', name), text);
  return folder;
}

const filesOf = (folder) =>
  Object.fromEntries(
    readdirSync(folder)
      .filter((name) => name !== 'report.html')
      .map((name) => [name, readFileSync(join(folder, name), 'latin1')]),
  );

test('a job gives the bytes of its flags, and every command takes it', () => {
  const folder = folderWith();
  expect(runCli(folder, 'solve night/job.json --out by-job').status).toBe(0);
  expect(runCli(folder, `solve night/pairs.csv ${FLAGS} --out by-flags`).status).toBe(0);
  expect(filesOf(join(folder, 'by-job'))).toEqual(filesOf(join(folder, 'by-flags')));
  for (const line of [
    'verify % by-job',
    'verify night/pairs.csv by-job',
    'inspect %',
    'convert % --to json',
    'cloud estimate %',
  ])
    expect(runCli(folder, line.replace('%', 'night/job.json')), line).toMatchObject({ status: 0 });
});

test.each([
  ['', 'A\n'],
  ['--cover 100%', 'A\nB\n'],
  ['--budget 1.5 --forbidden A', 'B\n'],
])('the flags "%s" replace what a job says', (flags, stdout) => {
  expect(runCli(folderWith(), `solve night/job.json ${flags}`)).toMatchObject({ status: 0, stdout });
});

test('a job may start from the folder that it writes, even the first time', () => {
  const folder = folderWith({ start: 'plan/' });
  for (const day of [1, 2])
    expect(runCli(folder, 'solve night/job.json --out night/plan').status, `day ${day}`).toBe(0);
  expect(runCli(folderWith({ start: 'plan/' }), 'solve night/job.json').status).toBe(2);
});

test.each([
  [{ wieghts: 'costs.csv' }, /job.json: .*wieghts/],
  [{ sncCoverJob: 2 }, /job.json: sncCoverJob/],
  [{ timeLimit: 'soon' }, /job.json: timeLimit: .*"soon"/],
  [{ weights: 'none.csv' }, /none.csv: /],
  [{ input: 's3://bucket/pairs.csv' }, /cloud submit runs such a job/],
])('a job with %j is refused', (fields, message) => {
  expect(runCli(folderWith(fields), 'solve night/job.json')).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(message),
  });
});

test('--json --ids adds the cover, and nothing else', () => {
  const [plain, withIds] = ['', '--ids'].map((flag) =>
    JSON.parse(runCli(folderWith(), `solve night/job.json --json ${flag}`).stdout),
  );
  expect(withIds).toEqual({ ...plain, cover: ['A'] });
  expect(plain.cover).toBeUndefined();
});

test("the library reads a job, and its tables are the command line's", async () => {
  const folder = folderWith();
  expect(runCli(folder, 'solve night/job.json --out plan').status).toBe(0);
  const { cover, weight, tables } = await solve(await readInstance(join(folder, 'night/job.json')));
  expect([cover, weight, Object.keys(tables)]).toEqual([['A'], 1, ['chosen.csv', 'assignments.csv']]);
  for (const [name, bytes] of Object.entries(tables))
    expect(Buffer.from(bytes)).toEqual(readFileSync(join(folder, 'plan', name)));
});

test('in the library, a start that is not there is bad input', async () => {
  const reading = readInstance(join(folderWith({ start: 'gone/' }), 'night/job.json'));
  await expect(reading).rejects.toMatchObject({ code: 'BAD_INPUT', message: expect.stringContaining('gone') });
});
