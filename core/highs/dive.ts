// A first solution by diving: round up the relaxation's greatest fraction, solve it again, and so on until it is whole.
import { Point } from './point.ts';
import { relaxationOf, restrict } from './restrict.ts';
import { iterationWork, type Search, STATUS } from './search.ts';

const WHOLE = 1e-6;

/** Whole values, which may still break a few rows: those are elastic, so that a dive never ends with nothing. */
export function dive(search: Search, free: Int32Array): Float64Array {
  const { lower, upper } = search.program;
  const restriction = restrict(new Point(search.program, lower), free, true);
  const values = lower.slice();
  return search.withModel(relaxationOf(restriction), { presolve: 'off' }, (model) => {
    while (!search.isOver && model.run().modelStatus === STATUS.optimal) {
      search.spend(iterationWork(restriction) * (1 + Number(model.info.get('simplex_iteration_count'))));
      const { colValue } = model.getSolution();
      let [greatest, fraction] = [-1, WHOLE];
      for (const [own, column] of free.entries()) {
        values[column] = Math.floor(colValue[own] + WHOLE);
        if (colValue[own] - values[column] > fraction) [greatest, fraction] = [own, colValue[own] - values[column]];
      }
      if (greatest < 0) break;
      model.changeColBounds(greatest, values[free[greatest]] + 1, upper[free[greatest]]);
    }
    return values;
  });
}
