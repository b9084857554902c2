// One file: our command and HiGHS side by side, each in its own process, and then the checks of our result.
import { execFile } from 'node:child_process';
import { existsSync, readFileSync, statSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { readInstance } from '../../core/formats/read.ts';
import { writeInstance } from '../../core/formats/write/convert.ts';
import type { Problem } from '../../core/model/instance.ts';
import { RESULT_FILES } from '../../core/result/files.ts';
import type { ResultSummary } from '../../core/result/summary.ts';
import { fromRoot } from '../peers/python.ts';

/** HiGHS can overrun its limit by minutes. It is stopped after this many times the limit, and has then proved nothing. */
const HIGHS_PATIENCE = 3;

export interface Rules {
  /** Seconds. */
  readonly limit: number;
  readonly scratch: string;
  /** A Python that has highspy; absent to leave HiGHS out. */
  readonly python?: string;
  readonly veripb?: string;
}

export interface Contest {
  readonly summary: ResultSummary;
  readonly seconds: number;
  readonly verifySeconds: number;
  readonly proofBytes: number;
  readonly highs?: { readonly isOptimal: boolean; readonly bound: number };
  /** Whether VeriPB accepted the exported proof, where it was asked. */
  readonly isAccepted?: boolean;
}

const run = promisify(execFile);

/** Runs our command, which must succeed, and returns the seconds that it took. */
async function timeCommand(...args: string[]): Promise<number> {
  const startedAt = performance.now();
  await run(process.execPath, [fromRoot('dist/cli.js'), ...args, '--quiet'], { maxBuffer: 2 ** 28 });
  return (performance.now() - startedAt) / 1000;
}

const summaryIn = (folder: string): ResultSummary =>
  JSON.parse(readFileSync(join(folder, RESULT_FILES.summary), 'utf8'));

async function askHighs(python: string, model: string, limit: number): Promise<Contest['highs']> {
  const args = [fromRoot('bench/proofs/highs.py'), model, String(limit)];
  try {
    return JSON.parse((await run(python, args, { timeout: 1000 * (5 + HIGHS_PATIENCE * limit) })).stdout);
  } catch (error) {
    if ((error as { killed?: boolean }).killed) return { isOptimal: false, bound: 0 };
    throw error;
  }
}

async function askVeriPb(veripb: string, file: string, folder: string): Promise<boolean> {
  const prefix = join(folder, 'export');
  await timeCommand('export-proof', file, folder, '--out', prefix);
  const { stdout } = await run(veripb, [`${prefix}.opb`, `${prefix}.pbp`]).catch(() => ({ stdout: '' }));
  return stdout.includes('VERIFIED BOUNDS');
}

export async function contest(
  file: string,
  problem: Problem,
  { limit, scratch, python, veripb }: Rules,
): Promise<Contest> {
  const [model, folder] = [join(scratch, 'model.mps'), join(scratch, 'result')];
  const instance = await readInstance(file, { problem });
  if (python) await writeFile(model, writeInstance(instance, 'mps', { dropIds: true }));
  const [seconds, highs] = await Promise.all([
    timeCommand('solve', file, '--problem', problem, '--time-limit', String(limit), '--threads', '1', '--out', folder),
    python ? askHighs(python, model, limit) : undefined,
  ]);
  const proof = join(folder, RESULT_FILES.proof);
  // With whole weights, the bound of HiGHS may be rounded up as ours is.
  const bound = highs && instance.weight.every(Number.isInteger) ? Math.ceil(highs.bound - 1e-6) : highs?.bound;
  return {
    summary: summaryIn(folder),
    seconds,
    verifySeconds: await timeCommand('verify', file, folder),
    proofBytes: existsSync(proof) ? statSync(proof).size : 0,
    highs: highs && { isOptimal: highs.isOptimal, bound: bound ?? 0 },
    isAccepted: veripb ? await askVeriPb(veripb, file, folder) : undefined,
  };
}
