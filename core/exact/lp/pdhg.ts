// The primal-dual hybrid gradient method with Halpern's anchoring and reflection (Lu and Yang), for components too large
// for the simplex method. The one in core/bound/ is faster, but knows only rows of ones and one knapsack row.
import type { Work } from '../../base/work.ts';
import { LP } from '../../tuning.ts';
import type { Matrix } from './matrix.ts';

/** One side of the iteration: the columns with x, or the rows with y. */
interface Side {
  readonly start: Int32Array;
  readonly items: Int32Array;
  readonly values: Float64Array;
  readonly stepSize: Float64Array;
  readonly anchor: Float64Array;
  readonly current: Float64Array;
  /** The result of the last plain step, and its mirror image 2 · result − current. */
  readonly result: Float64Array;
  readonly reflected: Float64Array;
}

function sideOf(start: Int32Array, items: Int32Array, values: Float64Array, result: Float64Array): Side {
  const [stepSize, anchor, current, reflected] = [result.slice(), result.slice(), result.slice(), result.slice()];
  return { start, items, values, stepSize, anchor, current, result, reflected };
}

function dot({ start, items, values }: Side, index: number, vector: Float64Array): number {
  let sum = 0;
  for (let i = start[index], to = start[index + 1]; i < to; i++) sum += values[i] * vector[items[i]];
  return sum;
}

/** Pock and Chambolle's diagonal steps, with each row scaled by the cost that it typically carries. */
function setStepSizes(primal: Side, dual: Side, cost: Float64Array, balance: number): void {
  const ones = new Float64Array(cost.length).fill(1);
  const rowScale = dual.result.map((_, row) => {
    let cheapest = Number.POSITIVE_INFINITY;
    for (let i = dual.start[row]; i < dual.start[row + 1]; i++) {
      cheapest = Math.min(cheapest, cost[dual.items[i]] / dual.values[i]);
    }
    return (balance * Math.min(1e3, Math.max(1e-3, cheapest))) / Math.sqrt(Math.max(1, dot(dual, row, ones)));
  });
  for (let row = 0; row < rowScale.length; row++)
    dual.stepSize[row] = rowScale[row] / Math.max(1, dot(dual, row, ones));
  for (let column = 0; column < cost.length; column++)
    primal.stepSize[column] = 1 / (dot(primal, column, rowScale) || 1);
}

function stepPrimal(side: Side, cost: Float64Array, y: Float64Array, pull: number): void {
  const { stepSize, anchor, current, result, reflected } = side;
  for (let column = 0; column < cost.length; column++) {
    const moved = current[column] - stepSize[column] * (cost[column] - dot(side, column, y));
    result[column] = Math.min(1, Math.max(0, moved));
    reflected[column] = 2 * result[column] - current[column];
    current[column] = reflected[column] + pull * (anchor[column] - reflected[column]);
  }
}

function stepDual(side: Side, least: Float64Array, x: Float64Array, pull: number): void {
  const { stepSize, anchor, current, result } = side;
  for (let row = 0; row < least.length; row++) {
    const moved = current[row] + stepSize[row] * (least[row] - dot(side, row, x));
    result[row] = Math.max(0, moved);
    const reflected = 2 * result[row] - current[row];
    current[row] = reflected + pull * (anchor[row] - reflected);
  }
}

/** Improves x and y in place, by one run from where they stand. */
export function* runPdhg(
  matrix: Matrix,
  cost: Float64Array,
  x: Float64Array,
  y: Float64Array,
  iterations: number,
): Work {
  const primal = sideOf(matrix.columnStart, matrix.columnRows, matrix.columnValues, x);
  const dual = sideOf(matrix.rowStart, matrix.rowColumns, matrix.rowValues, y);
  setStepSizes(primal, dual, cost, LP.balance);
  for (let iteration = 0; iteration < iterations; iteration++) {
    stepPrimal(primal, cost, dual.current, 1 / (iteration + 2));
    stepDual(dual, matrix.least, primal.reflected, 1 / (iteration + 2));
    yield matrix.size + 2 * (x.length + y.length);
  }
}
