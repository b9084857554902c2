// A program that is no plain cover, as an instance with rules: each row is an element with amounts and limits.
import { IntList } from '../../base/arrays.ts';
import { InputError } from '../../base/errors.ts';
import { withDemands } from '../../model/goal.ts';
import type { Instance } from '../../model/instance.ts';
import { withRules } from '../../model/rules.ts';
import { quote } from '../faults.ts';
import { amountsOf } from '../pair-numbers.ts';
import { WeightList } from '../weight-list.ts';
import { checkBounds, instanceOf, refuseFraction, termsByRow, upperOf } from './instance.ts';
import type { Program, Row, Variable } from './program.ts';

type Terms = Map<number, number>;

/** The same row with a finite lower limit, and where it can be, with no coefficient below 0. */
function turnedUp(row: Row, terms: Terms): [Row, Terms] {
  const coefficients = [...terms.values()];
  const hasNegatives = coefficients.some((value) => value < 0);
  const isMixed = hasNegatives && coefficients.some((value) => value > 0);
  const isTurned = isMixed ? row.lower === Number.NEGATIVE_INFINITY : hasNegatives;
  const [lower, upper] = isTurned ? [0 - row.upper, 0 - row.lower] : [row.lower, row.upper];
  if (lower === Number.POSITIVE_INFINITY || upper === Number.NEGATIVE_INFINITY) {
    throw new InputError(`row ${quote(row.name)}: found an infinite right side, expected one that a sum can meet`, row);
  }
  const turned = isTurned ? new Map([...terms].map(([variable, value]) => [variable, -value])) : terms;
  return [{ ...row, lower: isMixed ? lower : Math.max(0, lower), upper }, turned];
}

function checkVariable(variable: Variable): void {
  const { lower, isInteger } = variable;
  const upper = upperOf(variable);
  checkBounds(variable);
  if (!isInteger && !(lower === upper && Number.isInteger(lower))) refuseFraction(variable);
}

/** A variable's lower bound of 2 or more is one more row, of its own name. */
function* rowsOf(program: Program): Iterable<[Row, Terms]> {
  for (const [row, terms] of termsByRow(program)) {
    if (row.lower > Number.NEGATIVE_INFINITY || row.upper < Number.POSITIVE_INFINITY) yield turnedUp(row, terms);
  }
  for (const [index, { name, line, lower }] of program.variables.entries()) {
    if (lower > 1)
      yield [{ name, line, lower: Math.ceil(lower), upper: Number.POSITIVE_INFINITY }, new Map([[index, 1]])];
  }
}

export function readGeneral(program: Program, format: string): Instance {
  program.variables.forEach(checkVariable);
  const rows: Row[] = [];
  const items = new IntList();
  const coefficients = new WeightList();
  for (const [row, terms] of rowsOf(program)) {
    for (const [variable, coefficient] of terms) {
      items.push(rows.length);
      items.push(variable);
      coefficients.push(coefficient);
    }
    rows.push(row);
  }
  const instance = instanceOf(program, format, rows, {
    layout: 'pairs',
    items: items.view(),
    elementCount: rows.length,
  });
  const { amount } = amountsOf(instance.system, items.view(), coefficients.view());
  const needs = Float64Array.from(rows, ({ lower }) => lower);
  const most = Float64Array.from(program.variables, (variable) => Math.floor(upperOf(variable)));
  const exact = rows.every(({ lower, upper }) => lower === upper) && amount.every((own) => own > 0);
  const hasLimits = !exact && (amount.some((own) => own < 0) || rows.some(({ upper }) => Number.isFinite(upper)));
  const ruled = withDemands(instance, needs);
  return withRules(ruled, {
    ...(exact && { exact }),
    ...(hasLimits && { ceiling: Float64Array.from(rows, ({ upper }) => upper) }),
    ...((ruled.rules || amount.some((own) => own !== 1)) && { amount }),
    ...(most.some((count) => count > 1) && { most }),
  });
}
