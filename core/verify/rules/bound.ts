// What one multiplier y for each row proves of an integer program, with no rounding. docs/rules.md derives it:
//
//   objective  ≥  Σ y(r) · limit(r)  +  Σ (cost(c) − y · column c) · bound(c)
//
// A positive y takes its row's lower limit, and a negative one the upper. Each column takes whichever bound is worse.
import { Decimal } from '../../base/decimal.ts';
import type { IntegerProgram } from '../../rules/program.ts';

/** Undefined if the multipliers price a limit or a bound that is infinite. They are finite, and one for each row. */
function lagrangianBound(program: IntegerProgram, multipliers: Float64Array): Decimal | undefined {
  const { cost, lower, upper, least, most, start, columns, coefficients } = program;
  const reducedCosts = Array.from(cost, Decimal.of);
  let bound = Decimal.ZERO;
  for (const [row, given] of multipliers.entries()) {
    if (given === 0) continue;
    const limit = given > 0 ? least[row] : most[row];
    if (!Number.isFinite(limit)) return undefined;
    const multiplier = Decimal.of(given);
    bound = bound.plus(multiplier.times(limit));
    for (let term = start[row]; term < start[row + 1]; term++) {
      reducedCosts[columns[term]] = reducedCosts[columns[term]].minus(multiplier.times(coefficients[term]));
    }
  }
  for (const [column, reduced] of reducedCosts.entries()) {
    const value = reduced.sign < 0 ? upper[column] : lower[column];
    if (!Number.isFinite(value)) return undefined;
    if (value !== 0) bound = bound.plus(reduced.times(value));
  }
  return bound;
}

/** The least that the objective can be. It is a sum of costs, and so a multiple of their common step. */
export function provenLeast(program: IntegerProgram, multipliers?: Float64Array): Decimal {
  const byBounds = lagrangianBound(program, new Float64Array(0)) as Decimal;
  const byRows = multipliers && lagrangianBound(program, multipliers);
  return byRows && byRows.compare(byBounds) > 0 ? byRows.roundUpTo(Decimal.commonStep(program.cost)) : byBounds;
}
