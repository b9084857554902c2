import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { writeInstance } from '../../core/formats/write/convert.ts';
import type { Instance } from '../../core/model/instance.ts';
import { fromRoot, install, PYTHON } from '../support/python.ts';

const CACHE = join(tmpdir(), 'snc-cover-relaxations');
const HIGHS_SECONDS = 60;

async function askHighs(instance: Instance, model: string): Promise<string> {
  if (!install('highspy')) throw new Error('highspy would not install');
  await writeFile(model, await writeInstance(instance, 'mps', { dropIds: true }));
  try {
    const script = fromRoot('bench/quality/relaxation.py');
    return execFileSync(PYTHON, [script, model, String(HIGHS_SECONDS)], { encoding: 'utf8' });
  } finally {
    rmSync(model);
  }
}

/** The optimum of the linear relaxation, if HiGHS finds it within a minute. Answers are kept between runs. */
export async function relaxationOptimum(file: string, instance: Instance): Promise<number | undefined> {
  mkdirSync(CACHE, { recursive: true });
  const kept = join(CACHE, encodeURIComponent(file));
  if (!existsSync(kept)) writeFileSync(kept, await askHighs(instance, `${kept}.mps`));
  const text = readFileSync(kept, 'utf8').trim();
  return text === '' ? undefined : Number(text);
}
