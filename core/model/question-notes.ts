// What the user should hear of the question, besides the notes on how the instance was read.
import { type Note, remark } from '../base/notes.ts';
import { option, phrase } from '../base/phrase.ts';
import type { Question } from './frame.ts';
import { questionOf } from './free-problem.ts';
import type { Instance } from './instance.ts';
import { hasCapacities } from './rules.ts';

const UNUSED_VALUES = remark(
  'unused-values',
  phrase`The values change nothing here, as every element is covered. ${option('cover')} and ${option('budget')} use them.`,
);

/** `lightest` is the least weight of any set, if there is one. */
export function notesOnQuestion({ model, budget }: Question, hasValues: boolean, lightest?: number): Note[] {
  if (hasValues && (model === 'plain' || model === 'demand')) return [UNUSED_VALUES];
  if (budget === undefined || lightest === undefined || lightest <= budget) return [];
  // A budget that buys nothing was most likely meant as a number of sets.
  const finding = `The budget of ${budget} is a weight, and the lightest set weighs ${lightest}.`;
  return [
    remark('small-budget', phrase`${finding} With ${option('weightColumn', 'none')}, a table’s budget counts sets.`),
  ];
}

export function withQuestionNotes(instance: Instance, more: readonly Note[] = []): Instance {
  const { weight, value, budget, rules = {}, notes = [] } = instance;
  const hasIdleValues = value !== undefined && !hasCapacities(rules) && rules.minimize !== 'distance';
  const lightest = budget === undefined || weight.length === 0 ? undefined : weight.reduce((a, b) => Math.min(a, b));
  return {
    ...instance,
    notes: [...notes, ...notesOnQuestion(questionOf(instance), hasIdleValues, lightest), ...more],
  };
}
