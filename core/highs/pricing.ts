// The linear relaxation's multipliers, and the reduced costs that they give. Where columns far outnumber rows, it is
// solved by sifting: on a few columns, with more priced in until none is wanted.
import type { IndexedProgram } from '../rules/program.ts';
import { MIP } from '../tuning.ts';
import { Point, termsIn } from './point.ts';
import { relaxationOf, restrict } from './restrict.ts';
import { type HighsOptions, iterationWork, type Search, STATUS } from './search.ts';

/** Any multipliers give these. A solution's objective exceeds the bound by at least what its columns' moves cost. */
export interface Prices {
  readonly multipliers: Float64Array;
  readonly bound: number;
  /** By column: the bound at which it is cheapest, and what each step away from there costs. */
  readonly cheapest: Float64Array;
  readonly stepCost: Float64Array;
  /** The most that rounding may have added to the bound or to a step's cost. */
  readonly error: number;
  /** The relaxation's own solution, if it was found. */
  readonly values?: Float64Array;
}

/** A multiplier's sign says which of its row's limits it prices. One for a limit that is not there becomes 0. */
function pricesOf(program: IndexedProgram, given: Float64Array): Prices {
  const { cost, lower, upper, least, most, columnStart, rows, columnCoefficients } = program;
  const limitOf = (multiplier: number, row: number): number => (multiplier > 0 ? least[row] : most[row]);
  const multipliers = given.map((own, row) => (Number.isFinite(own * limitOf(own, row)) ? own : 0));
  const cheapest = lower.slice();
  const stepCost = new Float64Array(cost.length);
  let bound = 0;
  let size = 0;
  const add = (term: number): void => {
    bound += term;
    size += Math.abs(term);
  };
  for (const [row, own] of multipliers.entries()) if (own !== 0) add(own * limitOf(own, row));
  for (let column = 0; column < cost.length; column++) {
    let reduced = cost[column];
    for (let at = columnStart[column]; at < columnStart[column + 1]; at++)
      reduced -= multipliers[rows[at]] * columnCoefficients[at];
    add(reduced * (reduced < 0 ? upper[column] : lower[column]));
    if (reduced < 0 && Number.isFinite(upper[column])) cheapest[column] = upper[column];
    stepCost[column] = Math.abs(reduced);
  }
  return { multipliers, bound, cheapest, stepCost, error: Number.isFinite(size) ? 1e-9 * size : 0 };
}

/**
 * Whether it is a p-median or its like, the only programs with fractional columns. A site's column there has a term for
 * every place, which suits neither regions nor the interior point method, and the relaxation is nearly the answer.
 */
export const assignsByDistance = ({ isWhole }: IndexedProgram): boolean => isWhole.includes(0);

/** The columns that are not fixed by their bounds. */
export const movableColumns = ({ lower, upper }: IndexedProgram): Int32Array =>
  Int32Array.from(lower.keys()).filter((column) => lower[column] < upper[column]);

interface Relaxed {
  readonly multipliers: Float64Array;
  readonly values: Float64Array;
}

/** The solution of the relaxation over some columns, with the others at their lower bounds; none if it fails. */
function relax(search: Search, free: Int32Array, isElastic: boolean): Relaxed | undefined {
  const { program, limits } = search;
  const restriction = restrict(new Point(program, program.lower), free, isElastic);
  const { rows, rowScales, costScale, termCount } = restriction;
  if (free.length === 0 || termCount > MIP.mostTerms) return undefined;
  const isInterior = rows.length > MIP.interiorFrom && !assignsByDistance(program);
  const share = assignsByDistance(program) ? MIP.distanceShare : MIP.relaxationShare;
  const method = isInterior ? 'ipm' : 'simplex';
  const perIteration = isInterior ? MIP.interiorWork * termCount : iterationWork(restriction);
  const options: HighsOptions = {
    presolve: 'off',
    solver: method,
    run_crossover: 'off',
    [`${method}_iteration_limit`]: Math.min(2 ** 30, Math.ceil((share * limits.work) / perIteration)),
    ...(limits.deadline && {
      time_limit: Math.max(0.001, (share * (limits.deadline - Date.now())) / 1000),
    }),
  };
  return search.withModel(relaxationOf(restriction), options, (model) => {
    const { modelStatus } = model.run();
    search.spend(perIteration * Math.max(0, Number(model.info.get(`${method}_iteration_count`))));
    if (modelStatus === STATUS.infeasible) return undefined;
    // Multipliers prove something even where the method was stopped early.
    const { rowDual, colValue } = model.getSolution();
    const multipliers = new Float64Array(program.least.length);
    for (const [own, row] of rows.entries()) multipliers[row] = (rowDual[own] * rowScales[own]) / costScale || 0;
    const values = program.lower.slice();
    for (const [own, column] of free.entries()) values[column] = colValue[own];
    return { multipliers, values };
  });
}

/** For each row, those of its columns that are not `taken` and whose `score` is least, if it is below 0. */
function takeBestOfEachRow(
  { least, start, columns }: IndexedProgram,
  score: Float64Array,
  taken: Set<number>,
  count: number,
): void {
  for (let row = 0; row < least.length; row++) {
    const wanted = columns
      .subarray(start[row], start[row + 1])
      .filter((column) => score[column] < 0 && !taken.has(column));
    for (const column of wanted.sort((one, other) => score[one] - score[other]).subarray(0, count)) taken.add(column);
  }
}

function sift(search: Search): Prices {
  const { program } = search;
  const { cost, lower, upper } = program;
  const taken = new Set<number>();
  const unlessFixed = (scores: Float64Array): Float64Array =>
    scores.map((score, column) => (lower[column] < upper[column] ? score : 0));
  // The first columns are those that cost least for each of their terms.
  let scores = cost.map((own, column) => -termsIn(program, [column]) / (Math.max(0, own) + search.step));
  let best = pricesOf(program, new Float64Array(program.least.length));
  let values: Float64Array | undefined;
  for (let round = 0; round < MIP.mostSiftings && !search.isOver; round++) {
    const before = taken.size;
    takeBestOfEachRow(program, unlessFixed(scores), taken, MIP.siftedPerRow * 2 ** round);
    const relaxed = taken.size > before && relax(search, Int32Array.from(taken), true);
    if (!relaxed) break;
    const prices = pricesOf(program, relaxed.multipliers);
    values = relaxed.values;
    if (prices.bound > best.bound) best = prices;
    scores = prices.stepCost.map((own, column) =>
      prices.cheapest[column] > lower[column] && own > 1e-3 * prices.error ? -own : 0,
    );
  }
  return { ...best, values };
}

export function priceProgram(search: Search): Prices {
  const { program } = search;
  const free = movableColumns(program);
  const isWide = free.length > MIP.siftedFrom * program.least.length && program.columns.length > MIP.siftedTerms;
  if (isWide && program.upper.every(Number.isFinite)) return sift(search);
  const { multipliers = new Float64Array(program.least.length), values } = relax(search, free, false) ?? {};
  const prices = pricesOf(program, multipliers);
  if (Number.isFinite(prices.bound)) return { ...prices, values };
  // A column with no upper bound may not gain anything at all, which multipliers that are a hair smaller ensure.
  const shrunk = multipliers.map((own) => own * (1 - 1e-9));
  return { ...pricesOf(program, shrunk), values };
}
