// A budget, or a share to cover.
import { Decimal } from '../base/decimal.ts';
import type { ProgramBuilder, Total } from './builder.ts';
import type { Rule } from './rule.ts';
import { wantedValue } from './ruled.ts';

export const weightTotal = ({ instance }: ProgramBuilder): Total => ({
  name: 'weight',
  first: 0,
  coefficients: instance.weight,
});

/** Only under a budget or a share. */
export const valueTotal = ({ instance: { value, elementCount }, covered }: ProgramBuilder): Total => ({
  name: 'value',
  first: covered as number,
  coefficients: value ?? new Float64Array(elementCount).fill(1),
});

export const limitRule: Rule = {
  // Each limit is rounded to what a sum can be: a budget of 7.5 is one of 7 where weights are whole.
  addRows(builder) {
    const { instance } = builder;
    const { budget, share, weight, value = [1] } = instance;
    if (budget !== undefined) {
      const most = Decimal.of(budget).roundDownTo(Decimal.commonStep(weight)).floatAbove();
      builder.addTotal(weightTotal(builder), { name: 'weight', describe: () => `the budget is ${budget}` }, { most });
    }
    if (share !== undefined) {
      const least = wantedValue(instance, share).roundUpTo(Decimal.commonStep(value)).floatBelow();
      const describe = (): string => `${Decimal.of(share).times(100).toNumber()}% must be covered`;
      builder.addTotal(valueTotal(builder), { name: 'value', describe }, { least });
    }
  },

  check({ instance, weight, value }) {
    const { budget, share } = instance;
    const problems: string[] = [];
    if (budget !== undefined && weight.compare(budget) > 0) {
      problems.push(`the choice weighs ${weight.minus(budget).toNumber()} more than the budget of ${budget}`);
    }
    const shortfall = share === undefined ? Decimal.ZERO : wantedValue(instance, share).minus(value);
    if (shortfall.sign > 0) {
      problems.push(`the choice covers ${value.toNumber()}, which is ${shortfall.toNumber()} less than the share`);
    }
    return problems;
  },
};
