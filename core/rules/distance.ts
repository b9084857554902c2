// `--minimize distance`: among the choices that are as good as the best, the least sum of value × distance.
import { Decimal } from '../base/decimal.ts';
import { modelOf } from '../model/goal.ts';
import { hasCapacities } from '../model/rules.ts';
import type { ProgramBuilder, RowKind, Total } from './builder.ts';
import { addAmounts } from './demands.ts';
import type { Evaluation } from './evaluation.ts';
import { valueTotal, weightTotal } from './limit.ts';
import type { Rule } from './rule.ts';
import { needsOf, valueAt } from './ruled.ts';
import { suppliesOf } from './times.ts';

/** An aim's `reached` for the choices that answer the question as well as this one. */
export const asGoodAs = ({ instance, reached }: Evaluation): number =>
  modelOf(instance) === 'budget' ? reached.floatBelow() : reached.floatAbove();

/** Each product is rounded down, so that a bound on this total is one on the true distance. */
export function distanceTotal({ instance, assigned }: ProgramBuilder): Total {
  const { elementCount, elementStart } = instance.system;
  const coefficients = (instance.distance as Float64Array).slice();
  for (let element = 0; element < elementCount; element++) {
    const value = valueAt(instance, element);
    for (let pair = elementStart[element]; value !== 1 && pair < elementStart[element + 1]; pair++) {
      coefficients[pair] = Decimal.of(coefficients[pair]).times(value).floatBelow();
    }
  }
  return { name: 'distance', first: assigned as number, coefficients };
}

/**
 * With a share to spare, the program could save an element's distance by calling it uncovered. These rows forbid that:
 * where z is 0, the element gets less than it needs.
 */
function countAllThatAreMet(builder: ProgramBuilder, covered: number): void {
  const { instance } = builder;
  const supplies = suppliesOf(instance);
  const step = Decimal.commonStep(instance.rules.amount ?? [1]);
  const kind: RowKind = { name: 'met' };
  for (const [element, need] of needsOf(instance).entries()) {
    const justShort = need.roundUpTo(step).minus(step);
    addAmounts(builder, element);
    builder.addTerm(covered + element, Math.min(0, justShort.minus(supplies[element]).floatBelow()));
    builder.endRow(kind, element, { most: justShort.floatAbove() });
  }
}

export const distanceRule: Rule = {
  addRows(builder, { reached, reachedDistance }) {
    const { instance, covered, assigned } = builder;
    const model = modelOf(instance);
    const kind: RowKind = { name: 'reached' };
    if (reached !== undefined && model === 'budget') builder.addTotal(valueTotal(builder), kind, { least: reached });
    else if (reached !== undefined) builder.addTotal(weightTotal(builder), kind, { most: reached });
    if (reachedDistance !== undefined)
      builder.addTotal(distanceTotal(builder), { name: 'distance' }, { most: reachedDistance });
    if (model === 'partial' && assigned !== undefined && !hasCapacities(instance.rules)) {
      countAllThatAreMet(builder, covered as number);
    }
  },

  // It ranks choices, and none can break it.
  check: () => [],
};
