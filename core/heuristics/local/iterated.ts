import { lowestBit } from '../../base/bits.ts';
import type { Random } from '../../base/random.ts';
import type { Work } from '../../base/work.ts';
import type { SearchContext } from '../context.ts';
import { Champion } from './champion.ts';
import { RowWeightingSearch } from './row-weighting.ts';

/** The length of the shortest excursion, in passes over the pairs, and how often a fruitless one may double. */
const EXCURSION = 5;
const MOST_DOUBLINGS = 3;
/** The first walk from scratch ends after this many passes without a gain. */
const FIRST_PATIENCE = 100;
/** In how many stretches that patience is spent. */
const STRETCHES = 8;
/** Looking ahead reads every set of an element, so it is the rule only where an element has few. */
const FEW_SETS = 8;

function chooseStyle(walk: RowWeightingSearch, random: Random): void {
  const { system } = walk;
  const isCheap = system.setElements.length <= FEW_SETS * system.elementCount;
  walk.tenure = 1 + random.below(3);
  walk.looksAhead = random.below(8) < (isCheap ? 7 : 2);
}

function* walkFor(walk: RowWeightingSearch, effort: number): Work {
  for (let done = 0; done < effort && walk.best.weight > 0; ) {
    const work = walk.advance();
    done += work;
    yield work;
  }
}

/**
 * A short walk from the incumbent, which returns whether that became lighter. On a large system a walk improves some
 * regions and spoils others, and fusing its end with the incumbent keeps only the first.
 */
function* excursion(walk: RowWeightingSearch, context: SearchContext, passes: number): Work<boolean> {
  const { system, incumbent, offer } = context;
  chooseStyle(walk, context.random);
  yield* walk.moveTo(incumbent.cover);
  const before = walk.best.weight;
  yield* walkFor(walk, passes * system.setElements.length);
  if (walk.best.weight < before) yield* offer(walk.best.chosen.slice());
  yield* offer(walk.snapshot());
  return incumbent.weight < before;
}

/** Excursions from the incumbent, with penalties that carry over from one to the next. */
export function* polish(context: SearchContext): Work {
  const { system, random, offer } = context;
  const walk = new RowWeightingSearch(system, random);
  yield* walk.restart(new Uint8Array(system.setCount));
  yield* offer(walk.best.chosen.slice());
  for (let fruitless = 1; ; ) {
    const doublings = Math.min(MOST_DOUBLINGS, lowestBit(fruitless) >> 1);
    fruitless = (yield* excursion(walk, context, EXCURSION << doublings)) ? 1 : fruitless + 1;
  }
}

/** Builds and polishes a cover of its own, again and again. It gets other regions right than the incumbent did. */
export function* rebuild(context: SearchContext): Work {
  const { system, random } = context;
  const walk = new RowWeightingSearch(system, random);
  for (let patience = 2; ; patience += 0.25) {
    yield* walk.restart(new Uint8Array(system.setCount));
    const incumbent = new Champion(system, walk.best.chosen.slice());
    const own: SearchContext = { ...context, incumbent, offer: (cover) => incumbent.offer(cover) };
    for (let fruitless = 0; fruitless < patience; ) {
      fruitless = (yield* excursion(walk, own, EXCURSION)) ? 0 : fruitless + 1;
    }
    yield* context.offer(incumbent.cover);
  }
}

/** A walk from `start` that ends after `patience` passes over the pairs without a gain. */
export function* walkWhileGaining(
  walk: RowWeightingSearch,
  random: Random,
  start: Uint8Array,
  patience: number,
  onGain?: () => Work,
): Work {
  chooseStyle(walk, random);
  // High first penalties make a walk change its mind slowly.
  yield* walk.restart(start, 10 << random.below(4));
  const stretch = (patience * walk.system.setElements.length) / STRETCHES;
  for (let fruitless = 0; fruitless < STRETCHES; ) {
    const before = walk.best.weight;
    yield* walkFor(walk, stretch);
    fruitless = walk.best.weight < before ? 0 : fruitless + 1;
    if (fruitless === 0 && onGain) yield* onGain();
  }
}

/** Walks from scratch, each more patient than the last. */
export function* explore({ system, incumbent, random, offer }: SearchContext): Work {
  const walk = new RowWeightingSearch(system, random);
  function* offerIfLighter(): Work {
    if (walk.best.weight < incumbent.weight) yield* offer(walk.best.chosen.slice());
  }
  for (let patience = FIRST_PATIENCE; ; patience *= 1.2) {
    yield* walkWhileGaining(walk, random, new Uint8Array(system.setCount), patience, offerIfLighter);
    yield* offer(walk.best.chosen.slice());
  }
}
