// The keys that ask for something other than the lightest cover: `demand`, `values`, `cover`, `budget` and the rules.
import { InputError } from '../../base/errors.ts';
import { withDemands } from '../../model/goal.ts';
import type { Instance } from '../../model/instance.ts';
import { nameOf } from '../../model/names.ts';
import { withRules } from '../../model/rules.ts';
import { nameFinder } from '../name-finder.ts';
import { RULE_KEYS, readCount, readShare, readSize, ruleOf } from './rules.ts';
import { describe, isRecord, mismatch, onLine, readId, readWeight, SpelledNumber, within } from './values.ts';

export const GOAL_KEYS = ['demand', 'values', 'cover', 'budget', ...RULE_KEYS];
export const BY_ID = 'an object from the ids of elements to numbers';

export interface Entry {
  readonly key: string;
  readonly value: unknown;
  readonly line?: number;
}

/** Fills in the numbers of the elements that an object names. Elements that share an id share its number. */
function fillById(target: Float64Array, stated: unknown, read: typeof readWeight, instance: Instance): void {
  if (!isRecord(stated) && !(stated instanceof Map)) throw mismatch(stated, BY_ID);
  const { elementNames, elementCount } = instance;
  const find = nameFinder(elementNames, elementCount);
  for (const [key, value] of stated instanceof Map ? stated : Object.entries(stated)) {
    const id = readId(key);
    const element = find(id);
    if (element < 0) {
      throw new InputError(
        `found ${describe(id)}, expected the id of an element: if no set holds it, list all elements under "universe"`,
      );
    }
    target[element] = read(value, id);
  }
  for (let element = 0; element < elementCount; element++)
    target[element] = target[find(nameOf(elementNames, element))];
}

function withEntry(instance: Instance, { key, value }: Entry): Instance {
  if (key === 'budget') return { ...instance, budget: readWeight(value, key) };
  if (key === 'cover') return { ...instance, share: readShare(value, key) };
  if (key === 'target')
    return withRules({ ...instance, demand: undefined }, { need: undefined, ...ruleOf(key, value, instance) });
  if (RULE_KEYS.includes(key)) return withRules(instance, ruleOf(key, value, instance));
  const readDemand = instance.rules?.amount ? readSize : readCount;
  const numbers = new Float64Array(instance.elementCount).fill(1);
  if (key === 'demand' && (typeof value !== 'object' || value instanceof SpelledNumber)) {
    return withDemands(instance, numbers.fill(readDemand(value, key)));
  }
  try {
    fillById(numbers, value, key === 'demand' ? readDemand : readWeight, instance);
  } catch (error) {
    throw within(key, error);
  }
  return key === 'demand' ? withDemands(instance, numbers) : { ...instance, value: numbers };
}

/** The instance with the goal that the entries state. */
export function withGoal(stated: Instance, entries: readonly Entry[]): Instance {
  const earlier = new Set<string>();
  return entries.reduce((instance, entry) => {
    const { key, line } = entry;
    try {
      if (earlier.has(key)) throw new InputError(`found the key "${key}" twice, expected it once`);
      earlier.add(key);
      if (earlier.has('demand') && earlier.has('target'))
        throw new InputError('found "demand" and "target", expected one of them');
      return withEntry(instance, entry);
    } catch (error) {
      throw onLine(line, error);
    }
  }, stated);
}
