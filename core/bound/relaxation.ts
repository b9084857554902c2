import { gather } from '../base/arrays.ts';
import { inRanges } from '../base/ranges.ts';
import type { Work } from '../base/work.ts';
import type { CoveringProgram } from '../model/covering-program.ts';
import type { SetSystem } from '../model/set-system.ts';
import { subsystem } from '../model/subsystem.ts';
import { RELAXATION } from '../tuning.ts';
import { priceCore } from './core.ts';
import { reducedCosts, roughBound } from './loads.ts';
import { type Estimate, Pdhg } from './pdhg.ts';

type Sizes = Pick<SetSystem, 'setCount' | 'elementCount'>;

export const needsPricing = (system: Sizes): boolean => system.setCount >= RELAXATION.pricedFrom * system.elementCount;

export const hasSmallCore = (system: Sizes): boolean =>
  needsPricing(system) && system.elementCount <= RELAXATION.smallCoreElements;

/** With λ fixed, a program with a knapsack row is a plain cover, in which each set also pays for its use of the row. */
export function pricedSystem(program: CoveringProgram, { dual }: Estimate): SetSystem {
  const { weight, knapsack, elementCount } = program;
  if (!knapsack) return program;
  return { ...program, weight: weight.map((own, set) => own + dual[elementCount] * knapsack.use[set]) };
}

/** The linear relaxation of a program. Where sets far outnumber elements, it works on a core that it prices afresh. */
export class Relaxation {
  /** For a plain cover: what y proved after the last `improve`, but for rounding. */
  bound = 0;
  private whole: Pdhg | undefined;
  /** [m] for how many more pricings each set stays in the core */
  private readonly life: Uint8Array;

  /** `reducedCost` is that of the estimate's y and λ, and follows them after each `improve`. */
  constructor(
    readonly system: CoveringProgram,
    readonly estimate: Estimate,
    public reducedCost: Float64Array,
  ) {
    this.life = new Uint8Array(estimate.primal);
  }

  /** λ, or 0 where there is no knapsack row. */
  get multiplier(): number {
    return this.system.knapsack ? this.estimate.dual[this.system.elementCount] : 0;
  }

  /** Keeps the sets that are marked 1 in the next core. */
  keep(sets: Uint8Array): void {
    for (let set = 0; set < sets.length; set++) this.life[set] ||= sets[set];
  }

  *improve(iterations: number): Work {
    const { system, estimate } = this;
    if (needsPricing(system)) yield* this.improveCore(iterations);
    else {
      this.whole ??= new Pdhg(system, estimate);
      yield* this.whole.iterate(iterations);
    }
    this.reducedCost = yield* reducedCosts(pricedSystem(system, estimate), estimate.dual);
    this.bound = roughBound(estimate.dual, this.reducedCost);
  }

  /** For a plain cover, no less than the relaxation's optimum: x, with each shortfall made up at the `cheapest` weight. */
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

  private *improveCore(iterations: number): Work {
    const { system, estimate, life } = this;
    const { demand, knapsack } = system;
    const core = yield* subsystem(system, yield* priceCore(system, this.reducedCost, RELAXATION.coreDepth, life, 0));
    const program = {
      ...core.system,
      demand,
      knapsack: knapsack && { ...knapsack, use: gather(knapsack.use, core.sets) },
    };
    const onCore = { ...estimate, primal: gather(estimate.primal, core.sets) };
    yield* new Pdhg(program, onCore).iterate(iterations);
    estimate.balance = onCore.balance;
    core.sets.forEach((set, index) => {
      estimate.primal[set] = onCore.primal[index];
      life[set] = life[set] === 0 || onCore.primal[index] > 0 ? RELAXATION.coreLife : life[set] - 1;
    });
  }
}
