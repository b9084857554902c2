import type { Work } from '../../base/work.ts';
import { lightestSets } from '../../presolve/whole-weights.ts';
import type { HeuristicContext } from '../context.ts';
import type { Annealer } from './annealer.ts';
import { FlipAnnealer } from './flip-annealer.ts';
import { GraphAnnealer } from './graph-annealer.ts';

/** Starting temperatures, as shares of a typical weight. */
const LEAST_HEAT = 0.15;
const MILD_HEAT = 0.2;
const MOST_HEAT = 0.4;

function* annealerFor({ system, neighbours, random }: HeuristicContext): Work<Annealer> {
  if (neighbours) return new GraphAnnealer(neighbours, system.weight, random);
  return new FlipAnnealer(system, yield* lightestSets(system), random);
}

/** The median of a sample of the weights. */
function typicalWeight({ system: { weight }, random }: HeuristicContext): number {
  return Float64Array.from({ length: 101 }, () => weight[random.below(weight.length)]).sort()[50];
}

/** Reheats the incumbent and cools it, ever more slowly. */
export function* anneal(context: HeuristicContext): Work {
  const { system, incumbent, random, offer } = context;
  const annealer = yield* annealerFor(context);
  const typical = typicalWeight(context);
  for (let effort = 3 * system.setElements.length, round = 0; ; effort *= 1.5, round++) {
    const hot = typical * (round === 0 ? MILD_HEAT : LEAST_HEAT + (random.below(100) / 100) * (MOST_HEAT - LEAST_HEAT));
    yield* annealer.restart(incumbent.chosen);
    yield* annealer.cool(hot, hot / 3, effort);
    yield* annealer.cool(0, 0, 4 * system.setCount);
    yield* offer(annealer.recordCover());
  }
}
