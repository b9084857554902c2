// The search for demands: row weighting, on the part of the problem that the relaxation leaves in doubt.
import { positionsOf } from '../base/arrays.ts';
import type { Random } from '../base/random.ts';
import type { Work } from '../base/work.ts';
import { RowWeightingSearch } from '../heuristics/local/row-weighting.ts';
import type { SetSystem } from '../model/set-system.ts';
import { subsystem } from '../model/subsystem.ts';
import { DEMANDS, MODELS } from '../tuning.ts';
import type { Best } from './best.ts';
import type { ModelSearchContext } from './context.ts';
import { commonUnit, coreOf } from './core.ts';
import { DemandState } from './demand-state.ts';
import { countHolders } from './problem.ts';
import { recombined } from './recombine.ts';

class DemandWeighting extends RowWeightingSearch {
  constructor(system: SetSystem, demand: Int32Array, random: Random) {
    super(system, random, new DemandState(system, demand));
  }

  /** An uncovered element may have chosen sets, which are passed over. */
  protected override bestSetFor(element: number): number {
    const { perWeight, changedAt } = this;
    const { score, chosen } = this.state;
    const { elementStart, elementSets } = this.system;
    let best = -1;
    let bestKey = Number.NEGATIVE_INFINITY;
    this.choiceWork = elementStart[element + 1] - elementStart[element];
    for (let i = elementStart[element]; i < elementStart[element + 1]; i++) {
      const set = elementSets[i];
      const key = changedAt[set] >= this.stepCount - this.tenure ? -1 : score[set] * perWeight[set];
      if (chosen[set] === 1 || key < bestKey || (key === bestKey && changedAt[set] >= changedAt[best])) continue;
      best = set;
      bestKey = key;
    }
    return best;
  }
}

/** Whole weights, so that the search's sums do not drift. A set heavier than the whole cover counts as twice that. */
function inWholeUnits(weight: Float64Array, total: number): Float64Array {
  const unit = commonUnit(weight, total / DEMANDS.mostUnits);
  return weight.map((value) => Math.ceil(Math.min(value, 2 * total) / unit));
}

/** Keeps the best choice outside `sets`, and searches among them for at most `passes` over their pairs. */
function* improve(best: Best, sets: Int32Array, passes: number, { random, workLeft }: ModelSearchContext): Work {
  const { system, demand = new Int32Array(0) } = best.problem;
  const { chosen } = best.answer;
  const result = chosen.slice();
  for (const set of sets) result[set] = 0;
  const held = countHolders(system, positionsOf(result));
  const elements = positionsOf(Uint8Array.from(demand, (count, element) => +(count > held[element])));
  const core = yield* subsystem(system, sets, elements);
  const part = { ...core.system, weight: inWholeUnits(core.system.weight, best.objective) };
  const left = elements.map((element) => demand[element] - held[element]);
  const search = new DemandWeighting(part, left, random);
  search.tenure = 1 + random.below(DEMANDS.longestTenure);
  yield* search.restart(
    Uint8Array.from(core.sets, (set) => chosen[set]),
    DEMANDS.firstPenalty,
  );
  yield* search.run(Math.min(passes * part.setElements.length, DEMANDS.lastShare * workLeft()));
  for (const index of positionsOf(search.best.chosen)) result[core.sets[index]] = 1;
  // It takes the regions that are lighter, and keeps the rest.
  const joined = yield* recombined(best.problem, { chosen, weight: 0, value: 0 }, { chosen: result }, 0);
  yield* best.offer(joined.chosen);
  yield MODELS.roundWorkPerSet * system.setCount;
}

export function* searchDemands(context: ModelSearchContext): Work {
  const { best, relaxation } = context;
  const { setCount } = best.problem.system;
  for (let passes = DEMANDS.firstPasses; ; passes = Math.min(DEMANDS.mostPasses, DEMANDS.growth * passes)) {
    const primal = relaxation.primal.slice(0, setCount);
    yield* best.offer(relaxation.rounded());
    const inDoubt = primal.reduce((count, x, set) => count + +(x !== best.answer.chosen[set]), DEMANDS.leastCore);
    for (const size of DEMANDS.coreSizes) {
      yield* improve(best, coreOf(best, relaxation.reducedCost, size * inDoubt), passes, context);
      if (size * inDoubt >= setCount) break;
    }
  }
}
