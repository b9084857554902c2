import { badOption, errorFrom, InputError, SncCoverError } from '../base/errors.ts';
import { listed, option, type Phrase, phrase } from '../base/phrase.ts';
import type { Problem } from '../model/instance.ts';

const MAX_QUOTED = 60;

/** A piece of the input, fit for a message: short, and with its control characters escaped. */
export const quote = (text: string): string =>
  JSON.stringify(text.length > MAX_QUOTED ? `${text.slice(0, MAX_QUOTED)}…` : text);

/** The first few of some names, quoted, and how many more there are. */
export const quoteSome = (names: readonly string[], most = 3): string =>
  listed(names.slice(0, most).map(quote), names.length, most);

/** Such as "1 line" or "3 lines". */
export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

export const mismatch = (found: Phrase, expected: Phrase, line?: number): InputError =>
  new InputError(phrase`found ${found}, expected ${expected}`, { line });

export const cutShort = (packing: string): InputError =>
  mismatch('the end of the file', `more ${packing} data: the file is cut short`);

/** The problem that was asked for, if the format can state it; else the format's first. */
export function chooseProblem(format: string, problems: readonly Problem[], asked: Problem | undefined): Problem {
  if (asked === undefined) return problems[0];
  if (problems.includes(asked)) return asked;
  const stated = problems.join(' or ');
  throw badOption(phrase`found ${option('problem', asked)}, expected ${stated} for this ${format} file`);
}

/** Runs `read`, and names the file in any error of ours that does not name one yet. */
export async function inFile<Result>(file: string | undefined, read: () => Promise<Result>): Promise<Result> {
  try {
    return await read();
  } catch (error) {
    const needsFile = error instanceof SncCoverError && error.file === undefined && error.code !== 'NO_COVER';
    throw needsFile ? Object.assign(errorFrom({ ...error, file }), { cause: error }) : error;
  }
}
