import { Scheduler } from '../../base/scheduler.ts';
import { SLICE, type Work } from '../../base/work.ts';
import type { BoundAscent } from '../../bound/ascent.ts';
import type { Relaxation } from '../../bound/relaxation.ts';
import { listChosen, markChosen } from '../../model/prune.ts';
import { withWholeWeights } from '../../presolve/whole-weights.ts';
import { EXCHANGE, PORTFOLIO, PRICED } from '../../tuning.ts';
import type { SearchContext } from '../context.ts';
import { RowWeightingSearch } from '../local/row-weighting.ts';
import { ExchangeSearch } from './exchange-search.ts';
import { coreOf, growRegion, type PricedCore, priceRegion, type Region } from './region.ts';

type Style = typeof PRICED.whole;

/** How many times the relaxation's x covers the average element. */
function overlapOf({ system, estimate }: Relaxation): number {
  const { setStart, elementCount } = system;
  return estimate.primal.reduce((sum, x, set) => sum + x * (setStart[set + 1] - setStart[set]), 0) / elementCount;
}

/** The kinds of episode. Each prices a small core, searches it, and returns whether the incumbent became lighter. */
class Episodes {
  private readonly wholeWeights: boolean;

  constructor(
    private readonly context: SearchContext,
    private readonly root: Relaxation,
  ) {
    this.wholeWeights = context.system.weight.every(Number.isInteger);
  }

  /** Starts from the sets that x mostly holds, completed greedily. With no patience, that is all. */
  *rowWeighting({ depths, patience }: Style): Work<boolean> {
    const { random, incumbent } = this.context;
    const core = yield* coreOf(this.root, random.pick(depths), 0);
    const { system, unit, restore } = yield* withWholeWeights(core.system);
    const search = new RowWeightingSearch(system, random);
    yield* search.restart(Uint8Array.from(core.sets, (set) => Number(this.root.estimate.primal[set] > 0.5)));
    let gained = false;
    for (let idle = 0, lightest = Number.POSITIVE_INFINITY; ; ) {
      if (search.best.weight < lightest) {
        lightest = search.best.weight;
        idle = 0;
        if (lightest * unit <= incumbent.weight) {
          gained = this.offer(core, listChosen(restore(search.best.chosen.slice()))) || gained;
        }
      }
      if (idle >= patience * system.setElements.length || lightest === 0) return gained;
      idle += yield* search.run(PORTFOLIO.liftWork * system.setCount);
    }
  }

  *exchangeAll(): Work<boolean> {
    const { random, incumbent } = this.context;
    const core = yield* coreOf(this.root, random.pick(PRICED.whole.depths), incumbent.weight - this.root.bound);
    return yield* this.exchange(core, { fixed: [], weight: incumbent.weight }, PRICED.whole);
  }

  /** Large neighbourhood search: frees a part of the incumbent, and keeps the rest fixed. */
  *exchangeRegion(part: number): Work<boolean> {
    const { random, incumbent } = this.context;
    const cover = listChosen(incumbent.chosen);
    const size = Math.max(PRICED.smallestRegion, part * cover.length) * random.pick(PRICED.stretches);
    const region = growRegion(this.root, cover, size, random);
    const depth = random.pick(PRICED.regional.depths);
    const core = yield* priceRegion(this.root, region, this.leastGain(region.weight), depth);
    return core !== undefined && (yield* this.exchange(core, region, PRICED.regional));
  }

  /** It also takes a cover of equal weight, so that the regions keep changing. */
  private *exchange(core: PricedCore, { fixed, weight }: Omit<Region, 'sets'>, style: Style): Work<boolean> {
    const { random } = this.context;
    const search = new ExchangeSearch(core, random, random.pick(EXCHANGE.paces), weight + this.leastGain(weight) / 2);
    const patience = style.patience * core.system.setElements.length;
    let gained = false;
    for (let idle = 0; idle < (search.coverCount === 0 ? PRICED.coverlessPatience : 1) * patience; ) {
      const { best } = search;
      const work = search.advance(Math.min(SLICE, patience));
      idle += work;
      if (search.best && search.best !== best) {
        gained = this.offer(core, search.best, fixed) || gained;
        idle = 0;
      }
      yield work;
    }
    return gained;
  }

  /** The least by which a cover can be lighter than another of this weight. */
  private leastGain(weight: number): number {
    return this.wholeWeights ? 0.999 : 1e-12 * weight;
  }

  private offer(core: PricedCore, sets: readonly number[], fixed: readonly number[] = []): boolean {
    const { system, incumbent } = this.context;
    return incumbent.offer(markChosen(system, [...fixed, ...sets.map((set) => core.sets[set])]));
  }
}

/** The search that the linear relaxation guides. Each kind of episode earns more work by finding lighter covers. */
export function* pricedSearch(context: SearchContext, ascent: BoundAscent): Work {
  const { system, statistics } = context;
  const root = yield* ascent.usableRelaxation();
  const episodes = new Episodes(context, root);
  yield* statistics.run('priced greedy', episodes.rowWeighting(PRICED.greedy));
  const isPartition = overlapOf(root) < PRICED.nearPartition;
  const [weighting, exchanges] = isPartition ? [PRICED.unlikelyShare, 1] : [1, PRICED.unlikelyShare];
  const kinds = [
    { name: 'priced row weighting', share: weighting, run: () => episodes.rowWeighting(PRICED.rowWeighting) },
    { name: 'exchanges', share: 2 * exchanges, run: () => episodes.exchangeAll() },
    ...PRICED.regionShares.map((part) => ({
      name: 'regional exchanges',
      share: exchanges / 2,
      run: () => episodes.exchangeRegion(part),
    })),
  ];
  const scheduler = new Scheduler(kinds, ({ name, share }) => (statistics.allows(name) ? share : 0), ascent.spent);
  for (let kind = scheduler.next(); kind; kind = scheduler.next()) {
    const before = statistics.of(kind.name).work;
    if (yield* statistics.run(kind.name, kind.run())) kind.share = Math.min(PRICED.mostShare, kind.share + 1);
    scheduler.charge(system.setCount + statistics.of(kind.name).work - before);
    yield system.setCount;
  }
}
