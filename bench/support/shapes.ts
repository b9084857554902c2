// Generated instances of several shapes, which a script outside the project writes, and runs of our command on them.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { ResultSummary } from '../../core/result/summary.ts';
import { type Measured, measure } from './process.ts';
import { fromRoot } from './python.ts';
import { CLI } from './workshop.ts';

export const SHAPES = ['hub', 'stars', 'geometric', 'copies', 'reach', 'power'];

/** The option `--shapes`. */
export const SHAPES_SCRIPT = { type: 'string', default: fromRoot('../shared/tools/shapes.mjs') } as const;

export interface Shop {
  readonly shapes: string;
  readonly scratch: string;
}

export interface ShapeFile {
  readonly file: string;
  /** The weight that the script's own plain greedy reaches. */
  readonly greedy: number;
}

const written = new Map<string, ShapeFile>();

export function shapeFile({ shapes, scratch }: Shop, shape: string, pairs: number): ShapeFile {
  if (!existsSync(shapes)) throw new Error(`there is no script at ${shapes}: name it with --shapes`);
  const file = join(scratch, `${shape}-${pairs}.rail`);
  const known = written.get(file) ?? {
    file,
    greedy: JSON.parse(measure([shapes, shape, String(pairs), file]).output).weight,
  };
  written.set(file, known);
  return known;
}

export type Run = Measured & { readonly result: ResultSummary };

/** `cli` may be another build's. */
export function solve(file: string, flags: readonly string[], cli = CLI): Run {
  const run = measure([cli, 'solve', file, '--json', '--quiet', ...flags], { memory: true });
  return { ...run, result: JSON.parse(run.output) };
}
