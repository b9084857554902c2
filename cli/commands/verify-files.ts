// Reads a result's folder, and its input with the flags that the result records.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../core/base/errors.ts';
import { inFile } from '../../core/formats/faults.ts';
import { FILE_OPTIONS, OPTION_NAMES, type OptionName, type ReadOptions } from '../../core/formats/options.ts';
import { sourcesOf } from '../../core/model/reading.ts';
import type { Schemas } from '../../core/model/schema.ts';
import { RESULT_FILES } from '../../core/result/files.ts';
import { coverIds, parseCertificate, parseSummary, type StoredSummary } from '../../core/result/read-files.ts';
import type { ClaimedResult } from '../../core/verify/result.ts';
import { printable } from '../../report/words.ts';
import type { CommonFlags } from '../input.ts';
import { asFlags, readOptions, recordedOptions } from '../read-options.ts';
import { settleFolder } from '../swap.ts';
import { say } from '../terminal.ts';

function readResultFile<Content>(
  folder: string,
  name: string,
  parse: (bytes: Uint8Array, file: string) => Content,
): Content {
  const file = join(folder, name);
  if (!existsSync(file))
    throw new InputError('there is no such file: expected a folder that solve --out wrote', { file });
  return parse(readFileSync(file), file);
}

/** The files beside `result.json`. */
export function readEvidence(folder: string): Omit<ClaimedResult, 'summary'> {
  const proofFile = join(folder, RESULT_FILES.proof);
  return {
    cover: readResultFile(folder, RESULT_FILES.cover, coverIds),
    certificate: readResultFile(folder, RESULT_FILES.certificate, parseCertificate),
    proof: existsSync(proofFile) ? readFileSync(proofFile) : undefined,
  };
}

/** Whether a flag asks for another reading than the recorded one. A second file may have moved, and is the same table. */
const readsOtherwise = (name: OptionName, given: ReadOptions, recorded: ReadOptions): boolean =>
  given[name] !== undefined &&
  !FILE_OPTIONS.includes(name) &&
  name !== 'strict' &&
  String(given[name]) !== String(recorded[name]);

async function recordedSchemas({ schema }: StoredSummary, folder: string): Promise<Schemas | undefined> {
  if (schema === undefined) return undefined;
  const { parseSchemas } = await import('../../core/formats/tables/schema-file.ts');
  return inFile(`${join(folder, RESULT_FILES.summary)}, schema`, async () => parseSchemas(schema));
}

/** `result.json`, the options to read its input with, and those of them that only the result gave. */
export async function readClaim(
  file: string,
  folder: string,
  flags: CommonFlags,
): Promise<{ summary: StoredSummary; options: ReadOptions; adopted: ReadOptions }> {
  const given = await readOptions(flags);
  await settleFolder(folder);
  const summary = readResultFile(folder, RESULT_FILES.summary, parseSummary);
  const record = flags.ignoreRecorded ? undefined : summary.readOptions;
  const recorded = recordedOptions(record, file, join(folder, RESULT_FILES.summary));
  const adopted = Object.fromEntries(Object.entries(recorded).filter(([option]) => !(option in given)));
  // They are part of the claim, so the user hears of them even with --quiet.
  if (Object.keys(adopted).length > 0) say(printable(`Reading with ${asFlags(adopted)}, as result.json records.`));
  const isOverruled = given.schema !== undefined || OPTION_NAMES.some((name) => readsOtherwise(name, given, recorded));
  const schemas = flags.ignoreRecorded || isOverruled ? undefined : await recordedSchemas(summary, folder);
  if (schemas) say(printable(`Reading ${sourcesOf(schemas)}, as result.json records.`));
  return { summary, options: { ...adopted, ...given, schemas, isForOldResult: summary.schema === undefined }, adopted };
}
