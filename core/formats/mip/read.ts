import type { Instance } from '../../model/instance.ts';
import { chooseProblem } from '../faults.ts';
import type { Chunks } from '../input/chunks.ts';
import type { ReadOptions } from '../options.ts';
import { readCovering } from './covering.ts';
import { readGeneral } from './general.ts';
import { parseLp } from './lp.ts';
import { parseMps } from './mps.ts';

export async function readProgram(format: 'lp' | 'mps', text: Chunks, options: ReadOptions): Promise<Instance> {
  chooseProblem(format, ['set-cover'], options.problem);
  const program = await (format === 'lp' ? parseLp(text) : parseMps(text));
  // The reader of covers turns some rows into bounds, which is sound only if the program proves to be one.
  const stated = program.variables.map((variable) => ({ ...variable }));
  const cover = readCovering(program, format);
  if (cover) return cover;
  for (const [index, variable] of stated.entries()) program.variables[index] = variable;
  return readGeneral(program, format);
}
