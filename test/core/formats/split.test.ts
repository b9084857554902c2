import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { afterAll, describe, expect, test, vi } from 'vitest';
import { ThreadPool } from '../../../core/engine/threads.ts';
import { fileAt } from '../../../core/formats/input/disk.ts';
import { readOnThreads } from '../../../core/formats/parallel.ts';
import { readInstance } from '../../../core/formats/read.ts';
import * as split from '../../../core/formats/split.ts';
import { planSplit } from '../../../core/formats/split-plan.ts';
import { nameOf } from '../../../core/model/names.ts';
import { systemFromLists } from '../../support/systems.ts';
import { formatOf, samples } from './samples.ts';
import { faultOf, inPieces, read, written } from './support.ts';

const SAMPLES = samples(300);
const SPLITTING = Object.keys(SAMPLES).filter((name) => name !== 'orlib');

const planOf = (content, options = {}) => planSplit(Buffer.from(content), Buffer.byteLength(content), options);

function fetchFrom(content) {
  const bytes = Buffer.from(content);
  return (from, to) => {
    if (!(from >= 0 && from < to && to <= bytes.length)) throw new RangeError(`asked for ${from} to ${to}`);
    return inPieces(bytes.subarray(from, to), 211);
  };
}

/** Reads a file as shards do, with the plan passed through JSON. */
async function readInRanges(content, count, options = {}) {
  const plan = JSON.parse(JSON.stringify(planOf(content, options)));
  const fetch = fetchFrom(content);
  const lists = Array.from({ length: plan.setCount }, () => []);
  const weights = lists.map(() => 1);
  const totals = [];
  for (let index = 0, firstRecord = 0; index < count; index++) {
    const range = { index, count };
    const records = await split.readRange(plan, range, fetch, firstRecord).catch((error) => {
      throw Object.assign(error, { line: error.line + split.linesBefore(plan, totals) });
    });
    if (plan.needsCount) firstRecord += await split.countRecords(plan, range, fetch);
    const firstRow = split.sumTotals(totals).rowCount;
    split.forEachPair(plan, range, records, firstRow, (set, element) => lists[set].push(element));
    for (const [i, weight] of records.weights.entries()) weights[records.weightedSets[i] ?? firstRow + i] = weight;
    totals.push(records.totals);
  }
  split.checkTotals(plan, totals);
  return systemFromLists(lists, weights, plan.elementCount);
}

describe.each(SPLITTING)('%s', (name) => {
  const text = SAMPLES[name];

  test('gives the same system in any number of ranges', async () => {
    const { system } = await read(text);
    for (const count of [1, 3, 16]) expect(await readInRanges(text, count)).toEqual(system);
    expect(await readInRanges(`\ufeff${text.replaceAll('\n', '\r\n').slice(0, -2)}`, 5)).toEqual(system);
  });

  test('gives the same error', async () => {
    const options = { format: formatOf(name) };
    const lines = text.split('\n');
    for (const damaged of [lines.slice(0, 80), lines.with(70, '1 ? 3')].map((kept) => `${kept.join('\n')}\n`)) {
      const { reason, line } = await faultOf(damaged, options);
      await expect(readInRanges(damaged, 4, options)).rejects.toMatchObject({ reason, line });
    }
  });
});

test('ranges may be smaller than a line', async () => {
  const text = '3 2 10\n2 2\n5 1 3\n2 2';
  expect(await readInRanges(text, 40)).toEqual((await read(text)).system);
});

test('METIS with an edge on one line only fails the check', async () => {
  await expect(readInRanges('3 2\n2\n1 3\n1\n', 2, { format: 'metis' })).rejects.toThrow('both ends');
});

test('the binary form splits, with its ids', async () => {
  const instance = await read('set,element,weight\nA,x,2\nBé,x,3\nBé,y,3\nC,z,1\n');
  const bytes = await written(instance, 'binary');
  for (const count of [1, 2, 7]) expect(await readInRanges(bytes, count)).toEqual(instance.system);
  const names = await split.readNames(planOf(bytes), 'set', [1, 3], fetchFrom(bytes));
  expect([nameOf(names, 0), nameOf(names, 1)]).toEqual(['Bé', 'C']);
});

test('other files have no plan', () => {
  const { orlib, dimacs } = SAMPLES;
  const others = [orlib, gzipSync(dimacs), Buffer.from(dimacs, 'utf16le'), dimacs.replaceAll('\n', '\r')];
  for (const content of [...others, '{"A":[1]}', 'set,element\n', '0 1\n1 2\n', '0 1 2\n3\n', '']) {
    expect(planOf(content)).toBeUndefined();
  }
});

describe('on threads', () => {
  const folder = mkdtempSync(join(tmpdir(), 'snc-split-'));
  const path = join(folder, 'instance');
  const pool = new ThreadPool(3);
  afterAll(() => {
    pool.close();
    rmSync(folder, { recursive: true });
  });

  test.each(SPLITTING)('%s gives the same instance', async (name) => {
    writeFileSync(path, SAMPLES[name]);
    const threaded = await readOnThreads(fileAt(path, SAMPLES[name].length), { pool }, 100);
    expect({ ...threaded, notes: threaded.notes ?? [] }).toEqual(await readInstance(path));
  });

  test('a fault in a large file is placed by reading it in order', async () => {
    const worker = vi.spyOn(pool, 'worker');
    writeFileSync(path, `p td 2 1\n${`c ${'x'.repeat(1000)}\n`.repeat(17000)}1 3\n`);
    await expect(readInstance(path, { pool })).rejects.toMatchObject({ file: path, line: 17002 });
    expect(worker).toHaveBeenCalled();
  });
});
