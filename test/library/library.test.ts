import { spawnSync } from 'node:child_process';
import { getEventListeners } from 'node:events';
import { createReadStream, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, test } from 'vitest';
import { OPTION_NAMES } from '../../core/formats/options.ts';
import * as library from '../../library/index.ts';
import { root, runCli, scratchFolder, unprovableSystem } from '../support/cli.ts';

const { solve, verify, readInstance, SncCoverError, InputError, NoCoverError } = library;
const LISTS = { A: ['x'], B: ['y'], C: ['x', 'y'] };
const hard = unprovableSystem();
const HOUR = 3600;

test('the exported surface stays as it is', () => {
  expect(Object.keys(library).sort()).toEqual([
    'InputError',
    'NoCoverError',
    'SncCoverError',
    'readInstance',
    'solve',
    'verify',
  ]);
  const types = readFileSync(join(root, 'library/index.ts'), 'utf8').match(/(?<=export type \{)[^}]+|(?<=type )\w+/g);
  expect(types.join().match(/\w+/g).sort().join(' ')).toBe(
    'ErrorCode Input Instance ModelResult Progress Question ReadOptions Result RuledResult Rules SolveOptions Verdict',
  );
});

test('the type ReadOptions documents each option of the table, and no other', () => {
  const [own, types] = ['read-options', 'types'].map((name) => readFileSync(join(root, `library/${name}.ts`), 'utf8'));
  const rules = types.match(/interface Rules \{.*?^\}/ms)[0].replace('groups?', '');
  const documented = (own + rules).match(/\w+(?=\?: )/g);
  expect(documented.toSorted()).toEqual(OPTION_NAMES.toSorted());
});

describe('solve', () => {
  test('returns the cover beside the fields of result.json', async () => {
    const result = await solve(LISTS);
    expect(result).toMatchObject({ version: 1, cover: ['C'], status: 'optimal', weight: 1, lowerBound: 1, gap: 0 });
    expect(result.certificate).toHaveLength(2);
    expect(result.certificate.buffer).toBeInstanceOf(ArrayBuffer);
  });

  test("gives the command line's answer, as often as it is asked", async () => {
    const folder = scratchFolder({ f: hard });
    runCli(folder, 'solve f --no-refine --out .');
    const instance = await readInstance(join(folder, 'f'));
    for (const input of [hard, instance, instance]) {
      const { cover, certificate, ...summary } = await solve(input, { refine: false });
      expect(summary).toEqual(JSON.parse(readFileSync(join(folder, 'result.json'), 'utf8')));
      expect(cover).toEqual(JSON.parse(readFileSync(join(folder, 'cover.json'), 'utf8')));
      expect(Buffer.from(certificate.buffer)).toEqual(readFileSync(join(folder, 'certificate.f64')));
    }
  });

  test('goes on while the caller is busy, and a signal ends it with the best so far', async () => {
    const controller = new AbortController();
    const seen = [];
    const onProgress = (progress) => {
      seen.push(progress);
      if (progress.phase === 'refine') setTimeout(() => controller.abort());
    };
    const result = await solve(hard, { timeLimit: HOUR, signal: controller.signal, onProgress });
    expect(seen.map(({ phase }) => phase)).toContain('forward');
    expect(result.weight).toBeLessThanOrEqual(seen.at(-1).weight);
    expect((await verify(hard, result)).valid).toBe(true);
    expect(getEventListeners(controller.signal, 'abort')).toEqual([]);
  });

  test('a signal that is already aborted gives the first cover', async () => {
    const result = await solve(hard, { timeLimit: HOUR, signal: AbortSignal.abort() });
    expect((await verify(hard, result)).valid).toBe(true);
  });

  test.each([
    ['in this thread', LISTS, undefined],
    ['on a worker', hard, HOUR],
  ])("rejects with onProgress's own error %s", async (_, input, timeLimit) => {
    const error = new Error('mine');
    const onProgress = () => {
      throw error;
    };
    await expect(solve(input, { timeLimit, onProgress })).rejects.toBe(error);
  });

  test('leaves nothing open, whatever flags Node has', () => {
    const script = `import { solve } from '${pathToFileURL(join(root, 'dist/index.js'))}';
      const { cover } = await solve(${JSON.stringify(LISTS)}, { timeLimit: ${HOUR} });
      await solve(${JSON.stringify(hard)}, { timeLimit: 0.3, threads: 2 });
      console.log(cover.join());`;
    const run = spawnSync(process.execPath, ['--input-type=module'], {
      input: script,
      encoding: 'utf8',
      timeout: 60_000,
    });
    expect(run).toMatchObject({ status: 0, stdout: 'C\n', stderr: '' });
  });
});

describe('errors keep their class and code', () => {
  const hopeless = { sets: [{ id: 'A', elements: ['x'] }], universe: ['x', 'clinic'] };

  test.each([
    ['no cover', () => solve(hopeless), NoCoverError, { code: 'NO_COVER', elements: ['clinic'], count: 1 }],
    ['no cover, on a worker', () => solve(hopeless, { timeLimit: 1 }), NoCoverError, { elements: ['clinic'] }],
    [
      'a τ too small, on a worker',
      () => solve(hard, { tau: 1 }),
      SncCoverError,
      { message: expect.stringContaining('1-SNC') },
    ],
    ['a negative weight', () => solve({ sets: [{ weight: -1, elements: [] }] }), InputError, { code: 'BAD_INPUT' }],
    ['a path for an input', () => solve('sites.csv'), InputError, { message: expect.stringContaining('readInstance') }],
    ['a misspelt option', () => solve(LISTS, { timelimit: 1 }), SncCoverError, { code: 'BAD_OPTION' }],
    ['a signal that is none', () => solve(LISTS, { signal: true }), SncCoverError, { code: 'BAD_OPTION' }],
    [
      'a bad line',
      () => readInstance(Buffer.from('p td 2 1\n1 3\n'), { name: 'g' }),
      InputError,
      { file: 'g', line: 2 },
    ],
    ['a missing file', () => readInstance('absent'), InputError, { file: 'absent' }],
    ['a result that is none', () => verify(LISTS, null), InputError, { code: 'BAD_INPUT' }],
  ])('%s', async (_, call, type, fields) => {
    const error = await call().catch((thrown) => thrown);
    expect(error).toBeInstanceOf(type);
    expect(error).toMatchObject(fields);
  });
});

test('verify says what is wrong', async () => {
  const result = await solve(LISTS);
  expect(await verify(LISTS, { ...result, certificate: [...result.certificate] })).toMatchObject({
    valid: true,
    problems: [],
    weight: 1,
    lowerBound: 1,
  });
  expect(await verify(LISTS, { ...result, cover: ['A'] })).toMatchObject({
    valid: false,
    problems: [expect.stringMatching(/\by\b/)],
  });
});

test('readInstance takes a path, a URL, bytes or a stream', async () => {
  const path = join(scratchFolder({ f: LISTS }), 'f');
  for (const source of [
    path,
    pathToFileURL(path),
    readFileSync(path),
    createReadStream(path),
    createReadStream(path, 'utf8'),
  ]) {
    const instance = await readInstance(source);
    expect(instance).toMatchObject({ format: 'json', problem: 'set-cover', elements: 2, sets: 3, pairs: 4 });
    expect(instance.elementId(1)).toBe('y');
  }
});

describe('errors and notes name options, and no flags', () => {
  const read = (text, options) => readInstance(Buffer.from(text), options);

  test('in an error', async () => {
    const error = await read('site,town,hours\nA,p,3\n').catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    expect(error).toMatchObject({
      line: 2,
      reason: expect.stringMatching(/`weightColumn: "hours"`.*`ignoreColumns: \["hours"\]`/),
    });
    await expect(solve(LISTS, { budget: 1, refine: false })).rejects.toThrow(/^`refine: false` is for plain covers/);
  });

  test('in a result, whose schema reads the table again', async () => {
    const matrix = 'id,p,q\nA,1,0\nB,1,1\n';
    const { notes, schema } = await solve(await read(matrix));
    expect(notes).toEqual([expect.stringContaining('`rows: "elements"` turns it round')]);
    expect(await solve(await read(matrix, { schema, strict: true }))).not.toHaveProperty('notes');
  });
});
