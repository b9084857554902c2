// How many times each set may be chosen: required and forbidden sets, `--repeat` and `--most-column`.
import { gather } from '../base/arrays.ts';
import { Decimal } from '../base/decimal.ts';
import { badOption } from '../base/errors.ts';
import { modelOf } from '../model/goal.ts';
import { capacityOf, hasCapacities, hasRepeats, mostOf } from '../model/rules.ts';
import type { ProgramBuilder } from './builder.ts';
import { faults, type Rule } from './rule.ts';
import { amountAt, needsOf, type RuledInstance, setInWords, sumsOf, valueAt } from './ruled.ts';

/** How many of `part` make up `whole`, or one more where floats leave doubt. */
function timesToReach(whole: number, part: number): number {
  if (part <= 0) return 0;
  return Math.ceil(
    Number.isSafeInteger(whole) && Number.isSafeInteger(part) ? whole / part : (whole / part) * (1 + 1e-9),
  );
}

/**
 * [m] the most times that each set is of any use. A set that is chosen so often meets, alone, every demand and every
 * group's least number that it counts toward, and has room for all its elements. So some best choice keeps to these.
 */
export function usefulTimes(instance: RuledInstance): Float64Array {
  const { setCount, elementCount, system, rules } = instance;
  const useful = new Float64Array(setCount).fill(1);
  if (!hasRepeats(rules)) return useful;
  if (rules.amount?.some((amount) => amount < 0)) return useful.map((_, set) => mostOf(rules, set));
  const needs = needsOf(instance);
  const load = new Float64Array(setCount);
  for (let element = 0; element < elementCount; element++) {
    const need = needs[element].floatAbove();
    for (let pair = system.elementStart[element]; pair < system.elementStart[element + 1]; pair++) {
      const set = system.elementSets[pair];
      useful[set] = Math.max(useful[set], timesToReach(need, amountAt(instance, pair)));
      load[set] += valueAt(instance, element);
    }
  }
  for (const { sets, atLeast } of rules.groups ?? [])
    for (const set of sets) useful[set] = Math.max(useful[set], atLeast);
  const forLoad = (set: number): number =>
    hasCapacities(rules) ? timesToReach(load[set] * (1 + 1e-6), capacityOf(rules, set)) : 0;
  return useful.map((count, set) => Math.min(mostOf(rules, set), Math.max(count, forLoad(set))));
}

/**
 * [n] what each element gets from all the sets that may be chosen, each as often as is of use. No amount is negative.
 */
export function suppliesOf(instance: RuledInstance): Decimal[] {
  const times = usefulTimes(instance);
  for (const set of instance.forbidden ?? []) times[set] = 0;
  return sumsOf(instance, times);
}

/** The bounds of the sets' columns. A set that is too heavy for what the required sets leave of a budget has 0. */
function boundsOf(instance: RuledInstance): { lower: Float64Array; upper: Float64Array } {
  const { setCount, weight, required = [], forbidden = [], budget } = instance;
  const lower = new Float64Array(setCount);
  const upper = usefulTimes(instance);
  for (const set of required) lower[set] = 1;
  for (const set of forbidden) upper[set] = 0;
  if (budget === undefined || modelOf(instance) !== 'budget') return { lower, upper };
  const left = Decimal.of(budget)
    .minus(Decimal.sum(gather(weight, required)))
    .floatAbove();
  return { lower, upper: upper.map((count, set) => (weight[set] > left && lower[set] === 0 ? 0 : count)) };
}

/** A column that is 1 wherever the set is chosen at least `count` times. For most sets that is their own. */
export function columnForAtLeast(builder: ProgramBuilder, set: number, count: number): number {
  const upper = builder.upperOf(set);
  if (upper <= 1 && count === 1) return set;
  if (upper === Number.POSITIVE_INFINITY) {
    throw badOption(`${setInWords(builder.instance, set)} has no upper bound, and needs one for this rule`);
  }
  const column = builder.addColumns({
    name: `times${count}of${set + 1}_`,
    count: 1,
    valueIn: ({ selection }) => Number(selection.times[set] >= count),
  });
  builder.addTerm(set);
  builder.addTerm(column, Math.min(0, count - 1 - upper));
  builder.endRow({ name: 'times' }, column, { most: count - 1 });
  return column;
}

export const timesRule: Rule = {
  addRows(builder) {
    const { instance } = builder;
    const bounds = boundsOf(instance);
    builder.addColumns({
      name: 'x',
      count: instance.setCount,
      ...bounds,
      valueIn: ({ selection }, set) => Math.max(bounds.lower[set], Math.min(selection.times[set], bounds.upper[set])),
    });
  },

  check({ instance: { setCount, setNames, required, forbidden, rules }, selection: { times } }) {
    const [isRequired, isForbidden] = [new Set(required), new Set(forbidden)];
    const ofSets = (fault: string, test: (set: number) => boolean): string[] => faults(fault, setCount, test, setNames);
    return [
      ...ofSets('the cover names sets more often than they may be chosen', (set) => times[set] > mostOf(rules, set)),
      ...ofSets('the cover lacks required sets', (set) => times[set] === 0 && isRequired.has(set)),
      ...ofSets('the cover holds forbidden sets', (set) => times[set] > 0 && isForbidden.has(set)),
    ];
  },
};
