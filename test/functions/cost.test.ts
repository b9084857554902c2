import { expect, test } from 'vitest';
import { parseSolveOptions } from '../../core/options.ts';
import { priceOf } from '../../functions/bill.ts';
import { estimateSharded } from '../../functions/cost/estimate.ts';
import { DEFAULT_MEMORY } from '../../functions/run/sizing.ts';
import { runCli, scratchFolder } from '../support/cli.ts';
import { graph } from './support/answers.ts';
import { MemoryCloud } from './support/memory-cloud.ts';

const KEY = 'instances/x';
const BODY = graph(300, 1000, 1, 100);

function estimated(body, flags = '') {
  const { stdout, status } = runCli(scratchFolder({ x: body }), `cloud estimate x --json ${flags}`.trim());
  return { status, ...JSON.parse(stdout) };
}

test.each([{}, { shards: '4' }])('max-cost refuses what `cloud estimate` prices higher: %o', async (metadata) => {
  const flags = metadata.shards ? `--shards ${metadata.shards}` : '';
  const { shards, estimatedUsd } = estimated(BODY, flags);
  expect(estimated(BODY, `${flags} --max-cost ${0.99 * estimatedUsd}`.trim()).status).toBe(2);
  const cloud = new MemoryCloud(DEFAULT_MEMORY);
  await cloud.upload(KEY, BODY, { ...metadata, 'max-cost': String(0.99 * estimatedUsd) });
  expect(cloud.json(KEY, 'error.json')).toMatchObject({
    code: 'TOO_LARGE',
    message: expect.stringMatching(/^max-cost: /),
  });
  expect(cloud.calls.map(({ name }) => name)).toEqual(['start', 'fail']);
  await cloud.upload(KEY, BODY, { ...metadata, 'max-cost': String(1.01 * estimatedUsd) });
  expect(cloud.json(KEY, 'result.json').cloud.shards).toBe(shards);
});

test.each([{}, { cover: '95%' }])(
  'the estimate covers the requests and transitions of a run with %o, by less than four times',
  async (question) => {
    const cloud = new MemoryCloud(DEFAULT_MEMORY);
    await cloud.upload(KEY, BODY, { shards: '4', search: 'false', ...question });
    const { instance, cloud: bill } = cloud.json(KEY, 'result.json');
    const fleet = { ...DEFAULT_MEMORY, shards: 4, concurrency: 1000 };
    const { usage } = estimateSharded(instance, parseSolveOptions({ search: false }), fleet, {
      isPlain: !question.cover,
    });
    for (const unit of ['invocations', 's3Reads', 's3Writes', 'transitions']) {
      expect(usage[unit] / bill[unit], unit).toSatisfy((ratio) => ratio > 0.8 && ratio < 4);
    }
  },
);

test('a time limit and too little concurrency each cost more', () => {
  const size = { pairs: 1e8, elements: 5e7, sets: 1e7 };
  const run = (options, concurrency = 1000) =>
    estimateSharded(size, parseSolveOptions(options), { ...DEFAULT_MEMORY, shards: 16, concurrency });
  expect(run({ timeLimit: 3600 }).seconds).toBeGreaterThanOrEqual(3600);
  expect(run({ timeLimit: 3600 }).usd).toBeGreaterThan(3 * run({}).usd);
  expect(run({}, 8).seconds).toBeGreaterThan(2 * run({}).seconds);
});

test('the regions are counted where they may run, and the command says what it would cost without them', () => {
  const fleet = { ...DEFAULT_MEMORY, shards: 16, concurrency: 1000 };
  const price = (size, options, work) => estimateSharded(size, parseSolveOptions(options), fleet, work).usd;
  const large = { pairs: 1e8, elements: 5e7, sets: 1e7 };
  expect(price(large, {})).toBeGreaterThan(1.1 * price(large, {}, { isLocal: false }));
  expect(price(large, { search: false })).toBe(price(large, {}, { isLocal: false }));
  const small = { pairs: 1e6, elements: 5e5, sets: 1e5 };
  expect(price(small, {})).toBe(price(small, {}, { isLocal: false }));

  const folder = scratchFolder({ small: BODY, large: `p edge 1000 900000\n${'e 1 2\n'.repeat(200_000)}` });
  expect(runCli(folder, 'cloud estimate large --shards 4').stderr).toContain('With no local structure, expect');
  expect(runCli(folder, 'cloud estimate small --shards 4').stderr).not.toContain('local structure');
});

test('a large file is estimated from its start, and a bad option is named', () => {
  const huge = `p edge 1000 300000\n${'e 1 2\n'.repeat(200_000)}`;
  expect(estimated(huge, '--shards 20')).toMatchObject({ shards: 20, instance: { elements: 3e5 } });
  expect(runCli(scratchFolder({ x: BODY }), 'cloud estimate x --max-cost cheap')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('--max-cost: found "cheap"'),
  });
});

test("the price counts the bucket's events and, where each request is one to KMS, that too", () => {
  const usage = { invocations: 0, gbSeconds: 0, transitions: 0, s3Reads: 1e6, s3Writes: 1e6 };
  expect(priceOf(usage, { paysKms: false })).toBeCloseTo(0.4 + 5 + 2);
  expect(priceOf(usage, { paysKms: true })).toBeCloseTo(0.4 + 5 + 2 + 6);
  expect(estimated(BODY, '--shards 4 --kms').estimatedUsd).toBeGreaterThan(
    1.2 * estimated(BODY, '--shards 4').estimatedUsd,
  );
});
