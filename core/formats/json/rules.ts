// The keys that state rules: `exact`, `repeat`, `target`, `capacity` and `groups`, and a set's `most` and `amounts`.
import { IntList } from '../../base/arrays.ts';
import { InputError } from '../../base/errors.ts';
import { parseShare } from '../../model/goal.ts';
import type { Instance } from '../../model/instance.ts';
import type { Group, Rules } from '../../model/rules.ts';
import { MAX_COUNT } from '../../model/set-system.ts';
import { type FindName, nameFinder } from '../name-finder.ts';
import { WeightList } from '../weight-list.ts';
import { quoteKeys, wrongKey } from './keys.ts';
import { isRecord, mismatch, readId, readList, readWeight, readYesOrNo, unspelled, within } from './values.ts';

export const RULE_KEYS = ['exact', 'repeat', 'target', 'capacity', 'groups'];
const GROUP_KEYS = ['id', 'name', 'sets', 'atLeast', 'atMost'];

export function readCount(value: unknown, key: string): number {
  const count = unspelled(value) as number;
  if (Number.isInteger(count) && count >= 0 && count <= MAX_COUNT) return count;
  throw mismatch(value, 'a whole number from 0', key);
}

export function readSize(value: unknown, key: string): number {
  try {
    return readWeight(value, key);
  } catch {
    throw mismatch(value, 'a number from 0', key);
  }
}

export function readShare(value: unknown, key: string): number {
  const share = parseShare(unspelled(value));
  if (share === undefined) throw mismatch(value, 'a share from 0 to 1, or a percentage such as "95%"', key);
  return share;
}

function readGroup(value: unknown, position: number, findSet: FindName): Group {
  if (!isRecord(value)) throw mismatch(value, '{ "sets", "atLeast", "atMost" }');
  const unknown = Object.keys(value).find((key) => !GROUP_KEYS.includes(key));
  if (unknown !== undefined) throw wrongKey(unknown, `only ${quoteKeys(GROUP_KEYS)}`);
  const sets = Array.from(readList(value.sets, 'a list of ids', 'sets'), (id) => {
    const set = findSet(readId(id, 'sets'));
    if (set < 0) throw mismatch(id, 'the id of a set');
    return set;
  });
  const [atLeast = 0, atMost = Number.POSITIVE_INFINITY] = ['atLeast', 'atMost'].map((key) =>
    (value[key] ?? undefined) === undefined ? undefined : readCount(value[key], key),
  );
  if (atLeast > atMost)
    throw new InputError(`found "atLeast" ${atLeast} and "atMost" ${atMost}, expected them the other way round`);
  return {
    name: readId(value.id ?? value.name ?? position, 'id'),
    sets: Int32Array.from(new Set(sets)).sort(),
    atLeast,
    atMost,
  };
}

function readGroups(value: unknown, { setNames, setCount }: Instance): Group[] {
  const findSet = nameFinder(setNames, setCount);
  return Array.from(readList(value, 'a list of groups', 'groups'), (group, index) => {
    try {
      return readGroup(group, index + 1, findSet);
    } catch (error) {
      throw within(`group ${index + 1}`, error);
    }
  });
}

/** The rule under one of {@link RULE_KEYS}. */
export function ruleOf(key: string, value: unknown, instance: Instance): Rules {
  if (key === 'groups') {
    const groups = readGroups(value, instance);
    return { groups: groups.length > 0 ? groups : undefined };
  }
  if (key === 'target') return { target: readShare(value, key) };
  return key === 'capacity' ? { capacity: readSize(value, key) } : { [key]: readYesOrNo(value, key) };
}

/** The members of the sets that have `amounts`, each with its amount. */
export class Amounts {
  /** Member, set, member, set… */
  readonly items = new IntList(0);
  readonly numbers = new WeightList(0);

  add(set: number, members: Int32Array, value: unknown): void {
    const amounts = [...readList(value, 'a list of numbers', 'amounts')];
    if (amounts.length !== members.length) {
      throw new InputError(
        `found ${amounts.length} "amounts", expected ${members.length}: one for each of its elements`,
      );
    }
    for (const [i, member] of members.entries()) {
      this.items.push(member);
      this.items.push(set);
      this.numbers.push(readSize(amounts[i], 'amounts'));
    }
  }
}
