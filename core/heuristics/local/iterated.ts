import { lowestBit } from '../../base/bits.ts';
import type { Random } from '../../base/random.ts';
import type { Work } from '../../base/work.ts';
import { CoverState } from '../../model/cover-state.ts';
import { Incumbent } from '../../model/incumbent.ts';
import type { SetSystem } from '../../model/set-system.ts';
import { isDense, WatchedState } from '../../model/watched-state.ts';
import { ROW_WEIGHTING } from '../../tuning.ts';
import type { HeuristicContext, SearchContext } from '../context.ts';
import { absorb } from '../recombine.ts';
import { RowWeightingSearch } from './row-weighting.ts';

/** In how many stretches a run's patience is spent. */
const STRETCHES = 8;

/** How often runs look ahead, until their gains say otherwise. It costs most where elements have many sets. */
const usualLookAhead = ({ setElements, elementCount }: SetSystem): number =>
  setElements.length <= ROW_WEIGHTING.fewSets * elementCount ? 7 / 8 : 2 / 8;

function chooseStyle(search: RowWeightingSearch, random: Random, chanceToLookAhead: number): void {
  search.tenure = 1 + random.below(3);
  search.looksAhead = random.below(1024) < 1024 * chanceToLookAhead;
}

function searchOf({ system, incumbent, random }: SearchContext): RowWeightingSearch {
  const size = { sets: system.setCount, elements: system.elementCount, pairs: system.setElements.length };
  const coverSize = incumbent.chosen.reduce((count, bit) => count + bit, 0);
  return new RowWeightingSearch(system, random, new (isDense(size, coverSize) ? WatchedState : CoverState)(system));
}

/** A search whose best cover is `start`, completed greedily and pruned. */
export function* completed(context: SearchContext, start: Uint8Array): Work<RowWeightingSearch> {
  const search = searchOf(context);
  yield* search.restart(start, ROW_WEIGHTING.firstPenalty);
  return search;
}

/**
 * Short runs from the incumbent. On a large system a run improves some places and spoils others, and recombining its
 * end with the incumbent keeps only the first.
 */
class ShortRuns {
  /**
   * What runs have lately gained for each pass, without looking ahead and with it. Either is tried in that proportion.
   */
  private readonly gains: (number | undefined)[] = [undefined, undefined];

  constructor(
    private readonly search: RowWeightingSearch,
    private readonly context: HeuristicContext,
  ) {}

  /** Returns whether the incumbent became lighter. */
  *run(passes: number): Work<boolean> {
    const { search, gains } = this;
    const { system, incumbent, random, offer } = this.context;
    chooseStyle(search, random, this.chanceToLookAhead());
    yield* search.moveTo(incumbent.chosen);
    const before = search.best.weight;
    yield* search.run(passes * system.setElements.length);
    if (search.best.weight < before) yield* offer(search.best.chosen.slice());
    yield* offer(search.snapshot());
    const [style, gain] = [Number(search.looksAhead), (1 - incumbent.weight / before || 0) / passes];
    gains[style] = (gain + (gains[style] ?? gain)) / 2;
    return incumbent.weight < before;
  }

  private chanceToLookAhead(): number {
    const [plain, ahead] = this.gains;
    if (ahead === undefined) return 1;
    const prior = ROW_WEIGHTING.usualGain;
    return (ahead + prior * usualLookAhead(this.context.system)) / (ahead + (plain ?? ahead / 4) + prior);
  }
}

/** Iterated local search: short runs from the incumbent, with penalties that carry over from one to the next. */
export function* polish(context: HeuristicContext): Work {
  const search = yield* completed(context, context.incumbent.chosen);
  yield* context.offer(search.best.chosen.slice());
  const runs = new ShortRuns(search, context);
  for (let fruitless = 1; ; ) {
    const doublings = Math.min(ROW_WEIGHTING.mostDoublings, lowestBit(fruitless) >> 1);
    fruitless = (yield* runs.run(ROW_WEIGHTING.polishPasses << doublings)) ? 1 : fruitless + 1;
  }
}

/** Completes a choice greedily, and polishes it apart from the incumbent until `patience` runs in a row gain nothing. */
export function* polishApart(context: HeuristicContext, start: Uint8Array, patience: number): Work<Incumbent> {
  const search = yield* completed(context, start);
  const incumbent = new Incumbent(context.system, search.best.chosen.slice());
  const own: HeuristicContext = { ...context, incumbent, offer: (cover) => absorb(own, cover) };
  const runs = new ShortRuns(search, own);
  for (let fruitless = 0; fruitless < patience && context.passesLeft() > ROW_WEIGHTING.lastPasses; ) {
    fruitless = (yield* runs.run(ROW_WEIGHTING.polishPasses)) ? 0 : fruitless + 1;
  }
  return incumbent;
}

/** A run from `start` that ends after `patience` passes over the pairs without a gain. */
export function* runWhileGaining(
  search: RowWeightingSearch,
  random: Random,
  start: Uint8Array,
  patience: number,
  onGain?: () => Work,
): Work {
  chooseStyle(search, random, usualLookAhead(search.system));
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

/** Runs from scratch, each more patient than the last. They need time to catch up with the incumbent. */
export function* restarts(context: HeuristicContext): Work {
  const { system, incumbent, random, offer } = context;
  if (context.passesLeft() < ROW_WEIGHTING.fewestRestartPasses) return;
  const search = searchOf(context);
  function* offerIfLighter(): Work {
    if (search.best.weight < incumbent.weight) yield* offer(search.best.chosen.slice());
  }
  for (let patience = ROW_WEIGHTING.firstPatience; ; patience *= ROW_WEIGHTING.patienceGrowth) {
    yield* runWhileGaining(search, random, new Uint8Array(system.setCount), patience, offerIfLighter);
    yield* offer(search.best.chosen.slice());
  }
}
