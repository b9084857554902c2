// Writes files so that a failure leaves neither half of the new nor any damage to the old.
import fs from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { badOption, type SncCoverError } from '../core/base/errors.ts';
import { type Content, print } from './terminal.ts';

const STAGING_PREFIX = '.snc-cover-';
const ENDING_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

const refusal = (path: string, reason: string): SncCoverError => badOption(`cannot write ${path}: ${reason}`);

function statIfThere(path: string): fs.Stats | undefined {
  return fs.existsSync(path) ? fs.statSync(path) : undefined;
}

/** A device or a named pipe must be written to, not replaced. */
function isStream(path: string): boolean {
  const stats = statIfThere(path);
  return stats !== undefined && !stats.isFile() && !stats.isDirectory();
}

/** Fails now, not after a long solve, if these files cannot go into the folder or one would replace an input. */
export function checkFolder(folder: string, names: readonly string[], inputs: readonly string[] = []): void {
  if (folder === '') throw badOption('--out: found nothing, expected a path');
  let nearest = resolve(folder);
  while (!fs.existsSync(nearest)) nearest = dirname(nearest);
  if (!fs.statSync(nearest).isDirectory()) throw refusal(`into ${folder}`, `${basename(nearest)} is not a folder`);
  fs.accessSync(nearest, fs.constants.W_OK);
  const sources = inputs.map(statIfThere);
  const isInput = (target?: fs.Stats): boolean =>
    target !== undefined && sources.some((source) => source?.dev === target.dev && source.ino === target.ino);
  if (isInput(statIfThere(folder)))
    throw refusal(`into ${folder}`, 'the folder is an input, whose every file is a set');
  for (const path of names.map((name) => join(folder, name))) {
    const target = statIfThere(path);
    if (target?.isDirectory()) throw refusal(path, 'a folder has that name');
    if (isInput(target)) throw refusal(path, 'it is an input of this command');
  }
}

/** Swaps the staged files in. The last leaves first and arrives last, so its presence vouches for the others. */
function swapIn(staging: string, folder: string, names: readonly string[], staged: readonly string[]): void {
  const earlier = names.filter((name) => fs.existsSync(join(folder, name))).reverse();
  // One file is replaced in one step, and needs no way back.
  const aside = names.length > 1 ? earlier : [];
  const moves = [
    ...aside.map((name) => [join(folder, name), join(staging, `earlier-${name}`)]),
    ...staged.map((name) => [join(staging, name), join(folder, name)]),
  ];
  let done = 0;
  try {
    for (; done < moves.length; done++) fs.renameSync(moves[done][0], moves[done][1]);
  } catch (error) {
    for (const [from, to] of moves.slice(0, done).reverse()) fs.renameSync(to, from);
    throw error;
  }
}

/** Runs `cleanUp` after the work, and also if a signal that nobody else handles ends the process during it. */
async function withCleanUp(cleanUp: () => void, work: () => Promise<void>): Promise<void> {
  const unhandled = ENDING_SIGNALS.filter((signal) => process.listenerCount(signal) === 0);
  const finish = (): void => {
    cleanUp();
    for (const signal of unhandled) process.off(signal, die);
  };
  const die = (signal: NodeJS.Signals): void => {
    finish();
    process.kill(process.pid, signal);
  };
  for (const signal of unhandled) process.on(signal, die);
  await work().finally(finish);
}

/**
 * Writes all of the files, in their order, or none. One with no content is removed, if an earlier run left it. Whatever
 * else the folder holds stays as it is.
 */
export async function writeFolder(folder: string, files: Readonly<Record<string, Content | undefined>>): Promise<void> {
  const names = Object.keys(files);
  checkFolder(folder, names);
  const created = fs.mkdirSync(folder, { recursive: true });
  const staging = fs.mkdtempSync(join(folder, STAGING_PREFIX));
  const cleanUp = (): void => {
    fs.rmSync(staging, { recursive: true, force: true });
    if (created && fs.readdirSync(folder).length === 0) fs.rmdirSync(folder);
  };
  await withCleanUp(cleanUp, async () => {
    const staged = names.filter((name) => files[name] !== undefined);
    for (const name of staged) await fs.promises.writeFile(join(staging, name), files[name] as Content);
    swapIn(staging, folder, names, staged);
  });
}

/** Fails now if `writeOutput` would fail, replace an input, or spill binary data on a terminal. */
export function checkOutput(path: string | undefined, isBinary: boolean, inputs: readonly string[]): void {
  if (path === undefined || path === '-') {
    if (isBinary && process.stdout.isTTY) throw refusal('binary data to a terminal', 'name a file with --out');
  } else if (!isStream(path)) checkFolder(dirname(path), [basename(path)], inputs);
}

/** Writes one file whole or not at all; with no path, or `-`, it prints. */
export async function writeOutput(path: string | undefined, content: Content): Promise<void> {
  if (path === undefined || path === '-') return print(content);
  if (isStream(path)) return fs.promises.writeFile(path, content);
  const target = fs.existsSync(path) ? fs.realpathSync(path) : path;
  return writeFolder(dirname(target), { [basename(target)]: content });
}
