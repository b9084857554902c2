// The flags of a solve. Their values stay text, and have no defaults here: `core/options.ts` checks and fills them.
import type { Command } from 'commander';
import type * as z from 'zod/mini';
import { kebabCase } from '../core/base/phrase.ts';
import { optionFromText, parseOptions, type SolveSettings, solveOptionsSchema } from '../core/options.ts';

export type Flags = Readonly<Record<string, unknown>>;

/** `timeLimit` is `--time-limit`. */
export const flagOf = (option: string): string => `--${kebabCase(option)}`;

export const TABLES_HELP = 'csv, parquet, geojson: also write what was chosen, and who is served by whom';

export function addStructureFlags(command: Command): Command {
  return command
    .optionsGroup('Solving:')
    .option('--epsilon <number>', 'the step of the forward phase: smaller is slower and tighter (default: 0.1)')
    .option('--tau <auto|n>', 'use the layers for this τ, or fail if there are none (default: auto)');
}

/** The flags that mean the same in this process and in the cloud. */
export function addSolveFlags(command: Command): Command {
  return addStructureFlags(command)
    .option('--time-limit <seconds>', 'keep improving until this long after the start')
    .option('--gap <fraction>', 'stop once (weight - bound) / weight is at most this (default: 0)')
    .option('--seed <n>', 'the seed of every random choice (default: 1)')
    .option('--no-refine', "the paper's algorithm alone")
    .option('--no-search', 'stop after the rounds, which is all that runs on partitions')
    .option('--shards <n>', 'how many partitions share the work');
}

/** Checks the flags that a schema names, and passes over the others. */
export function parseFlags<Schema extends z.ZodMiniObject>(
  schema: Schema,
  flags: Flags,
  spell = flagOf,
): z.output<Schema> {
  const given = Object.entries(flags).filter(([option]) => option in schema.shape);
  const values = given.map(([option, value]) => [option, typeof value === 'string' ? optionFromText(value) : value]);
  return parseOptions(schema, Object.fromEntries(values), spell);
}

export const solveSettings = (flags: Flags): SolveSettings => parseFlags(solveOptionsSchema, flags);
