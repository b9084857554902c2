import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { createInterface } from 'node:readline';
import pMap from 'p-map';
import { nameOf } from '../../core/model/names.ts';
import { Choice } from '../../core/verify/choice.ts';
import { findSets } from '../../core/verify/cover.ts';
import { Question } from '../../core/verify/question.ts';
import { readWeightLine, type Solver } from './solvers.ts';
import type { Subject } from './subject.ts';

export interface Conditions {
  /** Seconds from the start of each process. */
  readonly limit: number;
  /** Seconds past the limit at which a process is killed. */
  readonly grace: number;
  readonly cores: number;
  readonly jobs: number;
}

export interface Entry {
  readonly subject: Subject;
  readonly solver: Solver;
  /** In place of the common limit. */
  readonly limit?: number;
}

export type Trace = [seconds: number, weight: number][];

export interface Trial extends Entry {
  /** Recomputed from its cover; absent if it gave none that holds. */
  readonly weight?: number;
  readonly failure?: string;
  /** Its improvements, down to `weight`. */
  readonly trace: Trace;
  readonly seconds: number;
}

interface Run {
  readonly entry: Entry;
  readonly announced: Trace;
  readonly seconds: number;
  readonly ending: 'finished' | 'killed' | 'crashed';
  /** The ids that it printed, or the positions that it wrote. */
  readonly cover?: string[] | Int32Array;
}

/** The words that keep a command on the cores of one job, where the system can. */
export function pinning(slot: number, cores: number): string[] {
  const words = ['-c', `${slot * cores}-${(slot + 1) * cores - 1}`];
  return spawnSync('taskset', [...words, 'true']).status === 0 ? ['taskset', ...words] : [];
}

function takeCover(path: string): Int32Array | undefined {
  if (!existsSync(path)) return undefined;
  const cover = new Int32Array(new Uint8Array(readFileSync(path)).buffer);
  rmSync(path);
  return cover;
}

async function runOnce(entry: Entry, conditions: Conditions, pin: readonly string[], slot: number): Promise<Run> {
  const { subject, solver, limit = conditions.limit } = entry;
  const { cores, grace } = conditions;
  const coverPath = `${subject.arrays}.cover-${slot}`;
  const began = Date.now();
  const elapsed = (): number => (Date.now() - began) / 1000;
  const order = {
    ...subject,
    problem: subject.instance.problem,
    coverPath,
    limit,
    deadline: began / 1000 + limit,
    cores,
  };
  const [program, ...words] = [...pin, ...solver.command(order).map(String)];
  const child = spawn(program, words, { timeout: Math.ceil(1000 * (limit + grace)), killSignal: 'SIGKILL' });
  const readLog = solver.logReader?.() ?? readWeightLine;
  const announced: Trace = [];
  const others: string[] = [];
  createInterface(solver.printsCover ? child.stderr : child.stdout).on('line', (line) => {
    const weight = readLog(line);
    if (weight !== undefined && !(weight >= (announced.at(-1)?.[1] ?? Number.NaN))) announced.push([elapsed(), weight]);
  });
  (solver.printsCover ? child.stdout : child.stderr).setEncoding('utf8').on('data', (text) => others.push(text));
  const [status] = await once(child, 'close');
  const seconds = elapsed();
  const ending = child.killed ? 'killed' : status === 0 ? 'finished' : 'crashed';
  console.error(`${subject.name}, ${solver.name}: ${ending} after ${seconds.toFixed(1)} s`);
  if (ending === 'crashed') console.error(others.join('').slice(-500));
  const printed = ending === 'finished' && solver.printsCover ? others.join('').split('\n').filter(Boolean) : undefined;
  return { entry, announced, seconds, ending, cover: printed ?? takeCover(coverPath) };
}

/** Whether one weight is no more than another, but for rounding. */
export const isAtMost = (weight: number, other: number): boolean => weight <= other * (1 + 1e-9);

function judge({ entry, announced, seconds, ending, cover }: Run): Trial {
  const failed = (failure: string): Trial => ({ ...entry, seconds, trace: [], failure });
  if (!cover) return failed(ending === 'crashed' ? 'crashed' : 'no cover');
  const { instance } = entry.subject;
  const ids = Array.isArray(cover) ? cover : Array.from(cover, (set) => nameOf(instance.setNames, set));
  const { chosen, problems } = findSets(instance, ids);
  const choice = new Choice(new Question(instance, []), chosen);
  if (problems.length + choice.problems().length > 0) return failed('wrong cover');
  const { weight } = choice;
  const reached = announced.find(([, claimed]) => isAtMost(claimed, weight))?.[0] ?? seconds;
  const trace: Trace = [...announced.filter(([, claimed]) => !isAtMost(claimed, weight)), [reached, weight]];
  return { ...entry, seconds, weight, trace };
}

/** Runs the entries, each on cores of its own, and checks their covers once no clock is running. */
export async function runTrials(entries: readonly Entry[], conditions: Conditions): Promise<Trial[]> {
  const free = Array.from({ length: conditions.jobs }, (_, slot) => ({ slot, pin: pinning(slot, conditions.cores) }));
  const runInSlot = async (entry: Entry): Promise<Run> => {
    const [place] = free.splice(0, 1);
    const run = await runOnce(entry, conditions, place.pin, place.slot);
    free.push(place);
    return run;
  };
  return (await pMap(entries, runInSlot, { concurrency: conditions.jobs })).map(judge);
}

export function entriesFor(subjects: readonly Subject[], solvers: readonly Solver[]): Entry[] {
  return subjects.flatMap((subject) =>
    solvers
      .filter(({ problems }) => problems?.includes(subject.instance.problem) ?? true)
      .map((solver) => ({ subject, solver })),
  );
}
