// Under a time limit a plain cover begins with the sequential greedy, so that no answer is heavier than that one's. Its
// time is also the measure by which later stages judge whether they fit.
import { type Totals, tallySolution } from '../certificate/tally.ts';
import { greedyCover, withLocalRatio } from '../heuristics/sequential.ts';
import type { Solution } from '../model/set-system.ts';
import type { StageContext } from '../stages/stage.ts';
import { HASTE } from '../tuning.ts';

export interface FirstAnswer {
  readonly cover: Uint8Array;
  readonly seconds: number;
  /** Where the paper's algorithm would take too much of the time: an answer with the same guarantee, for τ = f. */
  readonly inPlaceOfPaper?: { readonly solution: Solution; readonly totals: Totals };
}

export function firstAnswerOf({ problem, settings, deadline }: Omit<StageContext, 'journal'>): FirstAnswer | undefined {
  const { system, frame } = problem;
  if (deadline === undefined || !settings.refine || frame.model !== 'plain') return undefined;
  const startedAt = performance.now();
  const cover = greedyCover(system);
  const seconds = (performance.now() - startedAt) / 1000;
  const fits = (times: number): boolean => deadline - Date.now() > 1000 * times * seconds;
  if (system.setElements.length <= HASTE.fromPairs || settings.tau !== 'auto' || fits(HASTE.paper))
    return { cover, seconds };
  const solution = withLocalRatio(system, cover, fits(HASTE.sharing));
  return { cover: solution.chosen, seconds, inPlaceOfPaper: { solution, totals: tallySolution(system, solution) } };
}
