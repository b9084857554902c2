import { gather } from '../base/arrays.ts';
import { inRanges } from '../base/ranges.ts';
import type { Work } from '../base/work.ts';
import type { SetSystem } from '../model/set-system.ts';
import { subsystem } from '../model/subsystem.ts';
import { RELAXATION } from '../tuning.ts';
import { priceCore } from './core.ts';
import { leastOverSets, reducedCosts, roughBound } from './loads.ts';
import { type Estimate, Pdhg } from './pdhg.ts';

type Sizes = Pick<SetSystem, 'setCount' | 'elementCount'>;

export const needsPricing = (system: Sizes): boolean => system.setCount >= RELAXATION.pricedFrom * system.elementCount;

export const hasSmallCore = (system: Sizes): boolean =>
  needsPricing(system) && system.elementCount <= RELAXATION.smallCoreElements;

/** A first estimate from a cover and a copy of any y. */
export function* firstEstimate(system: SetSystem, chosen: Uint8Array, dual: Float64Array): Work<Estimate> {
  const { weight, setStart } = system;
  const perElement = weight.map((value, set) => value / (setStart[set + 1] - setStart[set]));
  const scale = yield* leastOverSets(system, perElement);
  return { primal: new Float64Array(chosen), dual: dual.slice(), scale, balance: 1 };
}

/** The linear relaxation of a system. Where sets far outnumber elements, it works on a core that it prices afresh. */
export class Relaxation {
  /** What y proved after the last `improve`, but for rounding. */
  bound = 0;
  private whole: Pdhg | undefined;
  /** [m] for how many more pricings each set stays in the core */
  protected readonly life: Uint8Array;

  /** `reducedCost` is that of the estimate's y, and follows it after each `improve`. */
  constructor(
    readonly system: SetSystem,
    readonly estimate: Estimate,
    public reducedCost: Float64Array,
  ) {
    this.life = new Uint8Array(estimate.primal);
  }

  *improve(iterations: number): Work {
    const { system, estimate } = this;
    if (needsPricing(system)) yield* this.improveCore(iterations);
    else {
      this.whole ??= this.methodOn(system, estimate);
      yield* this.whole.iterate(iterations);
    }
    this.reducedCost = yield* reducedCosts(system, estimate.dual);
    this.bound = roughBound(estimate.dual, this.reducedCost);
  }

  /** No less than the relaxation's optimum: x, with each element's shortfall made up at its `cheapest` weight. */
  *upperBound(cheapest: Float64Array): Work<number> {
    const { setCount, elementCount, setStart, setElements, weight } = this.system;
    const { primal } = this.estimate;
    const covered = new Float64Array(elementCount);
    let total = 0;
    yield* inRanges(setCount, needsPricing(this.system) ? setCount : setElements.length, (from, to) => {
      for (let set = from; set < to; set++) {
        if (primal[set] === 0) continue;
        total += primal[set] * weight[set];
        for (let i = setStart[set]; i < setStart[set + 1]; i++) covered[setElements[i]] += primal[set];
      }
    });
    for (let element = 0; element < elementCount; element++) {
      total += Math.max(0, 1 - covered[element]) * cheapest[element];
    }
    return total;
  }

  /** The iteration on the whole system, or on a core of these sets. */
  protected methodOn(system: SetSystem, estimate: Estimate, _sets?: Int32Array): Pdhg {
    return new Pdhg(system, estimate);
  }

  private *improveCore(iterations: number): Work {
    const { system, estimate, life } = this;
    const core = yield* subsystem(system, yield* priceCore(system, this.reducedCost, RELAXATION.coreDepth, life, 0));
    const onCore = { ...estimate, primal: gather(estimate.primal, core.sets) };
    yield* this.methodOn(core.system, onCore, core.sets).iterate(iterations);
    estimate.balance = onCore.balance;
    core.sets.forEach((set, index) => {
      estimate.primal[set] = onCore.primal[index];
      life[set] = life[set] === 0 || onCore.primal[index] > 0 ? RELAXATION.coreLife : life[set] - 1;
    });
  }
}
