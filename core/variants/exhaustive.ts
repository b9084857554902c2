import type { Work } from '../base/work.ts';
import { MODELS } from '../tuning.ts';
import type { Best } from './best.ts';
import { Choice, isBetter, isFeasible } from './choice.ts';

/** Tries every choice of `sets` that might beat the best. Local search can miss the one sum that fits a limit. */
export function* tryAll(best: Best, sets: Int32Array): Work {
  const { problem } = best;
  const taken = new Choice(problem);
  const allowed = new Choice(problem);
  const all = new Uint8Array(problem.system.setCount);
  yield* taken.reset(all);
  for (const set of sets) all[set] = 1;
  yield* allowed.reset(all);

  function* decide(index: number): Work {
    const atBest = { weight: taken.weight, value: allowed.value };
    if (!isFeasible(problem, atBest) || !isBetter(problem, atBest, best.answer)) return;
    if (index === sets.length) return best.adopt(taken.answer());
    for (const choice of [allowed, taken]) {
      yield 2 * (MODELS.exactStepWork + choice.flip(sets[index]));
      yield* decide(index + 1);
      choice.flip(sets[index]);
    }
  }
  yield* decide(0);
}
