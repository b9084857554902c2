// Checks a result of any version, with the checker that suits its problem.
import type { Instance } from './model/instance.ts';
import type { ClaimedResult, Verdict } from './verify/result.ts';
import type { RuledClaims } from './verify/rules/verify.ts';
import { verifyResult } from './verify/verify.ts';

export async function checkResult(instance: Instance, result: ClaimedResult<RuledClaims>): Promise<Verdict> {
  if (!instance.rules) return verifyResult(instance, result);
  return (await import('./verify/rules/verify.ts')).verifyRuled(instance, result);
}
