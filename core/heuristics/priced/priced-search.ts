import { Random } from '../../base/random.ts';
import { SLICE, type Work } from '../../base/work.ts';
import type { BoundAscent } from '../../bound/ascent.ts';
import type { Relaxation } from '../../bound/relaxation.ts';
import { listChosen, markChosen } from '../../model/prune.ts';
import type { SetSystem } from '../../model/set-system.ts';
import { PenaltySearch } from '../local/penalty-search.ts';
import { Search } from '../local/search.ts';
import { ExchangeSearch } from './exchange-search.ts';
import { coreOf, growRegion, type PricedCore, priceRegion, type Region, weigh } from './region.ts';

/** One way to look for a lighter cover. Ways get work in proportion to their merit. */
interface Way {
  readonly episode: () => Work;
  /** Grows by one with each episode that finds a lighter cover. */
  merit: number;
  spent: number;
}

/** How an episode is set up. */
interface Style {
  /** It draws its core's depth from these. */
  readonly depths: readonly number[];
  /** It ends after this much work for each pair of its core without a gain. */
  readonly patience: number;
}

const PENALTIES: Style = { depths: [5, 10, 20], patience: 1000 };
const GREEDY: Style = { depths: [5], patience: 0 };
const WHOLE: Style = { depths: [2, 3, 5], patience: 1000 };
const REGIONAL: Style = { depths: [5, 10, 20, 30], patience: 100 };
/** The parts of the cover that a regional episode frees, each stretched by a random factor. */
const REGION_SHARES = [1 / 3, 1 / 6, 1 / 12];
const STRETCHES = [1, 1.25, 1.5, 1.75];
const SMALLEST_REGION = 3;
const PACES = [0.02, 0.05, 0.12];
const FETCH_SPACING = 20;
/** A walk that has met no cover yet is given this many times longer. */
const COVERLESS_PATIENCE = 4;
/** Below this many sets an element in the relaxation, covers are nearly partitions. */
const NEAR_PARTITION = 1.35;
/** The first merit of the ways that the shape speaks against, and the most that any way can earn. */
const UNLIKELY = 1 / 12;
const MOST_MERIT = 6;

/** How many times the relaxation's x covers the average element. */
function overlapOf({ system, estimate }: Relaxation): number {
  const { setStart, elementCount } = system;
  return estimate.primal.reduce((sum, x, set) => sum + x * (setStart[set + 1] - setStart[set]), 0) / elementCount;
}

/**
 * A search that the linear relaxation guides. Each episode prices a small core and walks on it: with element penalties
 * on the whole system, or by exchanges on a region of the best cover while the rest stays fixed.
 */
export class PricedSearch extends Search {
  bestWeight = Number.POSITIVE_INFINITY;
  private cover: readonly number[];
  private readonly random: Random;
  private wholeWeights = false;

  constructor(
    private readonly system: SetSystem,
    start: Uint8Array,
    private readonly ascent: BoundAscent,
    key: number,
  ) {
    super();
    this.cover = listChosen(start);
    this.random = new Random(key);
  }

  bestCover(): Uint8Array {
    return markChosen(this.system, this.cover);
  }

  protected *steps(): Work {
    this.wholeWeights = this.system.weight.every(Number.isInteger);
    this.offer(this.cover);
    const root = yield* this.ascent.usableRelaxation();
    yield* this.walkWithPenalties(root, GREEDY);
    const ways = this.waysFor(root);
    for (;;) {
      const way = ways.reduce((next, other) => (other.spent / other.merit < next.spent / next.merit ? other : next));
      const { spent, bestWeight } = this;
      yield* way.episode();
      yield this.system.setCount;
      way.spent += this.spent - spent;
      if (this.bestWeight < bestWeight) way.merit = Math.min(MOST_MERIT, way.merit + 1);
    }
  }

  /** Each way starts with some work to its name, so that the unlikely ones do not delay the first good cover. */
  private waysFor(root: Relaxation): Way[] {
    const { spent } = this;
    const [ofPenalties, ofExchanges] = overlapOf(root) < NEAR_PARTITION ? [UNLIKELY, 1] : [1, UNLIKELY];
    return [
      { episode: () => this.walkWithPenalties(root, PENALTIES), merit: ofPenalties, spent },
      { episode: () => this.exchangeAll(root), merit: 2 * ofExchanges, spent },
      ...REGION_SHARES.map((share) => ({
        episode: () => this.exchangeRegion(root, share),
        merit: ofExchanges / 2,
        spent,
      })),
    ];
  }

  /** A cover of equal weight is taken too, so that the regions keep changing. */
  private offer(cover: readonly number[]): void {
    const weight = weigh(this.system, cover);
    if (weight > this.bestWeight) return;
    this.cover = cover;
    this.bestWeight = weight;
  }

  private draw(choices: readonly number[]): number {
    return choices[this.random.below(choices.length)];
  }

  /** Starts from the sets that x mostly holds, completed greedily. With no patience, that is all. */
  private *walkWithPenalties(root: Relaxation, { depths, patience }: Style): Work {
    const core = yield* coreOf(root, this.draw(depths), 0);
    const start = new Uint8Array(core.sets.length).map((_, set) => Number(root.estimate.primal[core.sets[set]] > 0.5));
    const search = new PenaltySearch(core.system, start, this.random.bits());
    const pairs = core.system.setElements.length;
    let record = Number.POSITIVE_INFINITY;
    for (let until = record; search.spent < until && !search.finished; ) {
      // Fetching a cover takes a pass over the sets, so on a large core it waits for many slices.
      for (const next = search.spent + FETCH_SPACING * start.length; search.spent <= next && !search.finished; ) {
        const before = search.spent;
        search.run(SLICE);
        yield search.spent - before;
      }
      if (search.bestWeight >= record) continue;
      record = search.bestWeight;
      until = search.spent + patience * pairs;
      if (record <= this.bestWeight) this.offer(listChosen(search.bestCover()).map((set) => core.sets[set]));
    }
  }

  /** The least by which a cover can be lighter than another of this weight. */
  private leastGain(weight: number): number {
    return this.wholeWeights ? 0.999 : 1e-12 * weight;
  }

  private *exchangeAll(root: Relaxation): Work {
    const core = yield* coreOf(root, this.draw(WHOLE.depths), this.bestWeight - root.bound);
    yield* this.walkByExchanges(core, { fixed: [], weight: this.bestWeight }, WHOLE);
  }

  private *exchangeRegion(root: Relaxation, share: number): Work {
    const size = Math.max(SMALLEST_REGION, share * this.cover.length) * this.draw(STRETCHES);
    const region = growRegion(root, this.cover, size, this.random);
    const core = yield* priceRegion(root, region, this.leastGain(region.weight), this.draw(REGIONAL.depths));
    if (core) yield* this.walkByExchanges(core, region, REGIONAL);
  }

  private *walkByExchanges(core: PricedCore, { fixed, weight }: Omit<Region, 'sets'>, style: Style): Work {
    const walk = new ExchangeSearch(core, this.random, this.draw(PACES), weight + this.leastGain(weight) / 2);
    const patience = style.patience * core.system.setElements.length;
    for (let idle = 0; idle < (walk.coverCount === 0 ? COVERLESS_PATIENCE : 1) * patience; ) {
      const { best } = walk;
      const work = walk.advance(Math.min(SLICE, patience));
      idle += work;
      if (walk.best && walk.best !== best) {
        this.offer([...fixed, ...walk.best.map((set) => core.sets[set])]);
        idle = 0;
      }
      yield work;
    }
  }
}
