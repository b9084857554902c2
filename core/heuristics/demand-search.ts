// The search for demands: row weighting, on the part of the problem that the relaxation leaves in doubt.
import { positionsOf } from '../base/arrays.ts';
import type { Random } from '../base/random.ts';
import type { Work } from '../base/work.ts';
import type { BoundAscent } from '../bound/ascent.ts';
import { needsPricing } from '../bound/relaxation.ts';
import { DemandState } from '../model/demand-state.ts';
import { countHolders } from '../model/problem.ts';
import type { SetSystem } from '../model/set-system.ts';
import { subsystem, usefulSets } from '../model/subsystem.ts';
import { commonUnit } from '../presolve/whole-weights.ts';
import { DEMANDS, REPAIR, ROW_WEIGHTING } from '../tuning.ts';
import type { SearchContext } from './context.ts';
import { draftOf, joinDifferences } from './differences.ts';
import { doubtfulSets, roundedChoice } from './doubtful-sets.ts';
import { RowWeightingSearch } from './local/row-weighting.ts';
import { offerRepaired } from './repair.ts';

class DemandWeighting extends RowWeightingSearch {
  constructor(system: SetSystem, demand: Int32Array, random: Random) {
    super(system, random, new DemandState(system, demand));
  }

  /** An element that is just covered has as many holders as it demands, and they must be looked for among its sets. */
  protected override cheapestRemovalAfter(set: number, leastNow: number): number {
    const { perWeight, relief } = this;
    const { score, holders, penalty, chosen, rescored: relieved } = this.state;
    const { setStart, setElements, elementStart, elementSets } = this.system;
    let least = leastNow;
    let count = 0;
    for (let i = setStart[set], to = setStart[set + 1]; i < to; i++) {
      const element = setElements[i];
      if (holders[2 * element] !== 1) continue;
      for (let j = elementStart[element], end = elementStart[element + 1]; j < end; j++) {
        const holder = elementSets[j];
        if (chosen[holder] === 0) continue;
        relieved[count++] = holder;
        relief[holder] += penalty[element];
        least = Math.min(least, (score[holder] - relief[holder]) * perWeight[holder]);
      }
      this.choiceWork += (elementStart[element + 1] - elementStart[element]) >> 1;
    }
    for (let i = 0; i < count; i++) relief[relieved[i]] = 0;
    this.choiceWork += setStart[set + 1] - setStart[set];
    return least;
  }
}

/** Whole weights, so that the search's sums do not drift. A set heavier than the whole cover counts as twice that. */
function inWholeUnits(weight: Float64Array, total: number): Float64Array {
  const unit = commonUnit(weight, total / DEMANDS.mostUnits);
  return weight.map((value) => Math.max(Math.sign(value), Math.round(Math.min(value, 2 * total) / unit)));
}

/** Keeps the incumbent outside `sets`, and searches among them for at most `passes` over their pairs. */
function* improve(context: SearchContext, sets: Int32Array, passes: number, looksAhead: boolean): Work<boolean> {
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
  search.looksAhead = looksAhead;
  yield* search.restart(
    Uint8Array.from(core.sets, (set) => chosen[set]),
    looksAhead ? ROW_WEIGHTING.firstPenalty : 1,
  );
  // Only the end of a run is handed in, so it must come before the end of the effort.
  const stretch = part.setElements.length;
  for (let done = 0; done < passes * stretch && search.best.weight > 0 && passesLeft() > DEMANDS.lastPasses; ) {
    done += yield* search.run(stretch);
  }
  for (const index of positionsOf(search.best.chosen)) result[core.sets[index]] = 1;
  const joined = yield* joinDifferences(system, yield* draftOf(system, chosen), result, 0);
  yield REPAIR.liftWorkPerSet * system.setCount;
  return yield* offerRepaired(context, joined.chosen);
}

/**
 * Where sets overlap in many short cycles, as on a map, the relaxation says little and looking ahead gains much. So
 * runs over all the sets come first, for as long as they gain well. Returns whether more than one did.
 */
function* openWithoutPrices(context: SearchContext): Work<boolean> {
  const { system, incumbent, statistics } = context;
  if (needsPricing(system)) return false;
  const sets = usefulSets(system);
  for (let runs = 0; ; runs++) {
    const before = incumbent.weight;
    yield* statistics.run('looking ahead', improve(context, sets, DEMANDS.openingPasses << runs, true));
    if (incumbent.weight >= (1 - DEMANDS.openingGain) * before) return runs > 1;
  }
}

export function* demandSearch(context: SearchContext, ascent: BoundAscent): Work {
  const { system, incumbent, statistics } = context;
  const looksAhead = yield* openWithoutPrices(context);
  const relaxation = yield* ascent.usableRelaxation();
  for (let passes = DEMANDS.firstPasses; ; passes = Math.min(DEMANDS.mostPasses, DEMANDS.growth * passes)) {
    const primal = relaxation.estimate.primal.slice();
    yield* statistics.run('rounding', offerRepaired(context, roundedChoice(incumbent, relaxation)));
    const inDoubt = primal.reduce((count, x, set) => count + +(x !== incumbent.chosen[set]), DEMANDS.leastCore);
    for (const size of DEMANDS.coreSizes) {
      const sets = doubtfulSets(incumbent, relaxation, size * inDoubt);
      yield* statistics.run('row weighting', improve(context, sets, passes, looksAhead));
      if (size * inDoubt >= system.setCount) break;
    }
  }
}
