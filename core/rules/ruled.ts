// An instance as the rules see it, and what they all ask of it.
import { Decimal } from '../base/decimal.ts';
import { spellOut } from '../families/shapes.ts';
import { quote } from '../formats/faults.ts';
import { demandsOf, modelOf } from '../model/goal.ts';
import type { Instance } from '../model/instance.ts';
import { nameOf } from '../model/names.ts';
import type { Rules } from '../model/rules.ts';
import type { SetSystem } from '../model/set-system.ts';

/** An instance with its pairs spelled out. A *pair* is a position in the system's `elementSets`. */
export type RuledInstance = Instance & { readonly system: SetSystem; readonly rules: Rules };

export const asRuled = (instance: Instance): RuledInstance => ({
  ...instance,
  shape: undefined,
  system: spellOut(instance),
  rules: instance.rules ?? {},
});

/** Whether elements may stay uncovered, as under a budget or a share. */
export const isLimited = (instance: Instance): boolean => ['budget', 'partial'].includes(modelOf(instance));

export const amountAt = ({ rules }: RuledInstance, pair: number): number => rules.amount?.[pair] ?? 1;

export const valueAt = ({ value }: Instance, element: number): number => value?.[element] ?? 1;

export const totalValueOf = ({ value, elementCount }: Instance): Decimal => Decimal.sum(value ?? [elementCount]);

/** The least value that meets a share. */
export const wantedValue = (instance: Instance, share: number): Decimal => totalValueOf(instance).times(share);

/** [n] what each element gets if each set is chosen so many times. No count is infinite. */
export function sumsOf(instance: RuledInstance, times: ArrayLike<number>): Decimal[] {
  const { elementCount, elementStart, elementSets } = instance.system;
  return Array.from({ length: elementCount }, (_, element) => {
    let sum = Decimal.ZERO;
    for (let pair = elementStart[element]; pair < elementStart[element + 1]; pair++) {
      const count = times[elementSets[pair]];
      if (count > 0) sum = sum.plus(Decimal.of(amountAt(instance, pair)).times(count));
    }
    return sum;
  });
}

/** For each entry of `setElements`, its pair. */
export function pairsBySet({ system: { elementStart, setElements } }: RuledInstance): Int32Array {
  // Sets come in order, so each element's pairs are met in order too.
  const next = elementStart.slice();
  return setElements.map((element) => next[element]++);
}

const knownNeeds = new WeakMap<RuledInstance, Decimal[]>();

/** [n] each element's demand, however it was stated. */
export function needsOf(instance: RuledInstance): Decimal[] {
  const { elementCount, setCount, rules } = instance;
  const { target } = rules;
  const demands = demandsOf(instance);
  const needs =
    knownNeeds.get(instance) ??
    (target === undefined
      ? Array.from({ length: elementCount }, (_, element) => Decimal.of(demands?.[element] ?? 1))
      : sumsOf(instance, new Uint8Array(setCount).fill(1)).map((total) => total.times(target)));
  knownNeeds.set(instance, needs);
  return needs;
}

/** Such as `store "Oak"`, in the user's own noun. */
export const setInWords = ({ nouns, setNames }: Instance, set: number): string =>
  `${nouns?.set ?? 'set'} ${quote(nameOf(setNames, set))}`;

export const elementInWords = ({ nouns, elementNames, rules }: Instance, element: number): string =>
  `${nouns?.element ?? (rules?.ceiling ? 'row' : 'element')} ${quote(nameOf(elementNames, element))}`;

/** Such as "exactly 1", "at least 2" or "1 to 3". */
export function rangeInWords(least: number, most: number): string {
  if (least === most) return `exactly ${least}`;
  if (most === Number.POSITIVE_INFINITY) return `at least ${least}`;
  return least === 0 ? `at most ${most}` : `${least} to ${most}`;
}
