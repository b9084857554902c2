// Replaces several files of a folder as if in one step, even if the process is killed or another writes there too.
//
// The new files are staged in a hidden folder, with a list of their names. Renaming that to `.snc-cover-swap` takes the
// lock, since no rename replaces a folder that has content. Whoever finds the lock of a dead process finishes its swap.
import fs from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { isTableName } from '../core/result/tables/names.ts';

const PREFIX = '.snc-cover-';
const LOCK = `${PREFIX}swap`;
const PLAN = 'plan.json';
/** A swap is a few renames. A lock that is older has lost its process, wherever that ran. */
const LOCK_LIFE_MS = 30_000;
const PAUSE_MS = 20;

/** The last of the `names` leaves first and arrives last, so its presence vouches for the others. */
interface Plan {
  readonly names: readonly string[];
  /** Those that have new content. The others are only removed. */
  readonly staged: readonly string[];
}

const ownName = (): string => `${process.pid}@${encodeURIComponent(hostname())}`;

/** Only a process of this machine can be known to have ended. One with our own number is an earlier one. */
function hasEnded(owner: string): boolean {
  const [, pid, host] = /^(\d+)@(.*)$/.exec(owner) ?? [];
  if (host !== encodeURIComponent(hostname())) return false;
  try {
    return owner === ownName() || !process.kill(Number(pid), 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'ESRCH';
  }
}

/** Whether the change was made. It is not where another process has come first. */
function attempt(change: () => void, ...lostWith: string[]): boolean {
  try {
    change();
    return true;
  } catch (error) {
    if (lostWith.includes((error as NodeJS.ErrnoException).code ?? '')) return false;
    throw error;
  }
}

function entriesOf(folder: string): string[] {
  const entries: string[] = [];
  attempt(() => entries.push(...fs.readdirSync(folder)), 'ENOENT', 'ENOTDIR', 'EACCES');
  return entries;
}

/** Whether a folder of this name holds only the parts of a table, and so may be replaced. */
export const holdsOnlyParts = (folder: string, name: string): boolean =>
  entriesOf(join(folder, name)).every((entry) => isTableName(name + entry));

/** The tables that an earlier `result.json` names. Files that it does not name are the user's own. */
function tablesOf(summary: string, folder: string): string[] {
  try {
    const { tables = [] } = JSON.parse(fs.readFileSync(summary, 'utf8'));
    return tables.filter((name: unknown) => isTableName(name) && holdsOnlyParts(folder, name));
  } catch {
    return [];
  }
}

/** Goes on from wherever an earlier try stopped. If a rename fails, those that it has made are undone. */
function carryOut(work: string, folder: string): void {
  const { names, staged }: Plan = JSON.parse(fs.readFileSync(join(work, PLAN), 'utf8'));
  const waiting = staged.filter((name) => fs.existsSync(join(work, 'new', name)));
  const done: [from: string, to: string][] = [];
  const move = (from: string, to: string): void => {
    fs.renameSync(from, to);
    done.unshift([to, from]);
  };
  const setAside = (name: string): void => {
    const isEarlier = waiting.includes(name) || !staged.includes(name);
    if (isEarlier && fs.existsSync(join(folder, name))) move(join(folder, name), join(work, 'earlier', name));
  };
  try {
    for (const name of names.toReversed()) setAside(name);
    for (const name of tablesOf(join(work, 'earlier', names[names.length - 1]), folder)) setAside(name);
    for (const name of waiting) move(join(work, 'new', name), join(folder, name));
  } catch (error) {
    for (const [from, to] of done) fs.renameSync(from, to);
    throw error;
  }
}

/** Carries out the swap that this process holds the lock for, and lets go. */
function finish(folder: string): void {
  const work = join(folder, LOCK, ownName());
  try {
    if (fs.existsSync(join(work, PLAN))) carryOut(work, folder);
  } finally {
    // Without its plan, what a kill leaves from here on is only cleared away.
    fs.rmSync(join(work, PLAN), { force: true });
    fs.rmSync(work, { recursive: true, force: true });
    attempt(() => fs.rmdirSync(join(folder, LOCK)), 'ENOENT', 'ENOTEMPTY', 'EEXIST');
  }
}

/** Waits until no swap is under way in the folder. It finishes one whose process has ended. */
export async function settleFolder(folder: string): Promise<void> {
  const lock = join(folder, LOCK);
  for (let [owner] = entriesOf(lock); owner !== undefined; [owner] = entriesOf(lock)) {
    const age = Date.now() - (fs.statSync(lock, { throwIfNoEntry: false })?.ctimeMs ?? Date.now());
    const takeOver = (): void => fs.renameSync(join(lock, owner), join(lock, ownName()));
    if ((hasEnded(owner) || age > LOCK_LIFE_MS) && attempt(takeOver, 'ENOENT')) finish(folder);
    else await sleep(PAUSE_MS);
  }
  attempt(() => fs.rmdirSync(lock), 'ENOENT', 'ENOTEMPTY', 'EEXIST', 'ENOTDIR', 'EACCES', 'EROFS');
}

/** New files on their way into a folder. */
export class Staging {
  /** Where they are to be written. */
  readonly path: string;
  private readonly folder: string;
  private readonly root: string;

  constructor(folder: string) {
    const isAbandoned = (entry: string): boolean => entry.startsWith(PREFIX) && hasEnded(entry.slice(PREFIX.length));
    for (const entry of entriesOf(folder).filter(isAbandoned))
      fs.rmSync(join(folder, entry), { recursive: true, force: true });
    this.folder = folder;
    this.root = join(folder, PREFIX + ownName());
    this.path = join(this.root, ownName(), 'new');
    fs.mkdirSync(this.path, { recursive: true });
  }

  async swapIn(plan: Plan): Promise<void> {
    const { folder, root, path } = this;
    const [only] = plan.names;
    // One file is replaced in one step, and needs no lock.
    if (plan.names.length === 1) return fs.renameSync(join(path, only), join(folder, only));
    fs.mkdirSync(join(root, ownName(), 'earlier'));
    fs.writeFileSync(join(root, ownName(), PLAN), JSON.stringify(plan));
    do await settleFolder(folder);
    while (!attempt(() => fs.renameSync(root, join(folder, LOCK)), 'ENOTEMPTY', 'EEXIST'));
    finish(folder);
  }

  discard(): void {
    fs.rmSync(this.root, { recursive: true, force: true });
  }
}
