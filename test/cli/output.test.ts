import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { afterEach, expect, test, vi } from 'vitest';
import { writeFolder, writeOutput } from '../../cli/output.ts';
import { settleFolder } from '../../cli/swap.ts';
import { root, runCli, scratchFolder } from '../support/cli.ts';

const EARLIER = { a: 'old a', b: 'old b', 'notes.txt': 'mine' };

const contents = (folder) =>
  Object.fromEntries(fs.readdirSync(folder).map((name) => [name, fs.readFileSync(join(folder, name), 'utf8')]));

function* failing() {
  yield 'half';
  throw new Error('disk full');
}

afterEach(() => vi.restoreAllMocks());

test('replaces its own files and leaves the others', async () => {
  const folder = scratchFolder(EARLIER);
  await writeFolder(folder, { a: ['new', ' a'], b: 'new b' });
  expect(contents(folder)).toEqual({ a: 'new a', b: 'new b', 'notes.txt': 'mine' });
});

test('a failure while writing changes nothing', async () => {
  const folder = scratchFolder(EARLIER);
  await expect(writeFolder(folder, { a: 'new', b: failing() })).rejects.toThrow('disk full');
  await expect(writeFolder(join(folder, 'fresh'), { a: 'new', b: failing() })).rejects.toThrow('disk full');
  await expect(writeOutput(join(folder, 'a'), failing())).rejects.toThrow('disk full');
  expect(contents(folder)).toEqual(EARLIER);
});

test.each([1, 2, 3, 4, 5])('a failure at move %i puts the earlier files back', async (failingMove) => {
  const folder = scratchFolder(EARLIER);
  const rename = fs.renameSync;
  let moves = 0;
  vi.spyOn(fs, 'renameSync').mockImplementation((from, to) => {
    if (++moves === failingMove) throw new Error('locked');
    rename(from, to);
  });
  await expect(writeFolder(folder, { a: 'new a', b: 'new b' })).rejects.toThrow('locked');
  expect(contents(folder)).toEqual(EARLIER);
});

test('the last file is never there beside a file of another run', async () => {
  const folder = scratchFolder(EARLIER);
  const rename = fs.renameSync;
  const seen = [];
  vi.spyOn(fs, 'renameSync').mockImplementation((from, to) => {
    rename(from, to);
    seen.push(
      ['a', 'b'].map((name) => fs.existsSync(join(folder, name)) && fs.readFileSync(join(folder, name), 'utf8')),
    );
  });
  await writeFolder(folder, { a: 'new a', b: 'new b' });
  expect(seen.filter(([, b]) => b)).toEqual([
    ['old a', 'old b'],
    ['new a', 'new b'],
  ]);
});

test('writes through a link', async () => {
  const folder = scratchFolder({ real: 'old' });
  fs.symlinkSync('real', join(folder, 'link'));
  await writeOutput(join(folder, 'link'), 'new');
  expect(contents(folder)).toEqual({ real: 'new', link: 'new' });
});

/** A process that writes `a` and `b` into the folder, and is killed before or after its rename of that number. */
function killedWriter(folder, fatal, lands) {
  const script = `
    import fs from 'node:fs';
    import { writeFolder } from ${JSON.stringify(join(root, 'cli/output.ts'))};
    const rename = fs.renameSync;
    let moves = 0;
    fs.renameSync = (from, to) => {
      if (++moves !== ${fatal} || ${lands}) rename(from, to);
      if (moves === ${fatal}) process.kill(process.pid, 'SIGKILL');
    };
    await writeFolder(${JSON.stringify(folder)}, { a: 'new a', b: 'new b' });`;
  return spawnSync(process.execPath, ['--import', 'tsx', '--input-type=module', '--eval', script], { cwd: root });
}

test.each([1, 2, 3, 4, 5])('after a kill at move %i, the next reader finds the whole new result', async (fatal) => {
  const folder = scratchFolder(EARLIER);
  expect(killedWriter(folder, fatal, true).signal).toBe('SIGKILL');
  await settleFolder(folder);
  expect(contents(folder)).toEqual({ a: 'new a', b: 'new b', 'notes.txt': 'mine' });
});

test.each([1, 3])('after a kill before move %i, the next writer leaves nothing hidden', async (fatal) => {
  const folder = scratchFolder(EARLIER);
  expect(killedWriter(folder, fatal, false).signal).toBe('SIGKILL');
  await writeFolder(folder, { a: 'newest a', b: 'newest b' });
  expect(contents(folder)).toEqual({ a: 'newest a', b: 'newest b', 'notes.txt': 'mine' });
});

test('a writer waits while a living process swaps', async () => {
  const folder = scratchFolder(EARLIER);
  const lock = join(folder, '.snc-cover-swap');
  fs.mkdirSync(join(lock, `${process.ppid}@${encodeURIComponent(hostname())}`), { recursive: true });
  const writing = writeFolder(folder, { a: 'new a', b: 'new b' });
  await sleep(200);
  expect(fs.readFileSync(join(folder, 'a'), 'utf8')).toBe('old a');
  fs.rmSync(lock, { recursive: true });
  await writing;
  expect(contents(folder)).toEqual({ a: 'new a', b: 'new b', 'notes.txt': 'mine' });
});

test('verify finishes the swap of a solve that was killed', () => {
  const killer = `
    const fs = require('node:fs');
    const rename = fs.renameSync;
    fs.renameSync = (from, to) => (to.endsWith('out/cover.json') ? process.kill(process.pid, 'SIGKILL') : rename(from, to));`;
  const folder = scratchFolder({ 'x.json': { A: ['x'], B: ['x'] }, 'killer.cjs': killer });
  expect(runCli(folder, 'solve x.json --forbidden B --out out').status).toBe(0);
  const env = { ...process.env, NODE_OPTIONS: '--require ./killer.cjs' };
  expect(runCli(folder, 'solve x.json --forbidden A --out out', { env }).signal).toBe('SIGKILL');
  expect(fs.readdirSync(join(folder, 'out'))).not.toContain('result.json');
  expect(runCli(folder, 'verify x.json out')).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('--forbidden A'),
  });
  expect(fs.readdirSync(join(folder, 'out'))).toEqual(['certificate.f64', 'cover.json', 'report.html', 'result.json']);
});
