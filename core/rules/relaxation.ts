// The problem without its rules, which our own solver answers.
import { demandsOf } from '../model/goal.ts';
import type { Instance } from '../model/instance.ts';
import { isLimited, type RuledInstance } from './ruled.ts';
import { usefulTimes } from './times.ts';

/** Whether the rules only take choices away, so that a bound for the problem without them holds with them. */
export function onlyRestrict(instance: RuledInstance): boolean {
  const { amount, need, target } = instance.rules;
  if ((amount ?? need ?? target) !== undefined) return false;
  if (isLimited(instance) && demandsOf(instance)?.some((demand) => demand !== 1)) return false;
  return usefulTimes(instance).every((count) => count <= 1);
}

export const withoutRules = (instance: RuledInstance): Instance => ({ ...instance, rules: undefined });
