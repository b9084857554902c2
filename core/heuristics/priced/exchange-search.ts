import type { Random } from '../../base/random.ts';
import { finish, SLICE } from '../../base/work.ts';
import { CoverState } from '../../model/cover-state.ts';
import { listChosen } from '../../model/prune.ts';
import type { SetSystem } from '../../model/set-system.ts';
import { EXCHANGE } from '../../tuning.ts';

/** A system with the solution of its linear relaxation. */
export interface PricedSystem {
  readonly system: SetSystem;
  /** [n] */
  readonly dual: Float64Array;
  /** [m] */
  readonly reducedCost: Float64Array;
  /** [n] the size of each element's price */
  readonly scale: Float64Array;
}

/** A gain below this part of an element's scale is rounding. */
const NO_GAIN = 1e-9;

/**
 * Local search on the Lagrangian: it lowers the chosen weight plus the prices of the uncovered elements. A step brings
 * in the best set for a random uncovered element and drops the sets that no longer pay; where that gains nothing, the
 * element's price rises. Prices are eased at each cover, and when the choice has grown as heavy as the best.
 * It suits systems whose good covers are nearly partitions, where weight per element tells sets apart poorly.
 */
export class ExchangeSearch {
  /** Its penalties are the prices, and `uncoveredValue`, the sum of y, is about what completing it would weigh. */
  readonly state: CoverState;
  /** [m] a set's weight less the prices of all its elements */
  readonly cost: Float64Array;
  /** The lightest cover met below the cutoff. */
  best: number[] | undefined;
  /** How many covers it has met, of any weight. */
  coverCount = 0;
  private readonly system: SetSystem;
  /** [m] the step at which each set last left */
  private readonly leftAt: Float64Array;
  /** [n] scratch: chosen sets that may have to leave, with repeats */
  private readonly rivals: Int32Array;
  /** [m] scratch: how much of each rival's surplus the set on trial takes */
  private readonly taken: Float64Array;
  private stepCount = 0;
  private raises = 0;
  private work = 0;
  /** What the last `bestSetFor` expects its set to add to the objective. */
  private bestChange = 0;

  /** `pace` is a price's least rise, as a part of its element's scale. `cutoff` falls to each best cover's weight. */
  constructor(
    private readonly core: PricedSystem,
    private readonly random: Random,
    private readonly pace: number,
    private cutoff: number,
  ) {
    const { system, dual, reducedCost } = core;
    this.system = system;
    this.state = new CoverState(system, { scoresAll: false, value: dual });
    finish(this.state.reset(new Uint8Array(system.setCount), (element) => dual[element]));
    this.cost = reducedCost.slice();
    this.leftAt = new Float64Array(system.setCount).fill(-EXCHANGE.tenure);
    this.rivals = new Int32Array(system.elementCount);
    this.taken = new Float64Array(system.setCount);
  }

  /** Goes on for about `work`, and returns how much it was. */
  advance(work = SLICE): number {
    this.work = 0;
    while (this.work < work) this.step();
    return this.work;
  }

  private step(): void {
    const { state } = this;
    this.stepCount++;
    this.work += EXCHANGE.stepWork;
    if (state.uncoveredCount === 0) {
      this.noteCover();
      return;
    }
    const element = this.randomUncovered();
    const set = this.bestSetFor(element);
    if (this.bestChange >= 0) {
      this.raise(element, set < 0 ? 0 : EXCHANGE.catchUp * this.bestChange);
      return;
    }
    // Rivals that share an element cannot both leave, so a forecast can fail. Without a raise the search would cycle.
    const gained = this.exchange(set) < -NO_GAIN * this.core.scale[element];
    if (!gained && state.uncoveredCount > 0) this.raise(this.randomUncovered(), 0);
  }

  private randomUncovered(): number {
    return this.state.uncovered[this.random.below(this.state.uncoveredCount)];
  }

  private noteCover(): void {
    const { state } = this;
    this.coverCount++;
    if (state.weight < this.cutoff) {
      this.cutoff = state.weight;
      this.best = listChosen(state.chosen);
    }
    this.ease();
  }

  private raise(element: number, extra: number): void {
    const { state, cost } = this;
    const { elementCount, elementStart, elementSets } = this.system;
    const amount = this.pace * this.core.scale[element] + extra;
    state.raise(element, amount);
    for (let i = elementStart[element], to = elementStart[element + 1]; i < to; i++) cost[elementSets[i]] -= amount;
    this.work += (elementStart[element + 1] - elementStart[element]) >> 1;
    const isDue = ++this.raises >= EXCHANGE.raisesPerEasing * elementCount;
    if (isDue && state.weight + state.uncoveredValue >= this.cutoff) this.ease();
  }

  /** Lowers every price. Costs are linear in the prices, so they follow without a pass over the pairs. */
  private ease(): void {
    const { cost } = this;
    const { dual, reducedCost } = this.core;
    const { chosen, score, penalty: price, holders } = this.state;
    const { setCount, elementCount, weight } = this.system;
    score.fill(0);
    for (let element = 0; element < elementCount; element++) {
      price[element] += EXCHANGE.eased * (EXCHANGE.floor * dual[element] - price[element]);
      if (holders[2 * element] === 1) score[holders[2 * element + 1]] += price[element];
    }
    for (let set = 0; set < setCount; set++) {
      cost[set] +=
        EXCHANGE.eased * (EXCHANGE.floor * reducedCost[set] + (1 - EXCHANGE.floor) * weight[set] - cost[set]);
      if (chosen[set] === 1 && this.surplus(set) < 0) this.drop(set);
    }
    this.raises = 0;
    this.work += setCount + elementCount;
  }

  /** For a chosen set, the prices of the elements that it alone covers, less its weight. */
  private surplus(set: number): number {
    return this.state.score[set] - this.system.weight[set];
  }

  /** Returns the change in the objective. */
  private exchange(set: number): number {
    const { rivals, state } = this;
    const { setStart, setElements } = this.system;
    const { holders } = state;
    let count = 0;
    for (let i = setStart[set]; i < setStart[set + 1]; i++) {
      const rival = holders[2 * setElements[i] + 1];
      if (holders[2 * setElements[i]] === 1 && (count === 0 || rivals[count - 1] !== rival)) rivals[count++] = rival;
    }
    this.work += 4 * state.add(set);
    let change = -this.surplus(set);
    for (let rival = this.mostUnpaid(count); rival >= 0; rival = this.mostUnpaid(count)) {
      change += this.surplus(rival);
      this.drop(rival);
    }
    return change;
  }

  private mostUnpaid(rivalCount: number): number {
    const { chosen } = this.state;
    let worst = -1;
    let least = 0;
    for (let i = 0; i < rivalCount; i++) {
      const rival = this.rivals[i];
      if (this.surplus(rival) >= least || chosen[rival] === 0) continue;
      worst = rival;
      least = this.surplus(rival);
    }
    this.work += rivalCount;
    return worst;
  }

  private drop(set: number): void {
    this.work += 4 * this.state.remove(set);
    this.leftAt[set] = this.stepCount;
  }

  private bestSetFor(element: number): number {
    const { elementStart, elementSets } = this.system;
    const { leftAt, cost } = this;
    const barredFrom = this.stepCount - EXCHANGE.tenure;
    let best = -1;
    let bestChange = Number.POSITIVE_INFINITY;
    for (let i = elementStart[element], to = elementStart[element + 1]; i < to; i++) {
      const set = elementSets[i];
      if (cost[set] >= bestChange || leftAt[set] > barredFrom) continue;
      const change = this.forecast(set, bestChange);
      if (change >= bestChange) continue;
      best = set;
      bestChange = change;
    }
    this.work += elementStart[element + 1] - elementStart[element];
    this.bestChange = bestChange;
    return best;
  }

  /** What bringing a set in would add to the objective. Its cost only grows from here, so it stops at `enough`. */
  private forecast(set: number, enough: number): number {
    const { setStart, setElements } = this.system;
    const { holders, penalty: price } = this.state;
    const { taken, rivals } = this;
    let change = this.cost[set];
    let count = 0;
    let i = setStart[set];
    for (const to = setStart[set + 1]; i < to && change < enough; i++) {
      const element = setElements[i];
      if (holders[2 * element] > 1) change += price[element];
      if (holders[2 * element] !== 1) continue;
      // A rival loses no more than its surplus: past that it leaves.
      const rival = holders[2 * element + 1];
      const lost = Math.min(price[element], this.surplus(rival) - taken[rival]);
      taken[rival] += lost;
      change += lost;
      rivals[count++] = rival;
    }
    while (count > 0) taken[rivals[--count]] = 0;
    this.work += 2 * (i - setStart[set]);
    return change;
  }
}
