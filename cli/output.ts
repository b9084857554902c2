// Writes files so that a failure leaves neither half of the new nor any damage to the old.
import fs from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { badOption, type SncCoverError } from '../core/base/errors.ts';
import { holdsOnlyParts, Staging } from './swap.ts';
import { type Content, print } from './terminal.ts';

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
  if (isInput(statIfThere(folder))) throw refusal(`into ${folder}`, 'the folder is an input, whose every file is read');
  for (const name of names) {
    const path = join(folder, name);
    const target = statIfThere(path);
    const isOurs = name.endsWith('/') && holdsOnlyParts(folder, name);
    if (target?.isDirectory() && !isOurs) throw refusal(path, 'a folder has that name');
    if (isInput(target)) throw refusal(path, 'it is an input of this command');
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

/** By name, which may be that of a part in a folder, such as `chosen/part-00000.csv`. */
export type Files = Readonly<Record<string, Content | undefined>>;

/**
 * Writes all of the files, in their order, or none. One with no content is removed, if an earlier run left it, and so
 * are an earlier result's tables. Whatever else the folder holds stays as it is.
 */
export async function writeFolder(folder: string, files: Files): Promise<void> {
  const entriesOf = (paths: readonly string[]): string[] => [
    ...new Set(paths.map((path) => path.replace(/\/.*/, '/'))),
  ];
  const written = Object.keys(files).filter((name) => files[name] !== undefined);
  const names = entriesOf(Object.keys(files));
  checkFolder(folder, names);
  const created = fs.mkdirSync(folder, { recursive: true });
  const staging = new Staging(folder);
  const cleanUp = (): void => {
    staging.discard();
    if (created && fs.readdirSync(folder).length === 0) fs.rmdirSync(folder);
  };
  await withCleanUp(cleanUp, async () => {
    for (const name of written) {
      fs.mkdirSync(dirname(join(staging.path, name)), { recursive: true });
      await fs.promises.writeFile(join(staging.path, name), files[name] as Content);
    }
    await staging.swapIn({ names, staged: entriesOf(written) });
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
