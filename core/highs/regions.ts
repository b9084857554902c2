// Large neighbourhood search: frees one region of the columns at a time, and has HiGHS solve that. From a point that
// breaks some rows it is a repair, whose regions lie around those.
import { Random, randomKey } from '../base/random.ts';
import type { IndexedProgram } from '../rules/program.ts';
import { MIP } from '../tuning.ts';
import { Point, termsIn } from './point.ts';
import { restrict } from './restrict.ts';
import type { HighsOptions, Search } from './search.ts';

const IN_A_REGION: HighsOptions = {
  mip_max_nodes: MIP.regionNodes,
  mip_allow_restart: false,
  mip_detect_symmetry: false,
  mip_heuristic_run_feasibility_jump: false,
};

class Regions {
  private readonly program: IndexedProgram;
  private readonly random: Random;
  private readonly isCandidate: Uint8Array;
  /** The terms of all the columns that may be freed. */
  readonly termCount: number;

  constructor(
    private readonly search: Search,
    readonly point: Point,
    private readonly candidates: Int32Array,
  ) {
    this.program = point.program;
    this.random = new Random(randomKey(search.limits.seed, 'regions'));
    this.isCandidate = new Uint8Array(point.values.length);
    for (const column of candidates) this.isCandidate[column] = 1;
    this.termCount = termsIn(this.program, candidates);
  }

  randomRow(): number {
    return this.random.pick(this.rowsOf(this.random.pick(this.candidates))) ?? 0;
  }

  /** Solves a region of about `size` terms around some rows. Returns whether the point is then better. */
  improve(seeds: readonly number[], size: number, isRepair: boolean): boolean {
    const { point } = this;
    const free = this.grow(seeds, size);
    if (free.length === 0) return false;
    const restriction = restrict(point, free, isRepair);
    const brokenness = (): number => restriction.rows.reduce((sum, row) => sum + Math.abs(point.shortfall(row)), 0);
    const [objective, broken] = [point.objective, brokenness()];
    const start = Array.from(restriction.model.colUpper, (most, i) => (i < free.length ? point.values[free[i]] : most));
    let found: ArrayLike<number> = start;
    const onValues = (values: Float64Array): void => {
      found = values;
    };
    this.search.run(restriction, { options: IN_A_REGION, start, onValues });
    for (const [i, column] of free.entries()) point.set(column, found[i]);
    if (isRepair ? brokenness() < broken : brokenness() === 0 && point.objective < objective - this.search.step / 2)
      return true;
    // Another solution that is as good is kept, so that the search can cross a plateau.
    if (brokenness() > broken) for (const [i, column] of free.entries()) point.set(column, start[i]);
    return false;
  }

  /**
   * Opens rows breadth first from the seeds, and frees their columns. A column that is not in use is freed only once
   * all its equations are open, as it could not rise otherwise. A long row, such as a budget's, says little of what is
   * near, and so comes last.
   */
  private grow(seeds: readonly number[], size: number): Int32Array {
    const { start, least, most } = this.program;
    const perRow = Math.ceil(size * MIP.longRowShare);
    const free = new Set<number>();
    const open = new Set<number>();
    const seen = new Set(seeds);
    const near = [...seeds];
    const far: number[] = [];
    let terms = 0;
    const isEquation = (row: number): boolean => least[row] === most[row];
    const visit = (column: number): void => {
      for (const row of this.rowsOf(column)) {
        if (!seen.has(row)) (start[row + 1] - start[row] > perRow && !isEquation(row) ? far : near).push(row);
        seen.add(row);
      }
    };
    const release = (column: number): void => {
      if (!free.has(column)) terms += this.rowsOf(column).length;
      free.add(column);
      visit(column);
    };
    for (let next = 0; terms < size && (next < near.length || far.length > 0); ) {
      const row = next < near.length ? near[next++] : (far.pop() as number);
      const [used, unused] = this.candidatesIn(row);
      open.add(row);
      for (const column of used.slice(0, perRow)) release(column);
      const able = unused.filter((column) => this.rowsOf(column).every((own) => open.has(own) || !isEquation(own)));
      for (const column of isEquation(row) ? able : able.slice(0, perRow)) release(column);
      if (next === near.length && unused.length > 0) visit(unused[0]);
    }
    return Int32Array.from(free).sort();
  }

  private rowsOf(column: number): Int32Array {
    const { columnStart, rows } = this.program;
    return rows.subarray(columnStart[column], columnStart[column + 1]);
  }

  /** A row's candidates that are in use, and the others, each from a random place on. */
  private candidatesIn(row: number): [used: number[], unused: number[]] {
    const { start, columns, lower } = this.program;
    const length = start[row + 1] - start[row];
    const [used, unused]: number[][] = [[], []];
    this.search.spend(MIP.growthWork * length);
    for (let i = 0, first = this.random.below(length); i < length; i++) {
      const column = columns[start[row] + ((first + i) % length)];
      if (this.isCandidate[column]) (this.point.values[column] > lower[column] ? used : unused).push(column);
    }
    return [used, unused];
  }
}

/**
 * Mends the rows that some values break, and offers the result. It gives up where a region would be most of the
 * program.
 */
export function repair(search: Search, values: Float64Array, candidates: Int32Array): void {
  const regions = new Regions(search, new Point(search.program, values), candidates);
  const { point, termCount } = regions;
  const brokenRows = (): number[] => [...point.sums.keys()].filter((row) => point.shortfall(row) !== 0);
  const most = Math.min(termCount / 2, MIP.mostRegionTerms);
  let size = Math.max(1, Math.min(MIP.regionTerms, most));
  for (let broken = brokenRows(); broken.length > 0; broken = brokenRows()) {
    let hasGained = false;
    for (const row of broken) {
      if (search.isOver || size > most) return;
      if (point.shortfall(row) === 0) continue;
      hasGained = regions.improve([row], size, true) || hasGained;
      if (!hasGained) break;
    }
    if (!hasGained) size *= 2;
  }
  search.offer(point.values);
}

/**
 * Improves the best solution. Regions double whenever a sweep gains nothing, until one would be most of the program.
 */
export function improveByRegions(search: Search, candidates: Int32Array, isDone: () => boolean): void {
  if (!search.best) return;
  const regions = new Regions(search, new Point(search.program, search.best.values), candidates);
  const { point, termCount } = regions;
  const wholeTerms = search.program.columns.length;
  // Checking a solution takes a pass over the whole program, so gains are gathered for a while.
  let sinceOffer = 0;
  let sinceGain = 0;
  for (let size = MIP.regionTerms; size <= termCount / 2 && !search.isOver; ) {
    const hasGained = regions.improve([regions.randomRow(), regions.randomRow()], size, false);
    sinceGain = hasGained ? 0 : sinceGain + size;
    sinceOffer += size;
    if (sinceOffer > MIP.offerShare * wholeTerms && point.objective < search.best.objective) {
      sinceOffer = 0;
      if (!search.offer(point.values))
        for (const [column, value] of search.best.values.entries()) point.set(column, value);
      if (isDone()) return;
    }
    if (sinceGain < termCount) continue;
    sinceGain = 0;
    if (2 * size <= MIP.mostRegionTerms || termCount <= MIP.mostTerms) size *= 2;
  }
  search.offer(point.values);
}
