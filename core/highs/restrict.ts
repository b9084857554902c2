// The part of a program that HiGHS is given: some free columns, with all the others held where they are.
import type { ModelData } from 'highs';
import { gather } from '../base/arrays.ts';
import type { Point } from './point.ts';

/** HiGHS's tolerances suit rows and costs whose greatest number lies between these. Others are scaled. */
const ROW_SIZES = [2 ** -4, 2 ** 20] as const;
const COST_SIZES = [1, 2 ** 30] as const;
const GREATEST_SCALE = 2 ** 1000;
/** HiGHS takes a coefficient below this for 0. */
const NEGLIGIBLE = 2e-9;

/** Making up one unit of a broken row costs as much as this many of the dearest column. */
const PENALTY = 100;

/** A power of two, so that scaling rounds nothing. */
function scaleInto([least, most]: readonly [number, number], size: number): number {
  let scale = 1;
  while (size * scale > most) scale /= 2;
  while (size > 0 && size * scale < least && scale < GREATEST_SCALE) scale *= 2;
  return scale;
}

export interface Restriction {
  readonly model: ModelData;
  /** The program's row for each of the model's. */
  readonly rows: readonly number[];
  readonly rowScales: readonly number[];
  readonly costScale: number;
  /** What the held columns add to the objective. */
  readonly offset: number;
  readonly termCount: number;
}

/**
 * Only the rows that limit a free column are kept. With `isElastic`, each of them that the point breaks gets
 * one more column, which makes up the shortfall at a high cost. So the point itself stays feasible.
 */
export function restrict(point: Point, free: Int32Array, isElastic = false): Restriction {
  const { program, values, sums } = point;
  const { cost, lower, upper, least, most, columnStart, columnCoefficients } = program;
  const place = new Map<number, number>();
  const sizes: number[] = [];
  const heldSums: number[] = [];
  let offset = point.objective;
  let dearest = 0;
  for (const column of free) {
    offset -= cost[column] * values[column];
    dearest = Math.max(dearest, Math.abs(cost[column]));
    for (let at = columnStart[column]; at < columnStart[column + 1]; at++) {
      const row = program.rows[at];
      if (least[row] === Number.NEGATIVE_INFINITY && most[row] === Number.POSITIVE_INFINITY) continue;
      const own = place.get(row) ?? place.size;
      place.set(row, own);
      sizes[own] = Math.max(sizes[own] ?? 0, Math.abs(columnCoefficients[at]));
      heldSums[own] = (heldSums[own] ?? sums[row]) - columnCoefficients[at] * values[column];
    }
  }
  const rows = [...place.keys()];
  const rowScales = sizes.map((size) => scaleInto(ROW_SIZES, size));
  const costScale = scaleInto(COST_SIZES, dearest);
  const rowLower = rows.map((row, own) => (least[row] - heldSums[own]) * rowScales[own]);
  const rowUpper = rows.map((row, own) => (most[row] - heldSums[own]) * rowScales[own]);

  const matrix = { starts: [0], indices: [] as number[], values: [] as number[] };
  for (const column of free) {
    for (let at = columnStart[column]; at < columnStart[column + 1]; at++) {
      const own = place.get(program.rows[at]);
      if (own === undefined) continue;
      const coefficient = columnCoefficients[at] * rowScales[own];
      if (Math.abs(coefficient) > NEGLIGIBLE) {
        matrix.indices.push(own);
        matrix.values.push(coefficient);
      } else {
        // The row is widened by all that the term could add, so that no choice is lost with it.
        (coefficient > 0 ? rowLower : rowUpper)[own] -= coefficient * upper[column];
      }
    }
    matrix.starts.push(matrix.indices.length);
  }

  const colCost = Array.from(free, (column) => cost[column] * costScale);
  const [colLower, colUpper] = [lower, upper].map((bounds) => [...gather(bounds, free)]);
  const integrality = Array.from(free, (column) => program.isWhole[column]);
  for (const [own, row] of rows.entries()) {
    const shortfall = isElastic ? point.shortfall(row) : 0;
    if (shortfall === 0) continue;
    const unit = Math.min(Math.abs(shortfall), sizes[own]);
    matrix.starts.push(matrix.indices.push(own));
    matrix.values.push(Math.sign(shortfall) * unit * rowScales[own]);
    colCost.push(PENALTY * Math.max(1, dearest * costScale));
    colLower.push(0);
    colUpper.push(Math.abs(shortfall) / unit);
    integrality.push(0);
  }

  const size = { numRows: rows.length, numCols: colCost.length };
  const model: ModelData = {
    ...size,
    colCost,
    colLower,
    colUpper,
    rowLower,
    rowUpper,
    integrality: new Int32Array(integrality),
    matrix: { format: 'csc', ...size, ...matrix },
  };
  return { model, rows, rowScales, costScale, offset, termCount: matrix.indices.length };
}

/** Its linear relaxation, in which every column may be a fraction. */
export const relaxationOf = (restriction: Restriction): Restriction => ({
  ...restriction,
  model: { ...restriction.model, integrality: undefined },
});
