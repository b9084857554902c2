// The search for demands: row weighting, on the part of the problem that the relaxation leaves in doubt.
import { positionsOf } from '../base/arrays.ts';
import type { Random } from '../base/random.ts';
import type { Work } from '../base/work.ts';
import type { BoundAscent } from '../bound/ascent.ts';
import { DemandState } from '../model/demand-state.ts';
import { countHolders } from '../model/problem.ts';
import type { SetSystem } from '../model/set-system.ts';
import { subsystem } from '../model/subsystem.ts';
import { commonUnit } from '../presolve/whole-weights.ts';
import { DEMANDS, REPAIR } from '../tuning.ts';
import type { SearchContext } from './context.ts';
import { doubtfulSets, roundedChoice } from './doubtful-sets.ts';
import { RowWeightingSearch } from './local/row-weighting.ts';
import { draftOf, joinRegions } from './regions.ts';
import { offerRepaired } from './repair.ts';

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
  return weight.map((value) => Math.max(Math.sign(value), Math.round(Math.min(value, 2 * total) / unit)));
}

/** Keeps the incumbent outside `sets`, and searches among them for at most `passes` over their pairs. */
function* improve(context: SearchContext, sets: Int32Array, passes: number): Work<boolean> {
  const { system, incumbent, random, passesLeft } = context;
  const demand = system.demand as Int32Array;
  const { chosen } = incumbent;
  const result = chosen.slice();
  for (const set of sets) result[set] = 0;
  const held = countHolders(system, positionsOf(result));
  const elements = positionsOf(new Uint8Array(held.length).map((_, element) => +(demand[element] > held[element])));
  const core = yield* subsystem(system, sets, elements);
  const part = { ...core.system, weight: inWholeUnits(core.system.weight, incumbent.weight) };
  const left = elements.map((element) => demand[element] - held[element]);
  const search = new DemandWeighting(part, left, random);
  search.tenure = 1 + random.below(DEMANDS.longestTenure);
  yield* search.restart(Uint8Array.from(core.sets, (set) => chosen[set]));
  const workLeft = passesLeft() * system.setElements.length;
  yield* search.run(Math.min(passes * part.setElements.length, DEMANDS.lastShare * workLeft));
  for (const index of positionsOf(search.best.chosen)) result[core.sets[index]] = 1;
  const joined = yield* joinRegions(system, yield* draftOf(system, chosen), result, 0);
  yield REPAIR.liftWorkPerSet * system.setCount;
  return yield* offerRepaired(context, joined.chosen);
}

export function* demandSearch(context: SearchContext, ascent: BoundAscent): Work {
  const { system, incumbent, statistics } = context;
  const relaxation = yield* ascent.usableRelaxation();
  for (let passes = DEMANDS.firstPasses; ; passes = Math.min(DEMANDS.mostPasses, DEMANDS.growth * passes)) {
    const primal = relaxation.estimate.primal.slice();
    yield* statistics.run('rounding', offerRepaired(context, roundedChoice(incumbent, relaxation)));
    const inDoubt = primal.reduce((count, x, set) => count + +(x !== incumbent.chosen[set]), DEMANDS.leastCore);
    for (const size of DEMANDS.coreSizes) {
      const sets = doubtfulSets(incumbent, relaxation, size * inDoubt);
      yield* statistics.run('row weighting', improve(context, sets, passes));
      if (size * inDoubt >= system.setCount) break;
    }
  }
}
