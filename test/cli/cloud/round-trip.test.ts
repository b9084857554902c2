// From the flags of `cloud submit`, through the real handlers on a bucket in memory, to the folder of `cloud fetch`.
import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Command } from 'commander';
import { expect, test } from 'vitest';
import { exportDay, jobFor } from '../../../bench/support/warehouse.ts';
import { deliver } from '../../../cli/cloud/fetch.ts';
import { submissionOf } from '../../../cli/cloud/submission.ts';
import { addSolveFlags } from '../../../cli/flags.ts';
import { addReadFlags } from '../../../cli/read-flags.ts';
import { readOutcome } from '../../../functions/upload/outcome.ts';
import { graph } from '../../functions/support/answers.ts';
import { CRAMPED, MemoryCloud } from '../../functions/support/memory-cloud.ts';
import { root, runCli, scratchFolder } from '../../support/cli.ts';

const FIXTURES = join(root, 'test/cli/user-cases/fixtures');
const fixture = (name) => [name, readFileSync(join(FIXTURES, name))];

/** The relaxation of its vertex cover is 2.5 and the optimum 4, so only a proof file closes the gap. */
const CLIQUE = ['clique.gr', 'p td 5 10\n1 2\n1 3\n1 4\n1 5\n2 3\n2 4\n2 5\n3 4\n3 5\n4 5\n'];
const PATH = ['path.gr', 'p td 5 4\n1 2\n2 3\n3 4\n4 5\n'];

function flagsOf(line) {
  const command = addSolveFlags(addReadFlags(new Command())).option('--tables <formats>').option('--start <dir>');
  return command.parse(line.split(' ').filter(Boolean), { from: 'user' }).opts();
}

/** `file` is a path, or a name with its content. */
async function submitAndFetch(cloud, file, line, out) {
  const path = typeof file === 'string' ? file : join(scratchFolder({ [file[0]]: file[1] }), file[0]);
  const { key, content, metadata, data } = await submissionOf(path, flagsOf(line), 'token');
  for (const [own, local] of data) cloud.bucket.set(own, readFileSync(local));
  await cloud.upload(key, content.text ?? readFileSync(content.path), metadata);
  const store = cloud.bucket.storeFor('fetch');
  await deliver({ store, display: { stop() {} } }, key, await readOutcome(store, key), { out, quiet: true });
}

/** All but the report and the bill, which tell of the run. */
function answerIn(folder) {
  const { cloud: _, ...result } = JSON.parse(readFileSync(join(folder, 'result.json')));
  const others = readdirSync(folder).filter((file) => !['result.json', 'report.html'].includes(file));
  return { result, ...Object.fromEntries(others.map((file) => [file, readFileSync(join(folder, file))])) };
}

const noting = (words) => ({ notes: [expect.stringContaining(words)] });

test.each(
  [
    [fixture('sites.xlsx'), '', { weight: 7.5 }],
    [fixture('pytest.coverage'), '--branches', { weight: 3, readOptions: { branches: true } }],
    [fixture('cover.lp'), '', { weight: 5 }],
    [fixture('cover.mps'), '', { weight: 5 }],
    [fixture('distance-long.csv'), '--within 5', { weight: 2 }],
    [fixture('towns.csv'), '--within 30km', { weight: 2 }],
    [fixture('directed.json'), '--no-directed', { readOptions: { directed: false } }],
    [fixture('unreachable.csv'), '--skip-uncoverable', { weight: 2, ...noting('island') }],
    [fixture('square.mtx'), '', { weight: 3, ...noting('--problem') }],
    [fixture('demand-key.json'), '', { version: 2, weight: 3 }],
    [PATH, '--demand 2', { version: 2, weight: 5 }],
    [PATH, '--cover 50%', { version: 2, weight: 1, covered: { elements: 2 } }],
    [PATH, '--budget 1', { version: 2, covered: { value: 2, upperBound: 2 } }],
    [CLIQUE, '--no-search', { refinement: 'rounds', proven: { status: 'feasible' } }],
    [CLIQUE, '', { weight: 4, status: 'feasible', proven: { status: 'optimal' } }],
  ].map(([file, line, expected]) => [`${file[0]} ${line}`, file, line, expected]),
)('%s gives the files that solve writes, with shards or without, and they verify', async (_, file, line, expected) => {
  const [name, body] = file;
  const folder = scratchFolder({ [name]: body });
  expect(runCli(folder, `solve ${name} ${line} --threads 1 --out local`).status).toBe(0);
  const local = answerIn(join(folder, 'local'));
  expect(local.result).toMatchObject(expected);
  for (const shards of ['', '--shards 3']) {
    await submitAndFetch(new MemoryCloud(), file, `${line} ${shards}`, join(folder, 'fetched'));
    expect(answerIn(join(folder, 'fetched'))).toEqual(local);
  }
  expect(runCli(folder, `verify ${name} fetched`)).toMatchObject({ status: 0 });
});

test("a result without a proof leaves none of the one before, in the bucket or in the user's folder", async () => {
  const [cloud, out] = [new MemoryCloud(), scratchFolder()];
  await submitAndFetch(cloud, CLIQUE, '', out);
  expect(readdirSync(out)).toContain('proof.bin');
  await submitAndFetch(cloud, CLIQUE, '--no-refine', out);
  expect(readdirSync(out)).not.toContain('proof.bin');
  expect(cloud.bucket.bytes('results/instances/clique.gr/proof.bin')).toBeUndefined();
});

test('in Lambdas with 1 MB for work, shards answer a question that no Lambda could, and the answer verifies', async () => {
  const body = graph(1500, 8000);
  const folder = scratchFolder({ large: body });
  const cloud = new MemoryCloud({ memoryMb: 129 });
  await submitAndFetch(cloud, ['large', body], '--demand 2 --cap-demands', join(folder, 'fetched'));
  expect(cloud.json('instances/large', 'result.json').cloud.shards).toBeGreaterThan(1);
  expect(runCli(folder, 'verify large fetched')).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/cap-demands/),
  });
});

const SECOND_FILES = {
  'pairs.csv': 'site,town\nA,x\nB,y\nC,x\nC,y\nCafé,y\nB,z\nC,z\n',
  'costs.csv': 'site,cost\nA,1\nB,1\nC,3\nCafé,1\n',
  'people.csv': 'town,value\nx,10\ny,1\nz,1\n',
  'needs.csv': 'town,demand\nx,2\ny,1\nz,1\n',
  'yesterday.txt': 'C\nGone\n',
};

test.each([
  ['--weights ./costs.csv --tables csv,parquet', 2],
  ['--weights ./costs.csv --values ./people.csv --cover 80%', 1],
  ['--weights ./costs.csv --demand @./needs.csv', 4],
  ['--start ./yesterday.txt', 1],
  ['--required Café', 2],
])('%s makes a job, whose result is that of solve and verifies against the same files', async (line, weight) => {
  const folder = scratchFolder(SECOND_FILES);
  expect(runCli(folder, `solve pairs.csv ${line} --out local`).status).toBe(0);
  const [input, fetched] = ['pairs.csv', 'fetched'].map((name) => join(folder, name));
  await submitAndFetch(new MemoryCloud(), input, line.replaceAll('./', `${folder}/`), fetched);
  expect(answerIn(fetched)).toEqual(answerIn(join(folder, 'local')));
  expect(answerIn(fetched).result.weight).toBe(weight);
  expect(runCli(folder, 'verify pairs.csv fetched')).toMatchObject({ status: 0 });
});

test("a job's local files go up with it, and the tables of shards come down as folders", async () => {
  const folder = scratchFolder({ 'job.json': jobFor('') });
  await exportDay(folder, { pairs: 4000, parts: 3 });
  const fetched = join(folder, 'fetched');
  await submitAndFetch(new MemoryCloud(CRAMPED), join(folder, 'job.json'), '--shards 2 --no-search', fetched);
  expect(readdirSync(join(fetched, 'chosen'))).toEqual(['part-00000.parquet', 'part-00001.parquet']);
  expect(runCli(folder, 'verify job.json fetched')).toMatchObject({ status: 0 });
  expect(runCli(folder, 'solve job.json --tables csv --out fetched').status).toBe(0);
  expect(readdirSync(fetched).filter((name) => /^(chosen|assignments)/.test(name))).toEqual([
    'assignments.csv',
    'chosen.csv',
  ]);
});

test('a folder of sets is refused, and the advice leads to a result that verifies against it', async () => {
  const folder = scratchFolder();
  cpSync(join(FIXTURES, 'seeds'), join(folder, 'seeds'), { recursive: true });
  const { status, stderr } = runCli(folder, 'cloud submit seeds --local');
  expect([status, stderr]).toEqual([2, expect.stringContaining('submit seeds/*')]);
  const [, advice] = /`snc-cover (.*)`/.exec(stderr);
  expect(runCli(folder, advice).status).toBe(0);
  await submitAndFetch(new MemoryCloud(), ['seeds', readFileSync(join(folder, 'FILE'))], '', join(folder, 'fetched'));
  expect(runCli(folder, 'verify seeds fetched')).toMatchObject({ status: 0 });
});
