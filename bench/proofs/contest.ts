// One file: our command and HiGHS side by side, each in its own process, and then the checks of our result.
import { existsSync, statSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { readInstance } from '../../core/formats/read.ts';
import { writeInstance } from '../../core/formats/write/convert.ts';
import type { Problem } from '../../core/model/instance.ts';
import { RESULT_FILES } from '../../core/result/files.ts';
import type { ResultSummary } from '../../core/result/summary.ts';
import { askHighs, type HighsAnswer, type Rules, runProgram, summaryIn, timeCommand } from '../support/race.ts';

export interface Contest {
  readonly summary: ResultSummary;
  readonly seconds: number;
  readonly verifySeconds: number;
  readonly proofBytes: number;
  readonly highs?: HighsAnswer;
  /** Whether VeriPB accepted the exported proof, where it was asked. */
  readonly isAccepted?: boolean;
}

async function askVeriPb(veripb: string, file: string, folder: string): Promise<boolean> {
  const prefix = join(folder, 'export');
  await timeCommand('export-proof', file, folder, '--out', prefix);
  const { stdout } = await runProgram(veripb, [`${prefix}.opb`, `${prefix}.pbp`]).catch(() => ({ stdout: '' }));
  return stdout.includes('VERIFIED BOUNDS');
}

export async function contest(
  file: string,
  problem: Problem,
  { limit, scratch, python, veripb }: Rules & { readonly veripb?: string },
): Promise<Contest> {
  const [model, folder] = [join(scratch, 'model.mps'), join(scratch, 'result')];
  const instance = await readInstance(file, { problem });
  if (python) await writeFile(model, await writeInstance(instance, 'mps', { dropIds: true }));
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
    highs: highs && { ...highs, bound: bound ?? 0 },
    isAccepted: veripb ? await askVeriPb(veripb, file, folder) : undefined,
  };
}
