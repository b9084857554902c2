// The options of a submission: as an upload's metadata where that can hold them, and else as a job.
import { type OptionName, READ_OPTIONS } from '../../core/formats/options.ts';
import type { JobFile } from '../../core/job-file.ts';
import { cloudOptionsSchema, type SolveSettings } from '../../core/options.ts';
import { fieldOf } from '../../functions/upload/options.ts';
import { tablesAsked } from '../answer.ts';
import { type Flags, parseFlags, solveSettings } from '../flags.ts';
import { readOptions } from '../read-options.ts';

/** S3 allows an object 2 KB of metadata, of which our token takes a little. */
const MAX_METADATA_BYTES = 1900;

/** All that the flags ask of this input. They are checked here, so that a mistake costs no upload. */
export async function jobOf(input: string, flags: Flags): Promise<JobFile> {
  const given = Object.entries(solveSettings(flags)).filter(
    ([option]) => option !== 'threads' && flags[option] !== undefined && flags[option] !== true,
  );
  return {
    input,
    // Here --name is the upload's, from which the stack takes the readers' own.
    read: await readOptions({ ...flags, name: undefined }),
    settings: Object.fromEntries(given) as Partial<SolveSettings>,
    start: flags.start as string | undefined,
    tables: tablesAsked(flags),
    ...parseFlags(cloudOptionsSchema, flags),
  };
}

/** An option's value as metadata; undefined for a file, and where a list's commas would be ambiguous. */
function fieldText(option: string, value: unknown): string | undefined {
  const form = READ_OPTIONS[option as OptionName]?.form;
  if (form === 'file' || option === 'start') return undefined;
  if (option === 'delimiter') return { '\t': 'tab', ' ': 'space' }[String(value)] ?? String(value);
  if (!Array.isArray(value)) return String(value).trim();
  if (form === 'repeated') return JSON.stringify(value);
  return value.some((id) => String(id).includes(',')) ? undefined : value.join();
}

/** Undefined where only a job can say it all. Metadata travels in HTTP headers, and so must be short, plain ASCII. */
export function metadataOf({ read, settings, start, tables, maxCost }: JobFile): Record<string, string> | undefined {
  const fields = Object.entries({ ...settings, ...read, start, tables, maxCost })
    .filter(([, value]) => value !== undefined)
    .map(([option, value]) => [fieldOf(option), fieldText(option, value) ?? '']);
  const fits = fields.flat().join('').length <= MAX_METADATA_BYTES;
  return fits && fields.every(([, text]) => /^[ -~]+$/.test(text)) ? Object.fromEntries(fields) : undefined;
}
