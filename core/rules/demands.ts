// What each element must get: its demand, with `--exact`, amounts and `--target`, and the upper limit of an LP's row.
//
//   without a budget or a share   Σ amount · x ≥ demand
//   with one                      Σ amount · x − demand · z ≥ 0, where z says whether the element is covered
import { Decimal } from '../base/decimal.ts';
import type { ProgramBuilder, RowKind } from './builder.ts';
import { faults, type Rule } from './rule.ts';
import { amountAt, elementInWords, isLimited, needsOf, type RuledInstance, rangeInWords } from './ruled.ts';

const ceilingOf = ({ rules }: RuledInstance, element: number): number =>
  rules.ceiling?.[element] ?? Number.POSITIVE_INFINITY;

function describe(instance: RuledInstance, element: number): string {
  const { rules, nouns } = instance;
  const need = needsOf(instance)[element].toNumber();
  const range = rangeInWords(need, rules.exact ? need : ceilingOf(instance, element));
  const noun = nouns?.set ?? 'set';
  const demand = rules.amount || rules.ceiling ? `a sum of ${range}` : `${range} of its ${noun}s`;
  return `${elementInWords(instance, element)} needs ${demand}${isLimited(instance) ? ' to count as covered' : ''}`;
}

/** Adds the terms Σ amount · x, of all that an element gets. */
export function addAmounts(builder: ProgramBuilder, element: number): void {
  const { elementStart, elementSets } = builder.instance.system;
  for (let pair = elementStart[element]; pair < elementStart[element + 1]; pair++) {
    builder.addTerm(elementSets[pair], amountAt(builder.instance, pair));
  }
}

export const demandsRule: Rule = {
  addRows(builder) {
    const { instance } = builder;
    const { exact, ceiling, amount = [1] } = instance.rules;
    // A demand is rounded up to what a sum can be, which strengthens the bound: 1.5 sets are 2.
    const step = exact || ceiling ? undefined : Decimal.commonStep(amount);
    const kind: RowKind = { name: 'e', describe: (element) => describe(instance, element) };
    if (isLimited(instance)) {
      builder.covered = builder.addColumns({
        name: 'z',
        count: instance.elementCount,
        valueIn: ({ isCovered }, element) => isCovered[element],
      });
    }
    for (const [element, need] of needsOf(instance).entries()) {
      addAmounts(builder, element);
      const least = (step ? need.roundUpTo(step) : need).floatBelow();
      if (builder.covered === undefined) {
        builder.endRow(kind, element, { least, most: exact ? need.floatAbove() : ceilingOf(instance, element) });
      } else {
        builder.addTerm(builder.covered + element, -least);
        builder.endRow(kind, element, { least: 0, most: exact ? need.minus(least).floatAbove() : undefined });
      }
    }
  },

  check(choice) {
    const { instance, sums, needs } = choice;
    const { elementCount, elementNames, rules } = instance;
    const mayStayOut = isLimited(instance);
    // Under `exact`, an element that stays uncovered gets nothing at all.
    const isShort = (element: number): boolean =>
      !choice.isMet(element) && (!mayStayOut || (rules.exact === true && sums[element].sign > 0));
    const isOver = (element: number): boolean =>
      sums[element].compare(rules.exact ? needs[element] : ceilingOf(instance, element)) > 0;
    return [
      ...faults('elements get less than they demand', elementCount, isShort, elementNames),
      ...faults('elements get more than they may', elementCount, isOver, elementNames),
    ];
  },
};
