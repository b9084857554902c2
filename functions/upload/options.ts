// An upload's options are its metadata, named as the command line's flags.
import * as z from 'zod/mini';
import { SncCoverError } from '../../core/base/errors.ts';
import {
  FILE_OPTIONS,
  LIST_OPTIONS,
  parseReadOptions,
  type ReadOptions,
  readOptionsSchema,
  SWITCH_OPTIONS,
} from '../../core/formats/options.ts';
import {
  optionFromText,
  parseOptions,
  parseSolveOptions,
  type SolveSettings,
  solveOptionsSchema,
} from '../../core/options.ts';

const DOLLARS = { error: 'a number of US dollars, 0 or more' };

/** The options that mean something only in the cloud. */
export const cloudOptionsSchema = z.strictObject({ maxCost: z.optional(z.number(DOLLARS).check(z.gte(0, DOLLARS))) });

const fieldOf = (option: string): string => option.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);

const SOLVE_OPTIONS = Object.keys(solveOptionsSchema.shape).filter((option) => option !== 'threads');
const READ_OPTIONS = Object.keys(readOptionsSchema.shape).filter(
  (option) => !['name', ...FILE_OPTIONS].includes(option),
);
const CLOUD_OPTIONS = Object.keys(cloudOptionsSchema.shape);
const FIELDS = [...SOLVE_OPTIONS, ...READ_OPTIONS, ...CLOUD_OPTIONS].map(fieldOf);

const stemOf = (field: string): string => field.replace(/^no[-_]|[-_]|s$/g, '');

/** Other tools add fields of their own, so only one that is surely meant for us is refused. */
function refuseMistakes(fields: readonly string[]): void {
  const file = FILE_OPTIONS.find((option) => fields.includes(option));
  if (file) {
    const remedy = `snc-cover convert --${file} writes a file that holds both`;
    throw new SncCoverError('BAD_OPTION', `${file}: an upload cannot name a second file. ${remedy}`);
  }
  for (const field of fields.filter((name) => !FIELDS.includes(name))) {
    const meant = FIELDS.find((known) => stemOf(known) === stemOf(field));
    if (meant) throw new SncCoverError('BAD_OPTION', `there is no option ${field}: did you mean ${meant}?`);
  }
}

function readOptionFromText(text: string, option: string): unknown {
  const isAmong = (options: readonly string[]): boolean => options.includes(option);
  if (isAmong(LIST_OPTIONS)) return text.split(',').map((id) => id.trim());
  return isAmong(SWITCH_OPTIONS) ? optionFromText(text) : text.trim();
}

export interface UploadOptions extends z.output<typeof cloudOptionsSchema> {
  readonly settings: SolveSettings;
  readonly read: ReadOptions;
}

export function optionsOf(key: string, metadata: Readonly<Record<string, string>>): UploadOptions {
  refuseMistakes(Object.keys(metadata));
  const given = (options: string[], parse: (text: string, option: string) => unknown): object =>
    Object.fromEntries(
      options
        .filter((option) => fieldOf(option) in metadata)
        .map((option) => [option, parse(metadata[fieldOf(option)], option)]),
    );
  const name = key.slice(key.indexOf('/') + 1);
  return {
    ...parseOptions(cloudOptionsSchema, given(CLOUD_OPTIONS, optionFromText), fieldOf),
    settings: parseSolveOptions(given(SOLVE_OPTIONS, optionFromText), fieldOf),
    read: parseReadOptions({ ...given(READ_OPTIONS, readOptionFromText), name }, fieldOf),
  };
}
