import { FILE_OPTIONS } from '../../core/formats/options.ts';
import { solveOptionsSchema } from '../../core/options.ts';
import { cloudOptionsSchema } from '../../functions/upload/options.ts';
import { type Flags, flagOf, parseFlags, solveSettings } from '../flags.ts';
import { readOptions } from '../read-options.ts';
import { usageError } from './connection.ts';

/** S3 allows an object 2 KB of metadata, of which the other options and our token take a little. */
const MAX_VALUE_BYTES = 1600;
const REMEDY = '`snc-cover convert` with that flag writes a file that needs none';

/** Metadata travels in HTTP headers, and a list of ids as one value with commas. */
function fitsMetadata(value: unknown): boolean {
  const hasComma = Array.isArray(value) && value.some((id) => id.includes(','));
  return !hasComma && /^[ -~]+$/.test(String(value));
}

/** The options that were given, named as their flags. They are checked here, so that a mistake costs no upload. */
export async function metadataOf(flags: Flags): Promise<Record<string, string>> {
  solveSettings(flags);
  parseFlags(cloudOptionsSchema, flags);
  // Here --name is the upload's, from which the stack takes the readers' own.
  const read = await readOptions({ ...flags, name: undefined });
  const file = FILE_OPTIONS.find((option) => read[option] !== undefined);
  // An option such as demandFile is the flag --demand with @FILE.
  if (file) throw usageError(`${flagOf(file.replace(/File$/, ''))}: an upload cannot name a second file. ${REMEDY}`);
  const reading = Object.entries(read);
  let bytes = 0;
  for (const [option, value] of reading) {
    bytes += String(value).length;
    if (bytes > MAX_VALUE_BYTES || !fitsMetadata(value)) {
      throw usageError(`${flagOf(option)}: an upload's options must be short, plain ASCII. ${REMEDY}`);
    }
  }
  const solving = Object.entries(flags).filter(
    ([option, value]) => (option in solveOptionsSchema.shape || option in cloudOptionsSchema.shape) && value !== true,
  );
  const fields = [...solving, ...reading].map(([option, value]) => [flagOf(option).slice(2), String(value).trim()]);
  return Object.fromEntries(fields);
}
