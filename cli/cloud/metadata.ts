import { badOption } from '../../core/base/errors.ts';
import { type Note, noteTexts } from '../../core/base/notes.ts';
import { FILE_OPTIONS, type OptionName, READ_OPTIONS } from '../../core/formats/options.ts';
import { solveOptionsSchema } from '../../core/options.ts';
import { cloudOptionsSchema, fieldOf } from '../../functions/upload/options.ts';
import { type Flags, flagOf, parseFlags, solveSettings } from '../flags.ts';
import { readOptions } from '../read-options.ts';
import { noteText } from '../summary.ts';
import { say } from '../terminal.ts';

/** S3 allows an object 2 KB of metadata, of which the other options and our token take a little. */
const MAX_VALUE_BYTES = 1600;
const REMEDY = '`snc-cover convert` with that flag writes a file that needs none';

/** An option's value as metadata; undefined where a list's commas would be ambiguous. */
function fieldText(option: string, value: unknown): string | undefined {
  if (option === 'delimiter') return { '\t': 'tab', ' ': 'space' }[String(value)] ?? String(value);
  if (!Array.isArray(value)) return String(value).trim();
  if (READ_OPTIONS[option as OptionName].form === 'repeated') return JSON.stringify(value);
  return value.some((id) => id.includes(',')) ? undefined : value.join();
}

/** The options that were given, named as their flags. They are checked here, so that a mistake costs no upload. */
export async function metadataOf(flags: Flags): Promise<Record<string, string>> {
  solveSettings(flags);
  parseFlags(cloudOptionsSchema, flags);
  // Here --name is the upload's, from which the stack takes the readers' own.
  const read = await readOptions({ ...flags, name: undefined });
  const file = FILE_OPTIONS.find((option) => read[option] !== undefined);
  // An option such as demandFile is the flag --demand with @FILE.
  if (file) throw badOption(`${flagOf(file.replace(/File$/, ''))}: an upload cannot name a second file. ${REMEDY}`);
  let bytes = 0;
  const reading = Object.entries(read).map(([option, value]) => {
    const text = fieldText(option, value) ?? '';
    bytes += text.length;
    // Metadata travels in HTTP headers.
    if (bytes <= MAX_VALUE_BYTES && /^[ -~]+$/.test(text)) return [option, text];
    throw badOption(`${flagOf(option)}: an upload's options must be short, plain ASCII. ${REMEDY}`);
  });
  for (const note of noteTexts(flags.notes as Note[] | undefined)) say(noteText(note));
  const solving = Object.entries(flags).filter(
    ([option, value]) => (option in solveOptionsSchema.shape || option in cloudOptionsSchema.shape) && value !== true,
  );
  const fields = [...solving, ...reading].map(([option, value]) => [fieldOf(option), String(value).trim()]);
  return Object.fromEntries(fields);
}
