import { lowestBit } from '../../base/bits.ts';
import type { Random } from '../../base/random.ts';
import type { Work } from '../../base/work.ts';
import { Incumbent } from '../../model/incumbent.ts';
import { ROW_WEIGHTING } from '../../tuning.ts';
import type { HeuristicContext, SearchContext } from '../context.ts';
import { absorb } from '../recombine.ts';
import { RowWeightingSearch } from './row-weighting.ts';

/** In how many stretches a run's patience is spent. */
const STRETCHES = 8;

function chooseStyle(search: RowWeightingSearch, random: Random): void {
  const { system } = search;
  const isCheap = system.setElements.length <= ROW_WEIGHTING.fewSets * system.elementCount;
  search.tenure = 1 + random.below(3);
  search.looksAhead = random.below(8) < (isCheap ? 7 : 2);
}

/** A search whose best cover is `start`, completed greedily and pruned. */
export function* completed({ system, random }: SearchContext, start: Uint8Array): Work<RowWeightingSearch> {
  const search = new RowWeightingSearch(system, random);
  yield* search.restart(start);
  return search;
}

/**
 * A short run from the incumbent, which returns whether that became lighter. On a large system a run improves some
 * regions and spoils others, and recombining its end with the incumbent keeps only the first.
 */
function* shortRun(search: RowWeightingSearch, context: HeuristicContext, passes: number): Work<boolean> {
  const { system, incumbent, offer } = context;
  chooseStyle(search, context.random);
  yield* search.moveTo(incumbent.chosen);
  const before = search.best.weight;
  yield* search.run(passes * system.setElements.length);
  if (search.best.weight < before) yield* offer(search.best.chosen.slice());
  yield* offer(search.snapshot());
  return incumbent.weight < before;
}

/** Iterated local search: short runs from the incumbent, with penalties that carry over from one to the next. */
export function* polish(context: HeuristicContext): Work {
  const search = yield* completed(context, new Uint8Array(context.system.setCount));
  yield* context.offer(search.best.chosen.slice());
  for (let fruitless = 1; ; ) {
    const doublings = Math.min(ROW_WEIGHTING.mostDoublings, lowestBit(fruitless) >> 1);
    fruitless = (yield* shortRun(search, context, ROW_WEIGHTING.polishPasses << doublings)) ? 1 : fruitless + 1;
  }
}

/** Completes a choice greedily, and polishes it apart from the incumbent until `patience` runs in a row gain nothing. */
export function* polishApart(context: HeuristicContext, start: Uint8Array, patience: number): Work<Incumbent> {
  const search = yield* completed(context, start);
  const incumbent = new Incumbent(context.system, search.best.chosen.slice());
  const own: HeuristicContext = { ...context, incumbent, offer: (cover) => absorb(own, cover) };
  for (let fruitless = 0; fruitless < patience && context.passesLeft() > ROW_WEIGHTING.lastPasses; ) {
    fruitless = (yield* shortRun(search, own, ROW_WEIGHTING.polishPasses)) ? 0 : fruitless + 1;
  }
  return incumbent;
}

/** Builds and polishes a cover of its own, again and again. It gets other regions right than the incumbent did. */
export function* rebuild(context: HeuristicContext): Work {
  for (let patience = 2; ; patience += 0.25) {
    const { chosen } = yield* polishApart(context, new Uint8Array(context.system.setCount), patience);
    yield* context.offer(chosen);
  }
}

/** A run from `start` that ends after `patience` passes over the pairs without a gain. */
export function* runWhileGaining(
  search: RowWeightingSearch,
  random: Random,
  start: Uint8Array,
  patience: number,
  onGain?: () => Work,
): Work {
  chooseStyle(search, random);
  // High first penalties make a search change its mind slowly.
  yield* search.restart(start, 10 << random.below(4));
  const stretch = (patience * search.system.setElements.length) / STRETCHES;
  for (let fruitless = 0; fruitless < STRETCHES; ) {
    const before = search.best.weight;
    yield* search.run(stretch);
    fruitless = search.best.weight < before ? 0 : fruitless + 1;
    if (fruitless === 0 && onGain) yield* onGain();
  }
}

/** Runs from scratch, each more patient than the last. */
export function* restarts({ system, incumbent, random, offer }: HeuristicContext): Work {
  const search = new RowWeightingSearch(system, random);
  function* offerIfLighter(): Work {
    if (search.best.weight < incumbent.weight) yield* offer(search.best.chosen.slice());
  }
  for (let patience = ROW_WEIGHTING.firstPatience; ; patience *= ROW_WEIGHTING.patienceGrowth) {
    yield* runWhileGaining(search, random, new Uint8Array(system.setCount), patience, offerIfLighter);
    yield* offer(search.best.chosen.slice());
  }
}
