import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../core/base/errors.ts';
import type { Instance } from '../../core/model/instance.ts';
import { RESULT_FILES } from '../../core/result/files.ts';
import { coverIds, parseCertificate, parseSummary, type StoredSummary } from '../../core/result/read-files.ts';
import { type Verdict, verifyResult } from '../../core/verify/verify.ts';
import { headline, printable } from '../../report/words.ts';
import { EXIT } from '../failure.ts';
import { type CommonFlags, withInstance } from '../input.ts';
import { asFlags, readOptions, recordedOptions } from '../read-options.ts';
import { print, say } from '../terminal.ts';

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

/** A cover or a certificate that cannot be read makes the result wrong, as any other damage does. */
function check(instance: Instance, summary: StoredSummary, folder: string): Pick<Verdict, 'valid' | 'problems'> {
  try {
    const cover = readResultFile(folder, RESULT_FILES.cover, coverIds);
    const certificate = readResultFile(folder, RESULT_FILES.certificate, parseCertificate);
    return verifyResult(instance, { summary, cover, certificate });
  } catch (error) {
    if (error instanceof InputError) return { valid: false, problems: [error.message] };
    throw error;
  }
}

export async function verify(file: string, folder: string, flags: CommonFlags): Promise<void> {
  const given = await readOptions(flags);
  const summary = readResultFile(folder, RESULT_FILES.summary, parseSummary);
  const record = flags.ignoreRecorded ? undefined : summary.readOptions;
  const recorded = recordedOptions(record, file, join(folder, RESULT_FILES.summary));
  const adopted = Object.fromEntries(Object.entries(recorded).filter(([option]) => !(option in given)));
  const adoptedFlags = asFlags(adopted);
  // They are part of the claim, so the user hears of them even with --quiet.
  if (adoptedFlags) say(printable(`Reading with ${adoptedFlags}, as result.json records.`));

  const verdict = await withInstance(file, { ...adopted, ...given }, flags, (instance) =>
    check(instance, summary, folder),
  );
  if (!verdict.valid) process.exitCode = EXIT.wrongResult;
  const condition = adoptedFlags && printable(`, with ${adoptedFlags}`);
  if (flags.json) await print(`${JSON.stringify({ ...verdict, adoptedOptions: adopted }, null, 2)}\n`);
  else if (!verdict.valid) say(['The result is wrong:', ...verdict.problems.map(printable)].join('\n  '));
  else if (!flags.quiet) await print(`Verified: ${headline(summary)}${condition}\n`);
}
