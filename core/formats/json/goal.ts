// The keys that ask for something other than the lightest cover: `demand`, `values`, `cover` and `budget`.
import { InputError } from '../../base/errors.ts';
import { type Goal, parseShare } from '../../model/goal.ts';
import type { Instance } from '../../model/instance.ts';
import { nameOf } from '../../model/names.ts';
import { MAX_COUNT } from '../../model/set-system.ts';
import { nameFinder } from '../name-finder.ts';
import { describe, isRecord, mismatch, onLine, readId, readWeight, SpelledNumber, within } from './values.ts';

export const GOAL_KEYS = ['demand', 'values', 'cover', 'budget'];
export const BY_ID = 'an object from the ids of elements to numbers';

export interface Entry {
  readonly key: string;
  readonly value: unknown;
  readonly line?: number;
}

function readDemand(value: unknown, key: string): number {
  const demand = value instanceof SpelledNumber ? Number(value.text) : (value as number);
  if (Number.isInteger(demand) && demand >= 0 && demand <= MAX_COUNT) return demand;
  throw mismatch(value, 'a whole number from 0', key);
}

/** Fills in the numbers of the elements that an object names. Elements that share an id share its number. */
function fillById(
  target: Int32Array | Float64Array,
  stated: unknown,
  read: typeof readWeight,
  instance: Instance,
): void {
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

function goalOf({ key, value }: Entry, instance: Instance): Goal {
  if (key === 'budget') return { budget: readWeight(value, key) };
  if (key === 'cover') {
    const share = parseShare(value instanceof SpelledNumber ? Number(value.text) : value);
    if (share === undefined) throw mismatch(value, 'a share from 0 to 1, or a percentage such as "95%"', key);
    return { share };
  }
  const isOneDemand = key === 'demand' && (typeof value !== 'object' || value instanceof SpelledNumber);
  if (isOneDemand) return { demand: new Int32Array(instance.elementCount).fill(readDemand(value, key)) };
  const numbers = new (key === 'demand' ? Int32Array : Float64Array)(instance.elementCount).fill(1);
  try {
    fillById(numbers, value, key === 'demand' ? readDemand : readWeight, instance);
  } catch (error) {
    throw within(key, error);
  }
  return numbers instanceof Int32Array ? { demand: numbers } : { value: numbers };
}

/** The instance with the goal that the entries state. */
export function withGoal(instance: Instance, entries: readonly Entry[]): Instance {
  const goals = entries.map((entry, index) => {
    try {
      if (entries.findIndex(({ key }) => key === entry.key) < index)
        throw new InputError(`found the key "${entry.key}" twice, expected it once`);
      return goalOf(entry, instance);
    } catch (error) {
      throw onLine(entry.line, error);
    }
  });
  return Object.assign(instance, ...goals);
}
