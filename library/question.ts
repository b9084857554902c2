import { badOption, InputError } from '../core/base/errors.ts';
import { remedyShortfalls } from '../core/formats/amend/uncoverable.ts';
import { GOAL_KEYS, withGoal } from '../core/formats/json/goal.ts';
import { parseReadOptions } from '../core/formats/options.ts';
import { modelOf } from '../core/model/goal.ts';
import type { Instance } from '../core/model/instance.ts';
import type { Question } from './types.ts';

const QUESTION_KEYS = [...GOAL_KEYS, 'capDemands'];

/** The options that are no part of a question. */
export const withoutQuestion = (options: object): Record<string, unknown> =>
  Object.fromEntries(Object.entries(options).filter(([key]) => !QUESTION_KEYS.includes(key)));

/** The question among the options as plain JSON, for a result to record. Undefined if they have none. */
export function questionIn(options: object): Question | undefined {
  const entries = Object.entries(options)
    .filter(([key, value]) => QUESTION_KEYS.includes(key) && value !== undefined)
    .map(([key, value]) => [key, value instanceof Map ? Object.fromEntries(value) : structuredClone(value)]);
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}

/** The instance with the question among the options, which are read as the JSON keys of the same names are. */
export function withQuestion(stated: Instance, options: object): Instance {
  const { capDemands } = parseReadOptions({ capDemands: Reflect.get(options, 'capDemands') });
  const entries = GOAL_KEYS.map((key) => ({ key, value: Reflect.get(options, key) })).filter(
    ({ value }) => value !== undefined,
  );
  const replacesLimit = entries.some(({ key }) => key === 'cover' || key === 'budget');
  try {
    const instance = withGoal({ ...stated, ...(replacesLimit && { share: undefined, budget: undefined }) }, entries);
    modelOf(instance);
    return capDemands ? remedyShortfalls(instance, { capDemands }) : instance;
  } catch (error) {
    throw error instanceof InputError ? badOption(error.phrase) : error;
  }
}
