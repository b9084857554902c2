// The linear relaxation of each model's program, by the method of plain covers.
import { gather } from '../base/arrays.ts';
import { forEach, type Work } from '../base/work.ts';
import { sweep } from '../bound/coordinate-ascent.ts';
import { leastOverSets, loadSets, reducedCosts } from '../bound/loads.ts';
import type { Estimate, Pdhg } from '../bound/pdhg.ts';
import { Relaxation } from '../bound/relaxation.ts';
import type { SetSystem } from '../model/set-system.ts';
import { MODEL_BOUND } from '../tuning.ts';
import type { Best } from './best.ts';
import { DemandPdhg, KnapsackPdhg } from './pdhg.ts';
import type { ModelProblem } from './problem.ts';
import { type Program, programOf } from './program.ts';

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

class ProgramRelaxation extends Relaxation {
  constructor(
    private readonly program: Program,
    estimate: Estimate,
    reducedCost: Float64Array,
  ) {
    super(program.system, estimate, reducedCost);
  }

  /** λ */
  get multiplier(): number {
    return this.program.knapsack ? this.estimate.dual[this.system.elementCount] : 0;
  }

  /** With λ fixed the program is a plain cover, with these weights. */
  get priced(): SetSystem {
    const { system, knapsack } = this.program;
    const { multiplier } = this;
    if (!knapsack) return system;
    return { ...system, weight: system.weight.map((cost, set) => cost + multiplier * knapsack.use[set]) };
  }

  /** A core is feasible if it keeps the `chosen` sets, and those after them that leave elements uncovered. */
  *improveAround(chosen: Uint8Array, iterations: number): Work {
    const { life, program } = this;
    for (let set = 0; set < life.length; set++) life[set] ||= set < chosen.length ? chosen[set] : 1;
    yield* this.improve(iterations);
    const { multiplier, reducedCost } = this;
    program.knapsack?.use.forEach((use, set) => {
      reducedCost[set] += multiplier * use;
    });
  }

  protected override methodOn(system: SetSystem, estimate: Estimate, sets?: Int32Array): Pdhg {
    const { knapsack, demand } = this.program;
    if (!knapsack) return new DemandPdhg(system, estimate, demand as Int32Array);
    return new KnapsackPdhg(system, estimate, sets ? { ...knapsack, use: gather(knapsack.use, sets) } : knapsack);
  }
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
  /** The value of a unit of weight. */
  price = 0;

  constructor(private readonly best: Best) {}

  *raise(): Work {
    const { best } = this;
    const program = yield* programOf(best.problem);
    const estimate = yield* firstEstimate(best, program);
    const relaxation = new ProgramRelaxation(program, estimate, this.reducedCost);
    const bounds: number[] = [];
    relaxation.reducedCost = yield* reducedCosts(relaxation.priced, estimate.dual);
    yield* this.offer(relaxation);
    for (
      let count = MODEL_BOUND.firstIterations;
      ;
      count = Math.min(MODEL_BOUND.mostIterations, count + (count >> 2))
    ) {
      yield* relaxation.improveAround(best.answer.chosen, count);
      yield* this.offer(relaxation);
      this.iterations += count;
      bounds.push(best.bound);
      const gain = best.bound - (bounds.at(-1 - MODEL_BOUND.stallRounds) ?? Number.NEGATIVE_INFINITY);
      this.isStalled = gain <= MODEL_BOUND.stallGain * (best.objective - best.bound);
    }
  }

  /** [m] the sets that x favours */
  rounded(): Uint8Array {
    return new Uint8Array(this.best.problem.system.setCount).map(
      (_, set) => +(this.primal[set] > MODEL_BOUND.roundedUp),
    );
  }

  /** Without demands, the sweeps of a plain cover mend the small excesses that the iteration leaves. */
  private *offer({ priced, estimate, multiplier, reducedCost }: ProgramRelaxation): Work {
    const { model } = this.best.problem;
    const dual = estimate.dual.slice(0, priced.elementCount);
    this.primal = estimate.primal;
    this.reducedCost = reducedCost.slice();
    this.price = model === 'budget' ? multiplier : 1 / multiplier;
    if (model !== 'demand') {
      const swept = reducedCost.slice();
      const cheapest = yield* leastOverSets(priced, priced.weight);
      for (let i = 0; i < MODEL_BOUND.sweeps; i++) yield* sweep(priced, dual, swept, cheapest);
    }
    yield* this.best.offerCertificate({ dual, multiplier });
  }
}
