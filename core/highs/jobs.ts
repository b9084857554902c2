// The work that HiGHS does, on a worker thread. HiGHS cannot be interrupted at all times, so each finding is sent as
// soon as it is made, and the caller ends the thread when it wants no more.
import type { Highs } from 'highs';
import type { JobContext } from '../engine/threads.ts';
import { fitToCapacities } from '../heuristics/capacities.ts';
import type { Selection } from '../model/rules.ts';
import { brokenRules, compile } from '../rules/compile.ts';
import { Evaluation } from '../rules/evaluation.ts';
import type { Aim } from '../rules/rule.ts';
import type { RuledInstance } from '../rules/ruled.ts';
import { MIP } from '../tuning.ts';
import { narrowConflict } from './conflict.ts';
import { coreOf, firstCoreSize, isClosed, isPartitioning, promisingColumns, searchCores } from './core.ts';
import { dive } from './dive.ts';
import { brokenRow, termsIn } from './point.ts';
import { assignsByDistance, movableColumns, type Prices, priceProgram } from './pricing.ts';
import { improveByRegions, repair } from './regions.ts';
import { type Limits, Search } from './search.ts';

export interface MipTask {
  readonly instance: RuledInstance;
  readonly aim: Aim;
  /** A choice to begin from. It is repaired if it breaks a rule. */
  readonly start?: Selection;
  readonly limits: Limits;
}

export type MipNews =
  { readonly selection: Selection } | { readonly multipliers: Float64Array } | { readonly conflict: string[] };

let loading: Promise<Highs> | undefined;

function loadHighs(): Promise<Highs> {
  // Its types describe an ES module, and the bundle holds its CommonJS build.
  loading ??= import('highs').then(({ default: load }) => (load as unknown as () => Promise<Highs>)());
  return loading;
}

/**
 * The relaxation's choice with each fraction of a set made whole. Often that keeps the rules, and is nearly the best.
 */
function roundedUp(instance: RuledInstance, values: Float64Array): Selection {
  const fractions = values.slice(0, instance.setCount);
  const times = fractions.map((own) => Math.max(0, Math.ceil(own - 1e-6)));
  return fitToCapacities(instance, times, fractions);
}

/** Finds a first solution where there is none, and improves it while the part that could hold a better one is large. */
function searchHeuristically(search: Search, prices: Prices, start?: Float64Array): void {
  const isLarge = (): boolean => termsIn(search.program, promisingColumns(search, prices)) > MIP.regionsFrom;
  const core = (times: number): Int32Array =>
    coreOf(search, prices, promisingColumns(search, prices), times * firstCoreSize(search));
  if (!search.best) {
    const first = isPartitioning(search) && isLarge() ? dive(search, core(MIP.divedCores)) : start;
    if (first) repair(search, first, movableColumns(search.program));
  }
  if (!isClosed(search, prices) && isLarge() && !assignsByDistance(search.program))
    improveByRegions(search, core(MIP.regionCores), () => isClosed(search, prices) || !isLarge());
}

/** Returns whether HiGHS vouches that there is nothing better than the last selection that was sent, within the gap. */
export async function minimize(
  { instance, aim, start, limits }: MipTask,
  { emit }: JobContext<MipNews>,
): Promise<boolean> {
  const { program, builder } = compile(instance, aim);
  const settle = (values: Float64Array): Float64Array | undefined => {
    const choice = new Evaluation(instance, builder.decode(values));
    const settled = builder.encode(choice);
    return brokenRules(choice).length === 0 && !brokenRow(program, settled) ? settled : undefined;
  };
  const onBest = (values: Float64Array): void => emit({ selection: builder.decode(values) });
  const search = new Search(await loadHighs(), program, limits, { settle, onBest });
  const valuesOf = (selection: Selection): Float64Array => builder.encode(new Evaluation(instance, selection));
  const values = start && valuesOf(start);
  if (values) search.offer(values);

  const prices = priceProgram(search);
  emit({ multipliers: prices.multipliers });
  if (prices.values) search.offer(valuesOf(roundedUp(instance, prices.values)));
  searchHeuristically(search, prices, values);
  return searchCores(search, prices) && search.isVouchedFor;
}

export async function explain({ instance, limits }: MipTask, { emit }: JobContext<MipNews>): Promise<boolean> {
  narrowConflict(await loadHighs(), instance, limits, (conflict) => emit({ conflict }));
  return true;
}
