// The model that one would hand to a MIP solver for a problem with rules, as HiGHS takes it.
import type { Instance } from '../../core/model/instance.ts';
import { compile } from '../../core/rules/compile.ts';
import { asRuled, totalValueOf } from '../../core/rules/ruled.ts';

/** JSON has no infinity, and HiGHS takes this for it. */
const finite = (numbers: Iterable<number>): number[] =>
  Array.from(numbers, (own) => Math.max(-1e30, Math.min(1e30, own)));

/**
 * A distance is the textbook p-median, which is told the best `weight` where there is no budget. A radius is the
 * textbook p-centre: one more column, which no element's distance may exceed.
 */
export function plainModel(stated: Instance, weight: number): object {
  const { minimize } = stated.rules ?? {};
  const instance = asRuled(minimize ? { ...stated, rules: { ...stated.rules, minimize: 'distance' } } : stated);
  const reached = stated.budget === undefined ? weight : totalValueOf(stated).toNumber();
  const { program, builder } = compile(instance, minimize && { objective: 'distance', reached });
  const [colCost, colLower, colUpper, rowLower, rowUpper, values] = [
    program.cost,
    program.lower,
    program.upper,
    program.least,
    program.most,
    program.coefficients,
  ].map(finite);
  const [starts, indices, integrality] = [program.start, program.columns, program.isWhole].map((list) => [...list]);
  if (minimize === 'radius') {
    const radius = colCost.fill(0).push(1) - 1;
    const { elementStart, elementCount } = instance.system;
    colLower.push(0);
    colUpper.push(1e30);
    integrality.push(0);
    for (let element = 0; element < elementCount; element++) {
      for (let pair = elementStart[element]; pair < elementStart[element + 1]; pair++) {
        indices.push((builder.assigned as number) + pair);
        values.push((instance.distance as Float64Array)[pair]);
      }
      starts.push(indices.push(radius));
      values.push(-1);
      rowLower.push(-1e30);
      rowUpper.push(0);
    }
  }
  const size = { numRows: rowLower.length, numCols: colCost.length };
  return {
    ...size,
    colCost,
    colLower,
    colUpper,
    rowLower,
    rowUpper,
    integrality,
    matrix: { format: 'csr', ...size, starts, indices, values },
  };
}
