import { inRanges } from '../base/ranges.ts';
import type { Work } from '../base/work.ts';
import type { CoveringProgram, Knapsack } from '../model/covering-program.ts';
import { RELAXATION } from '../tuning.ts';

/** A point on the way to the linear relaxation's optimum. */
export interface Estimate {
  /** [m] x, from 0 to 1 */
  readonly primal: Float64Array;
  /** [n] y, never negative; and after it λ, where the program has a knapsack row */
  readonly dual: Float64Array;
  /** The size that each of those is expected to have. Steps are in proportion, so the weights' range does not matter. */
  readonly scale: Float64Array;
  /** How much larger the dual's steps are than the primal's. */
  balance: number;
}

/** One side of the iteration: x or y. */
class Side {
  readonly current: Float64Array;
  /** Where the last restart began. Each iteration is pulled back toward it, ever more weakly. */
  readonly anchor: Float64Array;
  readonly step: Float64Array;
  /** The last iteration's squared move, in the norm that the steps define. */
  moved = 0;

  /** `latest` is the result of the last plain step, which always lies within its bounds. */
  constructor(readonly latest: Float64Array) {
    this.current = latest.slice();
    this.anchor = latest.slice();
    this.step = new Float64Array(latest.length);
  }

  /** Anchors at `latest`, and returns its squared distance from the old anchor. */
  restart(): number {
    const { latest, anchor, step } = this;
    let distance = 0;
    for (let i = 0; i < latest.length; i++) {
      const move = latest[i] - anchor[i];
      if (step[i] > 0) distance += (move / step[i]) * move;
    }
    anchor.set(latest);
    this.current.set(latest);
    return distance;
  }
}

/**
 * Solves the linear relaxation by the primal-dual hybrid gradient method, with diagonal steps (Pock and Chambolle),
 * and reflection, anchoring and restarts (Lu and Yang). It improves its estimate in place.
 */
export class Pdhg {
  private readonly x: Side;
  private readonly y: Side;
  /** [m] each set's weight, and what it pays for its use of the knapsack */
  private readonly cost: Float64Array;
  /** [n] how far the reflected x covers each element */
  private readonly covered: Float64Array;
  private iterations = 0;
  private run = 0;
  private firstResidual = 0;
  private lastResidual = 0;

  constructor(
    private readonly system: CoveringProgram,
    readonly estimate: Estimate,
  ) {
    this.x = new Side(estimate.primal);
    this.y = new Side(estimate.dual);
    this.cost = system.knapsack ? system.weight.slice() : system.weight;
    this.covered = new Float64Array(system.elementCount);
  }

  *iterate(count: number): Work {
    if (this.iterations === 0) yield* this.chooseSteps();
    for (let done = 0; done < count; done++) {
      this.x.moved = 0;
      this.y.moved = 0;
      yield* this.step();
      this.iterations++;
      this.run++;
      if (this.isTimeToRestart()) this.restart();
    }
  }

  private *step(): Work {
    const { setCount, elementCount, setElements, knapsack } = this.system;
    const usedBefore = knapsack ? this.chargeForUse(knapsack) : 0;
    yield* inRanges(setCount, Math.ceil(0.5 * setElements.length) + setCount, (from, to) => this.stepSets(from, to));
    yield* inRanges(elementCount, elementCount, (from, to) => this.stepElements(from, to));
    if (!knapsack) return;
    this.stepKnapsack(knapsack, usedBefore);
    yield setCount;
  }

  private *chooseSteps(): Work {
    const { setCount, elementCount, setStart, setElements, elementStart, knapsack } = this.system;
    const { scale } = this.estimate;
    for (let element = 0; element < elementCount; element++) {
      this.y.step[element] = scale[element] / (elementStart[element + 1] - elementStart[element]);
    }
    if (knapsack) this.y.step[elementCount] = scale[elementCount] / knapsack.use.reduce((sum, use) => sum + use, 0);
    yield* inRanges(setCount, setElements.length, (from, to) => {
      for (let set = from; set < to; set++) {
        let total = knapsack ? scale[elementCount] * knapsack.use[set] : 0;
        for (let i = setStart[set]; i < setStart[set + 1]; i++) total += scale[setElements[i]];
        this.x.step[set] = Math.min(1 / total, Number.MAX_VALUE);
      }
    });
  }

  private stepSets(from: number, to: number): void {
    const { setStart, setElements } = this.system;
    const { current, latest, anchor, step } = this.x;
    const { covered, cost: weight } = this;
    const dual = this.y.current;
    const pull = 1 / (this.run + 2);
    const factor = 1 / this.estimate.balance;
    let moved = 0;
    for (let set = from; set < to; set++) {
      const first = setStart[set];
      const end = setStart[set + 1];
      let cost = weight[set];
      for (let i = first; i < end; i++) cost -= dual[setElements[i]];
      const old = current[set];
      const free = old - factor * cost * step[set];
      const next = free < 0 ? 0 : Math.min(free, 1);
      const reflected = 2 * next - old;
      latest[set] = next;
      current[set] = reflected + pull * (anchor[set] - reflected);
      if (reflected === 0) continue;
      moved += ((next - old) * (next - old)) / step[set];
      for (let i = first; i < end; i++) covered[setElements[i]] += reflected;
    }
    this.x.moved += moved;
  }

  private stepElements(from: number, to: number): void {
    const { current, latest, anchor, step } = this.y;
    const { covered } = this;
    const { demand } = this.system;
    const pull = 1 / (this.run + 2);
    const factor = this.estimate.balance;
    let moved = 0;
    for (let element = from; element < to; element++) {
      const old = current[element];
      const free = old + factor * step[element] * ((demand ? demand[element] : 1) - covered[element]);
      const next = Math.max(free, 0);
      const reflected = 2 * next - old;
      covered[element] = 0;
      latest[element] = next;
      current[element] = reflected + pull * (anchor[element] - reflected);
      if (next !== old) moved += ((next - old) / step[element]) * (next - old);
    }
    this.y.moved += moved;
  }

  /** Adds λ use(S) to each set's cost. Returns how much of the knapsack x uses. */
  private chargeForUse({ use }: Knapsack): number {
    const { weight, elementCount } = this.system;
    const { cost } = this;
    const { current } = this.x;
    const multiplier = this.y.current[elementCount];
    let used = 0;
    for (let set = 0; set < use.length; set++) {
      cost[set] = weight[set] + multiplier * use[set];
      used += use[set] * current[set];
    }
    return used;
  }

  /** Moves λ by what the reflected x, which is twice the latest less the one before, uses beyond the limit. */
  private stepKnapsack({ use, most }: Knapsack, usedBefore: number): void {
    const { current, latest, anchor, step } = this.y;
    const row = this.system.elementCount;
    const primal = this.x.latest;
    let excess = -most - usedBefore;
    for (let set = 0; set < use.length; set++) excess += 2 * use[set] * primal[set];
    const old = current[row];
    const next = Math.max(0, old + this.estimate.balance * step[row] * excess);
    const reflected = 2 * next - old;
    latest[row] = next;
    current[row] = reflected + (anchor[row] - reflected) / (this.run + 2);
    if (next !== old) this.y.moved += ((next - old) / step[row]) * (next - old);
  }

  private isTimeToRestart(): boolean {
    const { balance } = this.estimate;
    const residual = Math.sqrt(this.x.moved * balance + this.y.moved / balance);
    const isRising = residual > this.lastResidual;
    this.lastResidual = residual;
    if (this.run === 1) this.firstResidual = residual;
    if (this.run < RELAXATION.shortestRun) return false;
    const decay = isRising ? RELAXATION.someDecay : RELAXATION.ampleDecay;
    return residual <= decay * this.firstResidual || this.run >= RELAXATION.longestRun * this.iterations;
  }

  /** Moves the balance toward the ratio of the distances that the two sides have come. */
  private restart(): void {
    const ratio = Math.sqrt(this.y.restart() / this.x.restart());
    this.run = 0;
    if (!(ratio > 0 && Number.isFinite(ratio))) return;
    const balance = Math.sqrt(ratio * this.estimate.balance);
    this.estimate.balance = Math.min(RELAXATION.balanceRange, Math.max(1 / RELAXATION.balanceRange, balance));
  }
}
