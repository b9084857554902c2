// An upload's options are its metadata, named as the command line's flags.
import * as z from 'zod/mini';
import { badOption } from '../../core/base/errors.ts';
import { kebabCase, option, phrase } from '../../core/base/phrase.ts';
import {
  FILE_OPTIONS,
  OPTION_NAMES,
  type OptionName,
  type OptionSpec,
  parseReadOptions,
  READ_OPTIONS,
  type ReadOptions,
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

const specOf = (option: string): OptionSpec | undefined => READ_OPTIONS[option as OptionName];

/** An option's name in the metadata. Newer ones have a prefix, since an upload's own fields may have any other name. */
export const fieldOf = (option: string): string => (specOf(option)?.isPrefixed ? 'snc-' : '') + kebabCase(option);

const SOLVE_OPTIONS = Object.keys(solveOptionsSchema.shape).filter((option) => option !== 'threads');
const UPLOAD_READ_OPTIONS = OPTION_NAMES.filter((option) => option !== 'name' && specOf(option)?.form !== 'file');
const CLOUD_OPTIONS = Object.keys(cloudOptionsSchema.shape);
const FIELDS = [...SOLVE_OPTIONS, ...UPLOAD_READ_OPTIONS, ...CLOUD_OPTIONS].map(fieldOf);

const stemOf = (field: string): string => field.replace(/^no[-_]|[-_]|s$/g, '');

/** Other tools add fields of their own, so only one that is surely meant for us is refused. */
function refuseMistakes(fields: readonly string[]): void {
  const file = FILE_OPTIONS.find((option) => fields.includes(fieldOf(option)));
  if (file) {
    const remedy = phrase`snc-cover convert ${option(file)} writes a file that holds both`;
    throw badOption(phrase`${fieldOf(file)}: an upload cannot name a second file. ${remedy}`);
  }
  for (const field of fields.filter((name) => !FIELDS.includes(name))) {
    const meant = FIELDS.find((known) => stemOf(known) === stemOf(field));
    if (meant) throw badOption(`there is no option ${field}: did you mean ${meant}?`);
  }
}

/** A field holds one text, so an option that is given several times is a list in JSON. */
function repeatedFromText(text: string): unknown {
  try {
    return text.startsWith('["') ? JSON.parse(text) : text;
  } catch {
    return text;
  }
}

function readOptionFromText(text: string, option: string): unknown {
  const form = specOf(option)?.form;
  if (form === 'list') return text.split(',').map((id) => id.trim());
  if (form === 'repeated') return repeatedFromText(text.trim());
  return form === 'switch' ? optionFromText(text) : text.trim();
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
    read: parseReadOptions({ ...given(UPLOAD_READ_OPTIONS, readOptionFromText), name }, fieldOf),
  };
}
