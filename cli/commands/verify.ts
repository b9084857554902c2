import { InputError } from '../../core/base/errors.ts';
import { checkResult } from '../../core/check.ts';
import type { Instance } from '../../core/model/instance.ts';
import type { StoredSummary } from '../../core/result/read-files.ts';
import type { Verdict } from '../../core/verify/result.ts';
import { headline, printable } from '../../report/words.ts';
import { EXIT } from '../failure.ts';
import { type CommonFlags, withInstance } from '../input.ts';
import { asFlags } from '../read-options.ts';
import { print, say } from '../terminal.ts';
import { readClaim, readEvidence } from './verify-files.ts';

const NO_SCHEMA =
  "The result records no schema, so the table is read by today's rules. If an earlier release misread it, solve it again.";

/** A cover or a certificate that cannot be read makes the result wrong, as any other damage does. */
export async function checkStored(
  instance: Instance,
  summary: StoredSummary,
  folder: string,
): Promise<Pick<Verdict, 'valid' | 'problems'>> {
  try {
    return await checkResult(instance, { summary, ...readEvidence(folder) });
  } catch (error) {
    if (error instanceof InputError) return { valid: false, problems: [error.message] };
    throw error;
  }
}

export function sayWrong(problems: readonly string[]): void {
  say(['The result is wrong:', ...problems.map(printable)].join('\n  '));
}

export async function verify(file: string, folder: string, flags: CommonFlags): Promise<void> {
  const { summary, options, adopted } = await readClaim(file, folder, flags);
  const verdict = await withInstance(file, options, flags, async (instance) => {
    const checked = await checkStored(instance, summary, folder);
    if (!checked.valid && instance.tables && summary.schema === undefined) say(NO_SCHEMA);
    return checked;
  });
  if (!verdict.valid) process.exitCode = EXIT.wrongResult;
  const condition = Object.keys(adopted).length > 0 ? printable(`, with ${asFlags(adopted)}`) : '';
  if (flags.json) await print(`${JSON.stringify({ ...verdict, adoptedOptions: adopted }, null, 2)}\n`);
  else if (!verdict.valid) sayWrong(verdict.problems);
  else if (!flags.quiet) await print(`Verified: ${headline(summary)}${condition}\n`);
}
