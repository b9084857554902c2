// Errors and notes name options. The library spells them as its callers write them, and not as flags.
import { errorFrom, SncCoverError } from '../core/base/errors.ts';
import { type OptionUse, spell } from '../core/base/phrase.ts';
import { type OptionName, READ_OPTIONS } from '../core/formats/options.ts';

/** A keyword needs quotes. A placeholder, a number or a header that has them already does not. */
const literalOf = (value: string | number | false): string =>
  typeof value === 'string' && !/^([A-Z]+|[\d.]+|".*")$/s.test(value) ? JSON.stringify(value) : String(value);

export function asOption({ option, value }: OptionUse): string {
  if (value === undefined) return `\`${option}\``;
  const isList = READ_OPTIONS[option as OptionName]?.form === 'list';
  return `\`${option}: ${isList ? `[${literalOf(value)}]` : literalOf(value)}\``;
}

/** Runs `work`, and words any error of ours for the library. */
export async function inLibraryWords<Result>(work: () => Result | Promise<Result>): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    if (!(error instanceof SncCoverError) || typeof error.phrase === 'string') throw error;
    throw errorFrom({ ...error, phrase: spell(error.phrase, asOption) });
  }
}
