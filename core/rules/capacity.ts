// `--capacity`: the values assigned to a set add up to no more than its capacity, for each time that it is chosen.
//
//   for each set   Σ value · a ≤ capacity · x
import { Decimal } from '../base/decimal.ts';
import { capacityOf, hasCapacities } from '../model/rules.ts';
import type { RowKind } from './builder.ts';
import { faults, type Rule } from './rule.ts';
import { pairsBySet, setInWords, valueAt } from './ruled.ts';

export const capacityRule: Rule = {
  addRows(builder) {
    const { instance, assigned } = builder;
    const { rules, system } = instance;
    if (assigned === undefined || !hasCapacities(rules)) return;
    const kind: RowKind = {
      name: 'capacity',
      describe: (set) => `${setInWords(instance, set)} has a capacity of ${capacityOf(rules, set)}`,
    };
    const pairs = pairsBySet(instance);
    for (let set = 0; set < system.setCount; set++) {
      const capacity = capacityOf(rules, set);
      if (capacity === Number.POSITIVE_INFINITY) continue;
      for (let at = system.setStart[set]; at < system.setStart[set + 1]; at++) {
        builder.addTerm(assigned + pairs[at], valueAt(instance, system.setElements[at]));
      }
      builder.addTerm(set, -capacity);
      builder.endRow(kind, set, { most: 0 });
    }
  },

  check({ instance, selection: { times, assignment = [] } }) {
    const { setCount, setNames, rules } = instance;
    const loads = new Map<number, Decimal>();
    for (const [element, set] of assignment.entries()) {
      if (set >= 0) loads.set(set, (loads.get(set) ?? Decimal.ZERO).plus(valueAt(instance, element)));
    }
    const isOverloaded = (set: number): boolean => {
      const capacity = capacityOf(rules, set);
      if (!loads.has(set) || capacity === Number.POSITIVE_INFINITY) return false;
      return (
        Decimal.of(capacity)
          .times(times[set])
          .compare(loads.get(set) as Decimal) < 0
      );
    };
    return faults('sets are assigned more than their capacity', setCount, isOverloaded, setNames);
  },
};
