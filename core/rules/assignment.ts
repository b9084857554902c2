// Who serves whom, where a capacity or a distance depends on it. Each pair has a column a, which is 1 if the element is
// assigned to the set:
//
//   for each element   Σ a = 1, or under a budget or a share Σ a = z
//   for each pair      a ≤ x
import { capacityOf, hasCapacities } from '../model/rules.ts';
import type { RowKind } from './builder.ts';
import { faults, type Rule } from './rule.ts';
import { elementInWords, isLimited, needsOf, valueAt } from './ruled.ts';

/** A value below this part of a capacity could hide in the solver's tolerance, and be assigned to a set not chosen. */
const TINY_PART = 1e-4;

export const assignmentRule: Rule = {
  addRows(builder, { objective, reachedDistance }) {
    const { instance, covered } = builder;
    const { rules, system, pairCount } = instance;
    const { elementStart, elementSets } = system;
    const hasDistance = objective === 'distance' || reachedDistance !== undefined;
    if (!hasDistance && !hasCapacities(rules)) return;
    const needs = needsOf(instance);
    const elementOf = new Int32Array(pairCount);
    for (const element of needs.keys()) elementOf.fill(element, elementStart[element], elementStart[element + 1]);
    const first = builder.addColumns({
      name: 'a',
      count: pairCount,
      upper: Float64Array.from(elementOf, (element) => Number(needs[element].sign > 0)),
      mayBeFractional: !hasCapacities(rules),
      valueIn: ({ servingPair }, pair) => Number(servingPair[elementOf[pair]] === pair),
    });
    builder.assigned = first;

    const served: RowKind = {
      name: 'served',
      describe: (element) => `${elementInWords(instance, element)} must be served whole`,
    };
    for (const [element, need] of needs.entries()) {
      if (need.sign <= 0) continue;
      for (let pair = elementStart[element]; pair < elementStart[element + 1]; pair++) builder.addTerm(first + pair);
      if (covered !== undefined) builder.addTerm(covered + element, -1);
      const sum = covered === undefined ? 1 : 0;
      builder.endRow(served, element, { least: sum, most: sum });
    }

    // A capacity's row says as much, in a far smaller program. But distances have a poor bound without these.
    const open: RowKind = { name: 'open' };
    for (const [pair, set] of elementSets.entries()) {
      if (!hasDistance && valueAt(instance, elementOf[pair]) > TINY_PART * capacityOf(rules, set)) continue;
      builder.addTerm(first + pair);
      builder.addTerm(set, -1);
      builder.endRow(open, pair, { most: 0 });
    }
  },

  check(choice) {
    const { instance, selection, servingPair } = choice;
    const { elementCount, elementNames, rules } = instance;
    if (!hasCapacities(rules)) return [];
    const isAssigned = (element: number): boolean => (selection.assignment?.[element] ?? -1) >= 0;
    const mayStayOut = isLimited(instance) && !rules.exact;
    const isForgotten = (element: number): boolean =>
      !mayStayOut && choice.isMet(element) && choice.needsService(element) && !isAssigned(element);
    const isMisassigned = (element: number): boolean => isAssigned(element) && servingPair[element] < 0;
    return [
      ...faults('elements are assigned to no set', elementCount, isForgotten, elementNames),
      ...faults('elements are assigned to a set that does not cover them', elementCount, isMisassigned, elementNames),
    ];
  },
};
