// The search for a budget and for a share, which is a budget that falls whenever it is met. It anneals the whole choice
// a few times, and then a part of it at a time (large neighbourhood search).
import { gather, positionsOf } from '../../base/arrays.ts';
import { roundExpansion } from '../../base/exact-sum.ts';
import type { Work } from '../../base/work.ts';
import type { BoundAscent } from '../../bound/ascent.ts';
import { nextRate } from '../../bound/first-estimate.ts';
import { loadSets } from '../../bound/loads.ts';
import type { Relaxation } from '../../bound/relaxation.ts';
import { asRate, type CoverProblem, countHolders, type LimitedProblem } from '../../model/problem.ts';
import { markChosen } from '../../model/prune.ts';
import { type Subsystem, subsystem } from '../../model/subsystem.ts';
import { commonUnit } from '../../presolve/whole-weights.ts';
import { PARTS, REPAIR, VALUE_ANNEALING } from '../../tuning.ts';
import type { SearchContext } from '../context.ts';
import { type Draft, draftOf, joinDifferences } from '../differences.ts';
import { doubtfulSets, roundedChoice } from '../doubtful-sets.ts';
import { offerRepaired } from '../repair.ts';
import { type AnnealingLimits, type Landscape, ValueAnnealer } from './annealer.ts';
import { withoutClusters } from './release.ts';

interface ValueContext extends SearchContext {
  readonly system: LimitedProblem;
  readonly relaxation: Relaxation;
  /** Of all the elements, in plain floats. */
  readonly totalValue: number;
  /**
   * The greedy's price, from which the relaxation's is not allowed to stray far. That one falls to 0 when a fractional
   * choice covers everything, and annealing would then be too cold to gain.
   */
  readonly usualPrice: number;
}

/** What the relaxation takes a unit of weight to be worth, in value. */
const priceOf = ({ limit }: LimitedProblem, { multiplier }: Relaxation): number => 1 / asRate(limit, multiplier);

/** `weight` is that of the sets that may be chosen. */
function limitsOf({ system: { limit }, incumbent, totalValue }: ValueContext, weight: Float64Array): AnnealingLimits {
  const most = roundExpansion(limit.most);
  const total = limit.model === 'budget' ? most : incumbent.weight;
  const step = commonUnit(weight, VALUE_ANNEALING.leastStep * total);
  // The state's sums drift, so a choice on the very limit is let through, for the exact check to judge.
  const leeway = VALUE_ANNEALING.tolerance * step;
  if (limit.model === 'budget') {
    return { weight: step * Math.floor(total / step + VALUE_ANNEALING.tolerance) + leeway, loss: -1, step };
  }
  return { weight: total - step + leeway, loss: most + VALUE_ANNEALING.leastStep * totalValue, step };
}

/** Grows as the logarithm of the relaxation's x does. Roots, unlike logarithms, are the same on every engine. */
const priorOf = (x: number): number =>
  VALUE_ANNEALING.priorPull * (Math.sqrt(Math.sqrt((x + VALUE_ANNEALING.leastX) / VALUE_ANNEALING.usualX)) - 1);

/** Searches a core: the incumbent's sets, and many more that the relaxation likes. Each move returns whether it gained. */
class CoreSearch {
  private readonly problem: CoverProblem;
  private readonly whole: Landscape;
  private readonly price: number;
  private limits: AnnealingLimits;
  /** The incumbent as it last saw it, and the most valuable choice that it has found within the limit. */
  private seen: Uint8Array | undefined;
  private current!: Draft;

  constructor(
    private readonly context: ValueContext,
    private readonly core: Subsystem,
    isGuided: boolean,
  ) {
    const { system, relaxation, usualPrice } = context;
    const prior = gather(relaxation.estimate.primal, core.sets).map((x) => (isGuided ? priorOf(x) : 0));
    this.problem = { ...core.system, value: system.value };
    this.whole = { system: core.system, value: system.value, prior };
    const least = usualPrice / VALUE_ANNEALING.priceRange;
    this.price = Math.min(
      Math.max(priceOf(system, relaxation) || least, least),
      usualPrice * VALUE_ANNEALING.priceRange,
    );
    this.limits = limitsOf(context, core.system.weight);
  }

  /** Anneals all of the incumbent, from where it stands. */
  *annealWhole(passes: number): Work<boolean> {
    yield* this.followIncumbent();
    return yield* this.consider(yield* this.anneal(this.whole, this.current.chosen, this.limits, passes));
  }

  /** Anneals one part after another. Returns whether it stopped for want of gains. */
  *annealParts(): Work<boolean> {
    for (let round = 0, idle = 0; round < PARTS.mostRounds; round++) {
      yield* this.followIncumbent();
      const before = this.current;
      yield* this.context.statistics.run('annealing of parts', this.annealPart());
      idle = this.current === before ? idle + 1 : 0;
      if (idle === PARTS.mostIdleRounds) return true;
    }
    return false;
  }

  /** Builds a choice from nothing, which may lie in another valley, and gives the incumbent its better regions. */
  *restart(): Work {
    const { problem } = this;
    yield* this.followIncumbent();
    const fresh = yield* this.anneal(this.whole, new Uint8Array(problem.setCount), this.limits, PARTS.restartPasses);
    this.current = yield* draftOf(problem, fresh);
    yield* this.annealParts();
    const { chosen } = this.current;
    this.seen = undefined;
    yield* this.followIncumbent();
    yield* this.context.statistics.run('restarts', this.consider(chosen));
  }

  /** Lets some clusters of sets go, and anneals afresh what they leave open. */
  private *annealPart(): Work<boolean> {
    const { random } = this.context;
    const { system } = this.core;
    const { chosen } = this.current;
    const count = Math.max(PARTS.leastCount, random.pick(PARTS.shares) * positionsOf(chosen).length);
    const kept = yield* withoutClusters(system, chosen, { count, clusterSize: random.pick(PARTS.clusters) }, random);
    const held = countHolders(system, positionsOf(kept));
    const open = positionsOf(new Uint8Array(held.length).map((_, element) => +(held[element] === 0)));
    const part = yield* subsystem(system, yield* this.setsWorthTrying(open), open);
    const landscape = { ...part, value: gather(this.whole.value, open), prior: gather(this.whole.prior, part.sets) };
    const spent = positionsOf(kept).reduce((sum, set) => sum + system.weight[set], 0);
    const limits = { ...this.limits, weight: this.limits.weight - spent };
    const found = yield* this.anneal(landscape, new Uint8Array(part.sets.length), limits, PARTS.passes);
    for (const index of positionsOf(found)) kept[part.sets[index]] = 1;
    yield REPAIR.liftWorkPerSet * (system.setCount + system.elementCount);
    return yield* this.consider(kept);
  }

  /** The scale of a move: the geometric mean of what a chosen set covers, and of what it costs at the price. */
  private get moveScale(): number {
    const { chosen, weight, value } = this.current;
    return (Math.sqrt(this.price * weight) * Math.sqrt(value)) / Math.max(1, positionsOf(chosen).length);
  }

  private *followIncumbent(): Work {
    const { chosen } = this.context.incumbent;
    const { system, sets } = this.core;
    if (this.seen === chosen) return;
    this.seen = chosen;
    this.limits = limitsOf(this.context, system.weight);
    this.current = yield* draftOf(this.problem, new Uint8Array(gather(chosen, sets)));
  }

  /** The sets whose open elements would pay a fair part of their price. */
  private *setsWorthTrying(open: Int32Array): Work<Int32Array> {
    const { system, value } = this.whole;
    const openValue = new Float64Array(system.elementCount);
    for (const element of open) openValue[element] = value[element];
    const leastRate = this.context.random.pick(PARTS.leastRates) * this.price;
    const gain = yield* loadSets(system, openValue);
    return positionsOf(this.current.chosen.map((bit, set) => bit | +(gain[set] >= leastRate * system.weight[set])));
  }

  private anneal(landscape: Landscape, start: Uint8Array, limits: AnnealingLimits, passes: number): Work<Uint8Array> {
    const { system, random, passesLeft } = this.context;
    const { setElements, setCount } = landscape.system;
    const planned = passes * (setElements.length + VALUE_ANNEALING.visitWork * setCount);
    const left = VALUE_ANNEALING.lastShare * passesLeft() * system.setElements.length;
    const hot = random.pick(VALUE_ANNEALING.heats) * this.moveScale;
    const effort = left < 2 * planned ? left : planned;
    return new ValueAnnealer(landscape, limits, this.price, random).cool(start, hot, effort);
  }

  /** Moves on to a choice, or to its better regions, if that covers more within the limit. */
  private *consider(chosen: Uint8Array): Work<boolean> {
    const { context, problem } = this;
    const { system, incumbent, totalValue } = context;
    const { weight: mostWeight, loss: mostLoss } = this.limits;
    const before = this.current;
    for (const draft of [
      yield* draftOf(problem, chosen),
      yield* joinDifferences(problem, before, chosen, mostWeight),
    ]) {
      const isGain = draft.value > this.current.value || this.current.weight > mostWeight;
      if (draft.weight <= mostWeight && isGain) this.current = draft;
    }
    const loss = totalValue - this.current.value;
    const isOfUse = system.limit.model === 'budget' ? loss < incumbent.objective : loss <= mostLoss;
    if (this.current === before || !isOfUse) return false;
    const lifted = positionsOf(this.current.chosen).map((index) => this.core.sets[index]);
    return yield* offerRepaired(context, markChosen(system, lifted));
  }
}

function* searchOnCore(context: ValueContext, isGuided = true): Work<CoreSearch> {
  const { system, incumbent, relaxation, random } = context;
  const inCore = incumbent.chosen.slice();
  const count = VALUE_ANNEALING.leastCore + random.pick(VALUE_ANNEALING.coreSizes) * positionsOf(inCore).length;
  for (const set of doubtfulSets(incumbent, relaxation, count)) inCore[set] = 1;
  return new CoreSearch(context, yield* subsystem(system, positionsOf(inCore)), isGuided);
}

/** One large set may be worth more than the small ones that keep it from fitting (Khuller, Moss and Naor). */
function* offerMostValuableSet(context: ValueContext): Work<boolean> {
  const { system } = context;
  const worth = yield* loadSets(system, system.value);
  const richest = worth.reduce((most, own, set) => (own > worth[most] ? set : most), 0);
  return yield* offerRepaired(context, markChosen(system, [richest]));
}

function* contextOf(search: SearchContext, ascent: BoundAscent): Work<ValueContext> {
  const system = search.system as LimitedProblem;
  const relaxation = yield* ascent.usableRelaxation();
  const totalValue = system.value.reduce((sum, value) => sum + value, 0);
  const { chosen, weight } = search.incumbent;
  const rate = yield* nextRate(system, system.value, chosen);
  const usualPrice = rate > 0 ? 1 / rate : totalValue / (weight || 1);
  return { ...search, system, relaxation, totalValue, usualPrice };
}

export function* valueSearch(search: SearchContext, ascent: BoundAscent): Work {
  const context = yield* contextOf(search, ascent);
  const { incumbent, relaxation, statistics } = context;
  yield* statistics.run('richest set', offerMostValuableSet(context));
  yield* statistics.run('rounding', offerRepaired(context, roundedChoice(incumbent, relaxation)));
  for (const passes of VALUE_ANNEALING.passes) {
    yield* statistics.run('annealing', (yield* searchOnCore(context)).annealWhole(passes));
  }
  // The optimum may lie far from the relaxation, so after every other stall the search ignores it.
  for (let isGuided = true; ; ) {
    const onCore = yield* searchOnCore(context, isGuided);
    if (!(yield* onCore.annealParts())) continue;
    yield* onCore.restart();
    isGuided = !isGuided;
  }
}
