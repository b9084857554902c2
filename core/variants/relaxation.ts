// The linear relaxation of each model. Leaving an element uncovered is one more set, so all three are covers.
import { gather } from '../base/arrays.ts';
import { roundExpansion } from '../base/exact-sum.ts';
import { forEach, type Work } from '../base/work.ts';
import { sweep } from '../bound/coordinate-ascent.ts';
import { priceCore } from '../bound/core.ts';
import { leastOverSets, loadSets, reducedCosts } from '../bound/loads.ts';
import type { Estimate, Pdhg } from '../bound/pdhg.ts';
import { needsPricing } from '../bound/relaxation.ts';
import type { SetSystem } from '../model/set-system.ts';
import { assemble, subsystem } from '../model/subsystem.ts';
import { RELAXATION } from '../tuning.ts';
import type { Best } from './best.ts';
import { minus } from './expansions.ts';
import { DemandPdhg, type Knapsack, KnapsackPdhg } from './pdhg.ts';
import type { ModelProblem } from './problem.ts';
import { BOUND } from './tuning.ts';

/** The least weight for a cover of `system`, within the knapsack row if there is one. */
interface Program {
  readonly system: SetSystem;
  readonly knapsack?: Knapsack;
}

/** Set m + e leaves element e uncovered. A budget limits the sets and pays for these; a share does the reverse. */
function* programOf({ model, system, value, limit, reachable }: ModelProblem): Work<Program> {
  if (model === 'demand') return { system };
  const { setCount, elementCount, elementStart, elementSets } = system;
  const start = elementStart.map((at, element) => at + element);
  const items = new Int32Array(elementSets.length + elementCount);
  for (let element = 0; element < elementCount; element++) {
    for (let i = elementStart[element]; i < elementStart[element + 1]; i++) items[i + element] = elementSets[i];
    items[start[element + 1] - 1] = setCount + element;
  }
  const spent = new Float64Array(setCount + elementCount);
  const lost = new Float64Array(setCount + elementCount);
  // An empty set is never chosen, and its weight would only shorten the steps.
  for (let set = 0; set < setCount; set++)
    if (system.setStart[set] < system.setStart[set + 1]) spent[set] = system.weight[set];
  lost.set(value, setCount);
  const [cost, use, most] = model === 'budget' ? [lost, spent, limit] : [spent, lost, minus(reachable, limit)];
  return { system: yield* assemble(cost, { start, items }), knapsack: { use, most: roundExpansion(most) } };
}

/** [n] the weight per value at which each element's cheapest sets would meet its demand. */
function* cheapestRates({ system, value, demand }: ModelProblem): Work<Float64Array> {
  const { elementStart, elementSets } = system;
  const rate = (yield* loadSets(system, value)).map((worth, set) => system.weight[set] / worth);
  const rates = yield* leastOverSets(system, rate);
  if (!demand) return rates;
  yield* forEach(demand.length, (element) => {
    const sets = elementSets.subarray(elementStart[element], elementStart[element + 1]);
    if (demand[element] > 1) rates[element] = gather(rate, sets).sort()[demand[element] - 1];
    return 4 * sets.length;
  });
  return rates;
}

function* firstEstimate({ problem, answer, greedyRate }: Best, { system, knapsack }: Program): Work<Estimate> {
  const { model, value } = problem;
  const rates = yield* cheapestRates(problem);
  const primal = new Float64Array(system.setCount);
  primal.set(answer.chosen);
  if (!knapsack) return { primal, dual: rates.slice(), scale: rates, balance: 1 };
  const multiplier = model === 'budget' ? greedyRate : 1 / greedyRate;
  const [perWeight, perValue] = model === 'budget' ? [multiplier, 1] : [1, multiplier];
  const dual = new Float64Array(value.length + 1).fill(multiplier);
  for (let element = 0; element < value.length; element++) {
    dual[element] = value[element] * Math.min(perValue, perWeight * rates[element]);
  }
  return { primal, dual, scale: dual.slice(), balance: 1 };
}

/** Raises the bound, and keeps the prices that guide the search. */
export class ModelRelaxation {
  /** How many iterations have been offered. */
  iterations = 0;
  /** Whether the last rounds gained next to nothing. */
  isStalled = false;
  /** [m or more] x */
  primal: Float64Array = new Float64Array(0);
  /** [m or more] what choosing each set adds to the bound, or leaving it out does if that is negative */
  reducedCost: Float64Array = new Float64Array(0);

  constructor(private readonly best: Best) {}

  *raise(): Work {
    const { best } = this;
    const program = yield* programOf(best.problem);
    const estimate = yield* firstEstimate(best, program);
    const whole = needsPricing(best.problem.system) ? undefined : this.methodFor(program, estimate);
    const life = new Uint8Array(estimate.primal);
    const bounds: number[] = [];
    this.primal = estimate.primal;
    yield* this.offer(program, estimate);
    for (let count = BOUND.firstIterations; ; count = Math.min(BOUND.mostIterations, count + (count >> 2))) {
      yield* whole?.iterate(count) ?? this.iterateOnCore(program, estimate, life, count);
      yield* this.offer(program, estimate);
      this.iterations += count;
      bounds.push(best.bound);
      const gain = best.bound - (bounds.at(-1 - BOUND.stallRounds) ?? Number.NEGATIVE_INFINITY);
      this.isStalled = gain <= BOUND.stallGain * (best.objective - best.bound);
    }
  }

  /** [m] the sets that x favours */
  rounded(): Uint8Array {
    return new Uint8Array(this.best.problem.system.setCount).map((_, set) => +(this.primal[set] > BOUND.roundedUp));
  }

  private methodFor({ system, knapsack }: Program, estimate: Estimate): Pdhg {
    const { demand } = this.best.problem;
    return knapsack
      ? new KnapsackPdhg(system, estimate, knapsack)
      : new DemandPdhg(system, estimate, demand as Int32Array);
  }

  private *iterateOnCore({ system, knapsack }: Program, estimate: Estimate, life: Uint8Array, count: number): Work {
    const { answer, problem } = this.best;
    // With the best choice and the sets that leave elements uncovered, the core is always feasible.
    const kept = life.map((left, set) => left || +(set >= problem.system.setCount || answer.chosen[set] === 1));
    const core = yield* subsystem(system, yield* priceCore(system, this.reducedCost, RELAXATION.coreDepth, kept, 0));
    const onCore = { ...estimate, primal: gather(estimate.primal, core.sets) };
    const row = knapsack && { ...knapsack, use: gather(knapsack.use, core.sets) };
    yield* this.methodFor({ system: core.system, knapsack: row }, onCore).iterate(count);
    estimate.balance = onCore.balance;
    core.sets.forEach((set, index) => {
      estimate.primal[set] = onCore.primal[index];
      life[set] = life[set] === 0 || onCore.primal[index] > 0 ? RELAXATION.coreLife : life[set] - 1;
    });
  }

  /** With λ fixed the program is a plain cover, whose sweeps mend the small excesses that the iteration leaves. */
  private *offer({ system, knapsack }: Program, estimate: Estimate): Work {
    const dual = estimate.dual.slice(0, system.elementCount);
    const multiplier = knapsack ? estimate.dual[system.elementCount] : 0;
    const weight = knapsack ? system.weight.map((cost, set) => cost + multiplier * knapsack.use[set]) : system.weight;
    const priced = { ...system, weight };
    this.reducedCost = yield* reducedCosts(priced, dual);
    if (knapsack) {
      const reducedCost = this.reducedCost.slice();
      const cheapest = yield* leastOverSets(priced, weight);
      for (let i = 0; i < BOUND.sweeps; i++) yield* sweep(priced, dual, reducedCost, cheapest);
    }
    yield* this.best.offerCertificate({ dual, multiplier });
  }
}
