import * as z from 'zod/mini';
import { noteTexts } from '../../core/base/notes.ts';
import { OUTPUT_FORMATS } from '../../core/formats/format-names.ts';
import { writeInstance } from '../../core/formats/write/convert.ts';
import { parseOptions } from '../../core/options.ts';
import { flagOf } from '../flags.ts';
import { type CommonFlags, inputPaths, withInstance } from '../input.ts';
import { checkOutput, writeOutput } from '../output.ts';
import { readOptions } from '../read-options.ts';
import { noteText } from '../summary.ts';

const convertSchema = z.object({
  to: z.enum(OUTPUT_FORMATS, { error: `one of ${OUTPUT_FORMATS.join(', ')}` }),
  dropIds: z.optional(z.boolean()),
});

export async function convert(file: string, flags: CommonFlags): Promise<void> {
  const { to, dropIds } = parseOptions(convertSchema, flags, flagOf);
  checkOutput(flags.out, to === 'binary', inputPaths(file, flags));
  const instance = await withInstance(file, await readOptions(flags), flags, (read) => read);
  for (const note of noteTexts(instance.notes)) console.error(noteText(note));
  await writeOutput(flags.out, await writeInstance(instance, to, { dropIds }));
}
