// A scratch folder, the yardstick script that writes graphs into it, and timed runs of our command on them.
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { type Measured, measure } from './process.ts';
import { fromRoot } from './python.ts';

export const CLI = fromRoot('dist/cli.js');
export const YARDSTICK = { type: 'string', default: fromRoot('../shared/tools/yardstick.mjs') } as const;

export interface Workshop {
  readonly yardstick: string;
  readonly scratch: string;
}

export async function inScratch(work: (scratch: string) => void | Promise<void>): Promise<void> {
  const scratch = mkdtempSync(join(tmpdir(), 'snc-cover-bench-'));
  console.log(`${cpus().length} cores of ${cpus()[0].model.trim()}, Node ${process.versions.node}`);
  try {
    await work(scratch);
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

/** A weighted graph with skewed degrees, and five edges for each vertex. */
export function graphOf({ yardstick, scratch }: Workshop, edges: number, ...seed: string[]): string {
  if (!existsSync(yardstick)) throw new Error(`there is no yardstick script at ${yardstick}: name it with --yardstick`);
  const file = join(scratch, `${edges}.dimacs`);
  if (!existsSync(file)) measure([yardstick, 'write', file, String(edges), ...seed]);
  return file;
}

/** A trial of `solve`. `cli` may be another build's. */
export function solving(
  { scratch, cli = CLI }: Workshop & { cli?: string },
  file: string,
  ...flags: string[]
): () => Measured {
  const args = [cli, 'solve', file, '--out', join(scratch, 'result'), '--json', '--quiet', ...flags];
  return () => measure(args, { memory: true });
}

/** A trial of the paper's steps or of the rounds' alone. */
export function staging(stage: 'paper' | 'rounds', file: string, threads: number): () => Measured {
  return () => {
    const run = measure(['--import', 'tsx', fromRoot('bench/support/stage.ts'), stage, file, String(threads)]);
    return { ...run, seconds: Number(run.output) };
  };
}

/** All of them, where none is named. */
export function partsNamed<Part>(parts: Readonly<Record<string, Part>>, names: readonly string[]): Part[] {
  const unknown = names.find((name) => !(name in parts));
  if (unknown) throw new Error(`there is no part ${unknown}: name any of ${Object.keys(parts).join(', ')}`);
  return names.length > 0 ? names.map((name) => parts[name]) : Object.values(parts);
}
