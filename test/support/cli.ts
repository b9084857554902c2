import { spawn, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';
import { randomStream } from '../../core/base/random.ts';

export const root = fileURLToPath(new URL('../..', import.meta.url));
export const cliFile = join(root, 'dist/cli.js');

/** A folder that holds these files and lasts for one test. An object is written as JSON. */
export function scratchFolder(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'snc-cover-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) {
    const isRaw = typeof content === 'string' || content instanceof Uint8Array;
    writeFileSync(join(folder, name), isRaw ? content : JSON.stringify(content));
  }
  return folder;
}

/** Runs the built command in a folder. `line` is split at spaces. */
export function runCli(cwd, line, options = {}) {
  const args = line.split(' ').filter(Boolean);
  return spawnSync(process.execPath, [cliFile, ...args], { cwd, encoding: 'utf8', maxBuffer: 2 ** 28, ...options });
}

/** Starts the command. `says(pattern)` waits for standard error to match, and `ended` for the process. */
export function startCli(cwd, line) {
  const child = spawn(process.execPath, [cliFile, ...line.split(' ')], { cwd });
  onTestFinished(() => void child.kill('SIGKILL'));
  const heard = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) child[name].on('data', (chunk) => (heard[name] += chunk));
  const ended = new Promise((resolve) => child.on('close', (status, signal) => resolve({ status, signal, ...heard })));
  const says = (pattern) =>
    new Promise((resolve, reject) => {
      child.stderr.on('data', () => pattern.test(heard.stderr) && resolve(undefined));
      ended.then(() => reject(new Error(`it ended without saying ${pattern}: ${heard.stderr}`)));
    });
  return { child, ended, says };
}

/** A random system of unit weights, whose bound stays too far below any cover for a solve to end early. */
export function unprovableSystem(sets = 300) {
  const next = randomStream(1, 'unprovable');
  const lists = Array.from({ length: sets }, () => []);
  for (let element = 0; element < 4 * sets; element++) {
    for (let i = 0; i < 4; i++) lists[Math.floor(next() * sets)].push(`e${element}`);
  }
  return Object.fromEntries(lists.map((elements, set) => [`s${set}`, elements]));
}
