// The search for a budget and for a share, which is a budget that falls whenever it is met.
import { positionsOf } from '../base/arrays.ts';
import { roundExpansion } from '../base/exact-sum.ts';
import type { Work } from '../base/work.ts';
import { type Subsystem, subsystem } from '../model/subsystem.ts';
import { type Limits, ValueAnnealer } from './annealer.ts';
import type { Best } from './best.ts';
import type { SearchContext } from './context.ts';
import { commonUnit, coreOf } from './core.ts';
import { minus } from './expansions.ts';
import { ANNEALING } from './tuning.ts';

function limitsOf({ problem, objective }: Best, weight: Float64Array): Limits {
  const { model, limit, reachable } = problem;
  const total = model === 'budget' ? roundExpansion(limit) : objective;
  const step = commonUnit(weight, ANNEALING.leastStep * total);
  // The state's sums drift, so a choice on the very limit is let through, for the exact check to judge.
  const leeway = ANNEALING.tolerance * step;
  if (model === 'budget') return { weight: step * Math.floor(total / step + ANNEALING.tolerance) + leeway, step };
  const loss = roundExpansion(minus(reachable, limit)) + ANNEALING.leastStep * roundExpansion(reachable);
  return { weight: total - step + leeway, loss, step };
}

/** The best choice's sets, and about `times` as many that the relaxation likes. */
function coreAround({ best, relaxation }: SearchContext, times: number): Work<Subsystem> {
  const inCore = best.answer.chosen.slice();
  const count = ANNEALING.leastCore + times * positionsOf(inCore).length;
  for (const set of coreOf(best, relaxation.reducedCost, count)) inCore[set] = 1;
  return subsystem(best.problem.system, positionsOf(inCore));
}

/** Anneals again and again from the best choice, on cores of several sizes, each time for longer. */
export function* searchValue(context: SearchContext): Work {
  const { best, random, workLeft } = context;
  const { system, value } = best.problem;
  const pick = (numbers: readonly number[]): number => numbers[random.below(numbers.length)];
  yield* best.offer(context.relaxation.rounded());
  let price = best.greedyRate;
  for (let passes = ANNEALING.firstPasses; ; passes = Math.min(ANNEALING.mostPasses, ANNEALING.growth * passes)) {
    const core = yield* coreAround(context, pick(ANNEALING.coreSizes));
    const { chosen, weight } = best.answer;
    const start = Uint8Array.from(core.sets, (set) => chosen[set]);
    const meanWeight = roundExpansion(weight) / Math.max(1, positionsOf(start).length);
    const planned = passes * (system.setElements.length + ANNEALING.visitWork * system.setCount);
    const left = ANNEALING.lastShare * workLeft();
    const annealer = new ValueAnnealer(core.system, value, limitsOf(best, core.system.weight), price, random);
    const heat = pick(ANNEALING.heats);
    const found = yield* annealer.cool(start, heat * price * meanWeight, left < 2 * planned ? left : planned);
    const lifted = new Uint8Array(system.setCount);
    for (const index of positionsOf(found)) lifted[core.sets[index]] = 1;
    yield* best.absorb(lifted);
    price = Math.min(
      Math.max(annealer.price, best.greedyRate / ANNEALING.priceRange),
      best.greedyRate * ANNEALING.priceRange,
    );
  }
}
