// The search for a budget and for a share, which is a budget that falls whenever it is met. It anneals the whole choice
// a few times, and then a part of it at a time (large neighbourhood search).
import { gather, positionsOf } from '../base/arrays.ts';
import { roundExpansion } from '../base/exact-sum.ts';
import type { Work } from '../base/work.ts';
import { loadSets } from '../bound/loads.ts';
import { markChosen } from '../model/prune.ts';
import { type Subsystem, subsystem } from '../model/subsystem.ts';
import { MODELS, PARTS, VALUE_ANNEALING } from '../tuning.ts';
import { type Landscape, type Limits, ValueAnnealer } from './annealer.ts';
import type { Best } from './best.ts';
import type { ModelSearchContext } from './context.ts';
import { commonUnit, coreOf } from './core.ts';
import { minus } from './expansions.ts';
import { countHolders } from './problem.ts';
import { type Draft, draftOf, recombined } from './recombine.ts';
import { withoutClusters } from './release.ts';

function limitsOf({ problem, objective }: Best, weight: Float64Array): Limits {
  const { model, limit, reachable } = problem;
  const total = model === 'budget' ? roundExpansion(limit) : objective;
  const step = commonUnit(weight, VALUE_ANNEALING.leastStep * total);
  // The state's sums drift, so a choice on the very limit is let through, for the exact check to judge.
  const leeway = VALUE_ANNEALING.tolerance * step;
  if (model === 'budget') {
    return { weight: step * Math.floor(total / step + VALUE_ANNEALING.tolerance) + leeway, loss: -1, step };
  }
  const loss = roundExpansion(minus(reachable, limit)) + VALUE_ANNEALING.leastStep * roundExpansion(reachable);
  return { weight: total - step + leeway, loss, step };
}

/** Grows as the logarithm of the relaxation's x does. Roots, unlike logarithms, are the same on every engine. */
const priorOf = (x: number): number =>
  VALUE_ANNEALING.priorPull * (Math.sqrt(Math.sqrt((x + VALUE_ANNEALING.leastX) / VALUE_ANNEALING.usualX)) - 1);

/** Searches a core: the best choice's sets, and many more that the relaxation likes. */
class CoreSearch {
  private readonly whole: Landscape;
  private readonly price: number;
  private limits: Limits;
  /** The best choice that it has seen, and the most valuable one that it has found within the limit. */
  private seen: Best['answer'] | undefined;
  private current!: Draft;

  constructor(
    private readonly context: ModelSearchContext,
    private readonly core: Subsystem,
    isGuided: boolean,
  ) {
    const { best, relaxation } = context;
    const { greedyRate } = best;
    const prior = gather(relaxation.primal, core.sets).map((x) => (isGuided ? priorOf(x) : 0));
    this.whole = { system: core.system, value: best.problem.value, prior };
    const least = greedyRate / VALUE_ANNEALING.priceRange;
    this.price = Math.min(Math.max(relaxation.price || least, least), greedyRate * VALUE_ANNEALING.priceRange);
    this.limits = limitsOf(best, core.system.weight);
  }

  /** Anneals all of the best choice, from where it stands. */
  *annealWhole(passes: number): Work {
    yield* this.followBest();
    yield* this.consider(yield* this.anneal(this.whole, this.current.chosen, this.limits, passes));
  }

  /** Anneals one part after another. Returns whether it stopped for want of gains. */
  *annealParts(): Work<boolean> {
    for (let round = 0, idle = 0; round < PARTS.mostRounds; round++) {
      yield* this.followBest();
      const before = this.current;
      yield* this.annealPart();
      idle = this.current === before ? idle + 1 : 0;
      if (idle === PARTS.mostIdleRounds) return true;
    }
    return false;
  }

  /** Builds a choice from nothing, which may lie in another valley, and gives the best one its better regions. */
  *restart(): Work {
    const { system, value } = this.whole;
    yield* this.followBest();
    const fresh = yield* this.anneal(this.whole, new Uint8Array(system.setCount), this.limits, PARTS.restartPasses);
    this.current = yield* draftOf(system, value, fresh);
    yield* this.annealParts();
    const { chosen } = this.current;
    this.seen = undefined;
    yield* this.followBest();
    yield* this.consider(chosen);
  }

  /** Lets some clusters of sets go, and anneals afresh what they leave open. */
  private *annealPart(): Work {
    const { best, random } = this.context;
    const { system } = this.core;
    const { chosen } = this.current;
    const count = Math.max(PARTS.leastCount, random.pick(PARTS.shares) * positionsOf(chosen).length);
    const kept = yield* withoutClusters(system, chosen, { count, clusterSize: random.pick(PARTS.clusters) }, random);
    const open = positionsOf(Uint8Array.from(countHolders(system, positionsOf(kept)), (held) => +(held === 0)));
    const part = yield* subsystem(system, yield* this.setsWorthTrying(open), open);
    const landscape = { ...part, value: gather(best.problem.value, open), prior: gather(this.whole.prior, part.sets) };
    const spent = positionsOf(kept).reduce((sum, set) => sum + system.weight[set], 0);
    const limits = { ...this.limits, weight: this.limits.weight - spent };
    const found = yield* this.anneal(landscape, new Uint8Array(part.sets.length), limits, PARTS.passes);
    for (const index of positionsOf(found)) kept[part.sets[index]] = 1;
    yield* this.consider(kept);
    yield MODELS.roundWorkPerSet * (system.setCount + system.elementCount);
  }

  /** The scale of a move: the geometric mean of what a chosen set covers, and of what it costs at the price. */
  private get stake(): number {
    const { chosen, weight, value } = this.current;
    return (Math.sqrt(this.price * weight) * Math.sqrt(value)) / Math.max(1, positionsOf(chosen).length);
  }

  private *followBest(): Work {
    const { best } = this.context;
    const { system, sets } = this.core;
    if (this.seen === best.answer) return;
    this.seen = best.answer;
    this.limits = limitsOf(best, system.weight);
    const chosen = Uint8Array.from(sets, (set) => best.answer.chosen[set]);
    this.current = yield* draftOf(system, best.problem.value, chosen);
  }

  /** The sets whose open elements would pay a fair part of their price. */
  private *setsWorthTrying(open: Int32Array): Work<Int32Array> {
    const { best, random } = this.context;
    const { system } = this.core;
    const openValue = new Float64Array(system.elementCount);
    for (const element of open) openValue[element] = best.problem.value[element];
    const leastRate = random.pick(PARTS.leastRates) * this.price;
    const gain = yield* loadSets(system, openValue);
    return positionsOf(this.current.chosen.map((bit, set) => bit | +(gain[set] >= leastRate * system.weight[set])));
  }

  private anneal(landscape: Landscape, start: Uint8Array, limits: Limits, passes: number): Work<Uint8Array> {
    const { random, workLeft } = this.context;
    const { setElements, setCount } = landscape.system;
    const planned = passes * (setElements.length + VALUE_ANNEALING.visitWork * setCount);
    const left = VALUE_ANNEALING.lastShare * workLeft();
    const hot = random.pick(VALUE_ANNEALING.heats) * this.stake;
    return new ValueAnnealer(landscape, limits, this.price, random).cool(
      start,
      hot,
      left < 2 * planned ? left : planned,
    );
  }

  /** Moves on to a choice, or to its better regions, if that covers more within the limit. */
  private *consider(chosen: Uint8Array): Work {
    const { best } = this.context;
    const { system, sets } = this.core;
    const { value, reachable, model } = best.problem;
    const { weight: limit, loss } = this.limits;
    const before = this.current;
    const found = yield* draftOf(system, value, chosen);
    for (const draft of [found, yield* recombined({ system, value }, before, found, limit)]) {
      const isGain = draft.value > this.current.value || this.current.weight > limit;
      if (draft.weight <= limit && isGain) this.current = draft;
    }
    const isOfUse =
      model === 'budget'
        ? -this.current.value < best.objective
        : roundExpansion(reachable) - this.current.value <= loss;
    if (this.current === before || !isOfUse) return;
    const lifted = positionsOf(this.current.chosen).map((index) => sets[index]);
    yield* best.offer(markChosen(best.problem.system, lifted));
  }
}

function* searchOnCore(context: ModelSearchContext, isGuided = true): Work<CoreSearch> {
  const { best, relaxation, random } = context;
  const inCore = best.answer.chosen.slice();
  const count = VALUE_ANNEALING.leastCore + random.pick(VALUE_ANNEALING.coreSizes) * positionsOf(inCore).length;
  for (const set of coreOf(best, relaxation.reducedCost, count)) inCore[set] = 1;
  return new CoreSearch(context, yield* subsystem(best.problem.system, positionsOf(inCore)), isGuided);
}

/** One large set may be worth more than the small ones that keep it from fitting (Khuller, Moss and Naor). */
function* offerMostValuableSet(best: Best): Work {
  const { system, value } = best.problem;
  const worth = yield* loadSets(system, value);
  const richest = worth.reduce((most, own, set) => (own > worth[most] ? set : most), 0);
  yield* best.offer(markChosen(system, [richest]));
}

export function* searchValue(context: ModelSearchContext): Work {
  yield* offerMostValuableSet(context.best);
  yield* context.best.offer(context.relaxation.rounded());
  for (const passes of VALUE_ANNEALING.passes) yield* (yield* searchOnCore(context)).annealWhole(passes);
  // The optimum may lie far from the relaxation, so after every other stall the search ignores it.
  for (let isGuided = true; ; ) {
    const search = yield* searchOnCore(context, isGuided);
    if (!(yield* search.annealParts())) continue;
    yield* search.restart();
    isGuided = !isGuided;
  }
}
