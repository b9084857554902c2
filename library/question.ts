import { badOption, InputError } from '../core/base/errors.ts';
import { settleRules, withRuleOptions } from '../core/formats/amend/rules.ts';
import { remedyShortfalls } from '../core/formats/amend/uncoverable.ts';
import { GOAL_KEYS, withGoal } from '../core/formats/json/goal.ts';
import { isList } from '../core/formats/json/values.ts';
import { parseReadOptions } from '../core/formats/options.ts';
import { modelOf } from '../core/model/goal.ts';
import type { Instance } from '../core/model/instance.ts';
import type { Question } from './types.ts';

/** These are no keys of a JSON file, and are read as the flags are. */
const OPTION_KEYS = ['capDemands', 'apart', 'minimize', 'alternatives'];
const QUESTION_KEYS = [...GOAL_KEYS, ...OPTION_KEYS];

/** The options that are no part of a question. */
export const withoutQuestion = (options: object): Record<string, unknown> =>
  Object.fromEntries(Object.entries(options).filter(([key]) => !QUESTION_KEYS.includes(key)));

/** A copy, with each Map as an object and each other iterable as an array. */
function asJson(value: unknown): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (isList(value)) return Array.from(value, asJson);
  return Object.fromEntries(
    Array.from(value instanceof Map ? value : Object.entries(value), ([key, own]) => [key, asJson(own)]),
  );
}

/** The question among the options as plain JSON, for a result to record. Undefined if they have none. */
export function questionIn(options: object): Question | undefined {
  const entries = Object.entries(options)
    .filter(([key, value]) => QUESTION_KEYS.includes(key) && value !== undefined)
    .map(([key, value]) => [key, asJson(value)]);
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}

/** The instance with the question among the options, which are read as the JSON keys of the same names are. */
export function withQuestion(stated: Instance, options: object): Instance {
  const { capDemands, ...rules } = parseReadOptions(
    Object.fromEntries(OPTION_KEYS.map((key) => [key, Reflect.get(options, key)])),
  );
  const entries = GOAL_KEYS.map((key) => ({ key, value: Reflect.get(options, key) })).filter(
    ({ value }) => value !== undefined,
  );
  const replacesLimit = entries.some(({ key }) => key === 'cover' || key === 'budget');
  try {
    const asked = withGoal({ ...stated, ...(replacesLimit && { share: undefined, budget: undefined }) }, entries);
    const instance = settleRules(withRuleOptions(asked, rules));
    modelOf(instance);
    return capDemands ? remedyShortfalls(instance, { capDemands }) : instance;
  } catch (error) {
    throw error instanceof InputError ? badOption(error.phrase) : error;
  }
}
