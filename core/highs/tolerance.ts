// HiGHS accepts a row that is missed by about a millionth, and we do not. This changes the program so that it cannot
// give the same answer again.
import type { IntegerProgram } from '../rules/program.ts';

/** Well past HiGHS's tolerance, as a part of the row's greatest coefficient. */
const MARGIN = 1e-5;

interface Changed {
  readonly program: IntegerProgram;
  /** Whether it still has all the solutions that it had. */
  readonly isEquivalent: boolean;
}

/**
 * Some column of the broken row must move the way that helps. Where each of those stands at a bound, one more row says
 * just that. Otherwise the row is tightened a little, which may lose a solution.
 */
export function withoutNearMiss(
  program: IntegerProgram,
  values: Float64Array,
  { row, isLow }: { readonly row: number; readonly isLow: boolean },
): Changed {
  const { lower, upper, least, most, start, columns, coefficients } = program;
  const movable: number[] = [];
  const directions: number[] = [];
  let size = 0;
  for (let term = start[row]; term < start[row + 1]; term++) {
    const column = columns[term];
    const direction = coefficients[term] > 0 === isLow ? 1 : -1;
    size = Math.max(size, Math.abs(coefficients[term]));
    if (values[column] === (direction > 0 ? upper : lower)[column]) continue;
    movable.push(column);
    directions.push(direction);
  }
  if (movable.some((column, i) => values[column] !== (directions[i] > 0 ? lower : upper)[column])) {
    const tightened = isLow
      ? { least: least.with(row, least[row] + MARGIN * size) }
      : { most: most.with(row, most[row] - MARGIN * size) };
    return { program: { ...program, ...tightened }, isEquivalent: false };
  }
  const present = movable.reduce((sum, column, i) => sum + directions[i] * values[column], 0);
  const withRow = {
    least: Float64Array.from([...least, present + 1]),
    most: Float64Array.from([...most, Number.POSITIVE_INFINITY]),
    start: Int32Array.from([...start, columns.length + movable.length]),
    columns: Int32Array.from([...columns, ...movable]),
    coefficients: Float64Array.from([...coefficients, ...directions]),
  };
  return { program: { ...program, ...withRow }, isEquivalent: true };
}
