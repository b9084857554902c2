// The readers' options, from flags, and as `result.json` records them so that `verify` needs no flag.
import { dirname, relative, resolve } from 'node:path';
import { InputError, SncCoverError } from '../core/base/errors.ts';
import { asFlag, type OptionUse } from '../core/base/phrase.ts';
import { readLines } from '../core/formats/input/open.ts';
import {
  OPTION_NAMES,
  type OptionName,
  parseReadOptions,
  READ_OPTIONS,
  type ReadOptions,
  withDemandFile,
} from '../core/formats/options.ts';
import { type JobFile, overriding, withPaths } from '../core/job-file.ts';
import { type Flags, flagOf } from './flags.ts';

const MAX_SHOWN_IDS = 5;

/** The ids in the values of one repeatable flag: each is a list with commas, or `@` and a file with one id a line. */
async function idsOf(values: readonly string[], encoding?: string): Promise<string[]> {
  const lists = values.map((value) => (value.startsWith('@') ? readLines(value.slice(1), encoding) : value.split(',')));
  return (await Promise.all(lists))
    .flat()
    .map((id) => id.trim())
    .filter(Boolean);
}

/** Checks the read options among the flags, and passes over the others. They replace those of a job. */
export async function readOptions(flags: Flags): Promise<ReadOptions> {
  const options: Record<string, unknown> = {};
  for (const name of OPTION_NAMES) {
    const value = flags[name];
    if (value === undefined) continue;
    if (!Array.isArray(value)) options[name] = value;
    else if (READ_OPTIONS[name].form === 'list') options[name] = await idsOf(value, flags.encoding as string);
    else options[name] = value.length === 1 ? value[0] : value;
  }
  const given = parseReadOptions(withDemandFile(options), flagOf);
  return overriding((flags.job as JobFile | undefined)?.read ?? {}, given);
}

/** What `result.json` adds to a summary. A second file's path starts from the input's folder, as the two move together. */
export function recordOf({ schema: _, ...options }: ReadOptions, file: string): { readOptions?: ReadOptions } {
  if (Object.keys(options).length === 0) return {};
  return { readOptions: withPaths(options, (path) => relative(dirname(file), path)) };
}

/** The options that a `result.json` records, with their paths made good for the input at `file`. */
export function recordedOptions(record: unknown, file: string, summaryFile: string): ReadOptions {
  try {
    return withPaths(parseReadOptions(record ?? {}), (path) => relative('.', resolve(dirname(file), path)));
  } catch (error) {
    throw error instanceof SncCoverError
      ? new InputError(`readOptions: ${error.message}`, { file: summaryFile })
      : error;
  }
}

/** Options as one would type them, long lists cut short. */
export function asFlags(options: ReadOptions): string {
  const valuesOf = (name: string, value: unknown): OptionUse['value'][] => {
    if (!Array.isArray(value)) return [value === true ? undefined : (value as OptionUse['value'])];
    if (READ_OPTIONS[name as OptionName].form === 'repeated') return value;
    return [value.slice(0, MAX_SHOWN_IDS).join() + (value.length > MAX_SHOWN_IDS ? `,… (${value.length} ids)` : '')];
  };
  return Object.entries(options)
    .flatMap(([name, given]) => valuesOf(name, given).map((value) => asFlag({ option: name, value })))
    .join(' ');
}
