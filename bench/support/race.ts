// Our command and HiGHS, each in a process of its own, so that they can run side by side.
import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { RESULT_FILES } from '../../core/result/files.ts';
import type { ResultSummary } from '../../core/result/summary.ts';
import { fromRoot, install, PYTHON } from './python.ts';
import { CLI } from './workshop.ts';

/** HiGHS can overrun its limit by minutes. It is stopped after this many times the limit, and has then proved nothing. */
const HIGHS_PATIENCE = 2;

export interface Rules {
  /** Seconds. */
  readonly limit: number;
  readonly scratch: string;
  /** A Python that has highspy; absent to leave HiGHS out. */
  readonly python?: string;
}

/** The bound and the objective are 0 where it has none. */
export interface HighsAnswer {
  readonly isOptimal: boolean;
  readonly bound: number;
  readonly objective: number;
}

export const runProgram = promisify(execFile);

/** Runs our command, which must succeed, and returns the seconds that it took. */
export async function timeCommand(...args: string[]): Promise<number> {
  const startedAt = performance.now();
  await runProgram(process.execPath, [CLI, ...args, '--quiet'], { maxBuffer: 2 ** 28 });
  return (performance.now() - startedAt) / 1000;
}

export const summaryIn = (folder: string): ResultSummary =>
  JSON.parse(readFileSync(join(folder, RESULT_FILES.summary), 'utf8'));

export function pythonWithHighs(): string {
  if (process.env.HIGHS_PYTHON) return process.env.HIGHS_PYTHON;
  if (!install('highspy')) throw new Error('highspy would not install');
  return PYTHON;
}

export async function askHighs(python: string, model: string, limit: number): Promise<HighsAnswer> {
  const args = [fromRoot('bench/support/highs.py'), model, String(limit)];
  try {
    return JSON.parse((await runProgram(python, args, { timeout: 1000 * (2 + HIGHS_PATIENCE * limit) })).stdout);
  } catch (error) {
    if ((error as { killed?: boolean }).killed) return { isOptimal: false, bound: 0, objective: 0 };
    throw error;
  }
}
