// Solves a program on a core of its columns: those of least reduced cost. The core grows until the reduced costs show
// that no column outside it can be part of a better solution.
import { MIP } from '../tuning.ts';
import { termsIn } from './point.ts';
import { movableColumns, type Prices } from './pricing.ts';
import type { HighsOptions, Search } from './search.ts';

const ROUNDING = 1e-13;

/**
 * For a core of a partitioning problem, such as a crew's. HiGHS's own heuristics would solve smaller cores of it, which
 * are seldom feasible, and its strong branching costs more than it saves on so many columns.
 */
const FOR_PARTITIONS: HighsOptions = {
  mip_heuristic_run_rins: false,
  mip_heuristic_run_rens: false,
  mip_heuristic_run_root_reduced_cost: false,
  mip_heuristic_run_feasibility_jump: false,
  mip_allow_restart: false,
  mip_allow_cut_separation_at_nodes: false,
  mip_detect_symmetry: false,
  mip_pscost_minreliable: 1,
};

/** Whether most rows are equations, and there are more columns than a first core takes. */
export function isPartitioning(search: Search): boolean {
  const { cost, least, most } = search.program;
  const equations = least.filter((limit, row) => limit === most[row]).length;
  return 2 * equations > least.length && cost.length > MIP.coreSlack * firstCoreSize(search);
}

function optionsFor(search: Search, terms: number): HighsOptions {
  const { least } = search.program;
  if (!isPartitioning(search)) return {};
  // Presolve takes a time that grows with the square of a row's length.
  return terms > MIP.presolvedRowTerms * least.length ? { ...FOR_PARTITIONS, presolve: 'off' } : FOR_PARTITIONS;
}

/** The columns that a better solution may move from their cheapest bound, the likeliest first. */
export function promisingColumns(search: Search, { bound, stepCost, error }: Prices): Int32Array {
  const room = search.cutoff - bound + error;
  return movableColumns(search.program)
    .filter((column) => stepCost[column] <= room)
    .sort((one, other) => stepCost[one] - stepCost[other] || one - other);
}

export function firstCoreSize({ program: { cost, least, columns } }: Search): number {
  const termsPerColumn = Math.max(1, columns.length / cost.length);
  return Math.ceil(Math.max(MIP.leastCoreTerms / termsPerColumn, MIP.corePerRow * least.length));
}

/**
 * The first `size` of the promising columns, with those that the best solution has moved, so that it lies in the core.
 */
export function coreOf({ best }: Search, { cheapest }: Prices, promising: Int32Array, size: number): Int32Array {
  const moved = best ? [...cheapest.keys()].filter((column) => best.values[column] !== cheapest[column]) : [];
  return Int32Array.from(new Set([...promising.subarray(0, size), ...moved])).sort();
}

/** Whether the bound leaves nothing better to find, or nothing outside the gap. */
export function isClosed(search: Search, { bound, error }: Prices): boolean {
  const { best, step, cutoff } = search;
  // Products of values and distances have a step that floats cannot show. The bound is then as good as it gets.
  const isAsNear =
    best !== undefined && step < Number.EPSILON * best.objective && best.objective - bound <= ROUNDING * best.objective;
  return isAsNear || bound - error > cutoff || search.isWithinGap(bound);
}

/** Returns whether the search is complete: the best solution is optimal, or there is none. */
export function searchCores(search: Search, prices: Prices): boolean {
  let solved: Set<number> | undefined;
  for (let size = firstCoreSize(search); !isClosed(search, prices); ) {
    const promising = promisingColumns(search, prices);
    if (solved && promising.every((column) => solved?.has(column))) return true;
    const core = coreOf(search, prices, promising, promising.length <= MIP.coreSlack * size ? promising.length : size);
    const terms = termsIn(search.program, core);
    const before = search.best;
    if (terms > MIP.mostTerms || !search.solve(core, prices.cheapest, optionsFor(search, terms))) return false;
    solved = new Set(core);
    size = Math.ceil(size * (search.best === before ? MIP.coreGrowth : MIP.gainingCoreGrowth));
  }
  return true;
}
