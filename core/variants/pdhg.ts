// The plain relaxation's method, with other right sides or with one row more.
import type { Work } from '../base/work.ts';
import { type Estimate, Pdhg } from '../bound/pdhg.ts';
import type { SetSystem } from '../model/set-system.ts';
import type { Knapsack } from './program.ts';

/** Each element must be covered d(e) times. */
export class DemandPdhg extends Pdhg {
  constructor(
    system: SetSystem,
    estimate: Estimate,
    private readonly demand: Int32Array,
  ) {
    super(system, estimate);
  }

  protected override *step(): Work {
    const { covered, demand } = this;
    for (let element = 0; element < demand.length; element++) covered[element] = 1 - demand[element];
    yield* super.step();
  }
}

/** The knapsack row's dual is λ. It stands after y in the estimate, and adds λ use(S) to each set's weight. */
export class KnapsackPdhg extends Pdhg {
  private readonly cost: Float64Array;

  constructor(
    system: SetSystem,
    estimate: Estimate,
    private readonly knapsack: Knapsack,
  ) {
    super({ ...system, weight: system.weight.slice() }, estimate);
    this.cost = system.weight;
  }

  protected override *chooseSteps(): Work {
    const { x, y } = this;
    const { use } = this.knapsack;
    const row = this.system.elementCount;
    const scale = this.estimate.scale[row];
    yield* super.chooseSteps();
    y.step[row] = scale / use.reduce((sum, value) => sum + value, 0);
    for (let set = 0; set < use.length; set++) if (use[set] > 0) x.step[set] = 1 / (1 / x.step[set] + scale * use[set]);
  }

  protected override *step(): Work {
    const { x, y, cost } = this;
    const { use, most } = this.knapsack;
    const { weight, elementCount: row } = this.system;
    const old = y.current[row];
    // What the reflected x, which is twice the next less the current, uses beyond the limit.
    let excess = -most;
    for (let set = 0; set < use.length; set++) {
      weight[set] = cost[set] + old * use[set];
      excess -= use[set] * x.current[set];
    }
    yield* super.step();
    for (let set = 0; set < use.length; set++) excess += 2 * use[set] * x.latest[set];
    const next = Math.max(0, old + this.estimate.balance * y.step[row] * excess);
    const reflected = 2 * next - old;
    y.latest[row] = next;
    y.current[row] = reflected + (y.anchor[row] - reflected) / (this.run + 2);
    if (next !== old) y.moved += ((next - old) / y.step[row]) * (next - old);
    yield use.length;
  }
}
