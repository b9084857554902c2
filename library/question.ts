import { badOption, InputError } from '../core/base/errors.ts';
import { GOAL_KEYS, withGoal } from '../core/formats/json/goal.ts';
import { modelOf } from '../core/model/goal.ts';
import type { Instance } from '../core/model/instance.ts';

/** The options that are no part of a question. */
export const withoutQuestion = (options: object): Record<string, unknown> =>
  Object.fromEntries(Object.entries(options).filter(([key]) => !GOAL_KEYS.includes(key)));

/** The instance with the question among the options, which are read as the JSON keys of the same names are. */
export function withQuestion(stated: Instance, options: object): Instance {
  const entries = GOAL_KEYS.map((key) => ({ key, value: Reflect.get(options, key) })).filter(
    ({ value }) => value !== undefined,
  );
  const replacesLimit = entries.some(({ key }) => key === 'cover' || key === 'budget');
  try {
    const instance = withGoal({ ...stated, ...(replacesLimit && { share: undefined, budget: undefined }) }, entries);
    modelOf(instance);
    return instance;
  } catch (error) {
    throw error instanceof InputError ? badOption(error.phrase) : error;
  }
}
