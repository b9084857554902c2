import type { Work } from '../base/work.ts';
import { weightOf } from '../presolve/whole-weights.ts';
import { solveByRounds } from '../rounds/work.ts';
import { MESSAGE_PASSING } from '../tuning.ts';
import type { HeuristicContext } from './context.ts';
import { polishApart } from './local/iterated.ts';

function* coverByRounds({ system, random }: HeuristicContext, rounds: number): Work<Uint8Array> {
  const steps = solveByRounds(system, { rounds, seed: random.bits() });
  for (let step = steps.next(); ; step = steps.next()) {
    if (step.done) return step.value.chosen;
    yield MESSAGE_PASSING.workScale * step.value;
  }
}

/**
 * Covers from the rounds of min-sum message passing, in ever longer schedules, each polished by local search. In even
 * workers it takes most of the work for as long as each schedule beats the incumbent outright.
 */
export function* passMessages(context: HeuristicContext): Work {
  const { incumbent } = context;
  let isLeading = true;
  for (let wanted = MESSAGE_PASSING.firstRounds; ; wanted *= MESSAGE_PASSING.growth) {
    context.setShare(isLeading ? MESSAGE_PASSING.leadingShares[context.worker % 2] : MESSAGE_PASSING.trailingShare);
    // Only a schedule's end gives a cover, so the last must fit the effort that is left.
    const fitting = (MESSAGE_PASSING.fittedPart * context.passesLeft()) / MESSAGE_PASSING.roundPasses;
    if (fitting < Math.max(MESSAGE_PASSING.fewestRounds, wanted / MESSAGE_PASSING.growth)) return;
    const rounds = Math.min(fitting < 2 * wanted ? fitting : wanted, MESSAGE_PASSING.mostRounds);
    wanted = Math.floor(rounds);
    const cover = yield* coverByRounds(context, wanted);
    // Where sets overlap in many short cycles, the cover is far off, and all that it may gain comes from the polishing.
    const isNear = weightOf(context.system.weight, cover) <= (1 + MESSAGE_PASSING.near) * incumbent.weight;
    if (!isNear) context.setShare(MESSAGE_PASSING.trailingShare);
    const polished = yield* polishApart(context, cover, MESSAGE_PASSING.patience);
    isLeading = isNear && polished.weight < incumbent.weight;
    yield* context.offer(polished.chosen);
  }
}
