// What `solve` and `cloud` do alike with an answer.
import * as z from 'zod/mini';
import type { JobFile } from '../core/job-file.ts';
import type { Chunks } from '../core/result/files.ts';
import { type TableFormat, tablesSchema } from '../core/result/tables/names.ts';
import { type Flags, parseFlags } from './flags.ts';

/** The formats that --tables asks for, or else a job. */
export const tablesAsked = (flags: Flags): readonly TableFormat[] | undefined =>
  parseFlags(z.object({ tables: z.optional(tablesSchema) }), flags).tables ??
  (flags.job as JobFile | undefined)?.tables;

/** What `--json --ids` prints, from the text of `result.json` and the bytes of `cover.json`. */
export async function* withCover(summary: string, cover: Chunks): AsyncGenerator<Uint8Array | string> {
  yield summary.replace(/\s*\}\s*$/, ',\n  "cover": ');
  yield* cover;
  yield '}\n';
}
