// An upload's options are its metadata, named as the command line's flags.
import { SncCoverError } from '../../core/base/errors.ts';
import { parseReadOptions, type ReadOptions, readOptionsSchema } from '../../core/formats/options.ts';
import { optionFromText, parseSolveOptions, type SolveSettings, solveOptionsSchema } from '../../core/options.ts';

const fieldOf = (option: string): string => option.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);

const SOLVE_OPTIONS = Object.keys(solveOptionsSchema.shape).filter((option) => option !== 'threads');
const READ_OPTIONS = Object.keys(readOptionsSchema.shape).filter((option) => !['name', 'weights'].includes(option));
const LIST_OPTIONS = ['required', 'forbidden', 'universe'];
const FIELDS = [...SOLVE_OPTIONS, ...READ_OPTIONS].map(fieldOf);

const stemOf = (field: string): string => field.replace(/^no[-_]|[-_]|s$/g, '');

/** Other tools add fields of their own, so only one that is surely meant for us is refused. */
function refuseMistakes(fields: readonly string[]): void {
  if (fields.includes('weights')) {
    const remedy = 'snc-cover convert --weights writes a file that holds them';
    throw new SncCoverError('BAD_OPTION', `weights: an upload cannot name a second file. ${remedy}`);
  }
  for (const field of fields.filter((name) => !FIELDS.includes(name))) {
    const meant = FIELDS.find((known) => stemOf(known) === stemOf(field));
    if (meant) throw new SncCoverError('BAD_OPTION', `there is no option ${field}: did you mean ${meant}?`);
  }
}

const readOptionFromText = (text: string, option: string): string | string[] =>
  LIST_OPTIONS.includes(option) ? text.split(',').map((id) => id.trim()) : text.trim();

export interface UploadOptions {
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
    settings: parseSolveOptions(given(SOLVE_OPTIONS, optionFromText), fieldOf),
    read: parseReadOptions({ ...given(READ_OPTIONS, readOptionFromText), name }, fieldOf),
  };
}
