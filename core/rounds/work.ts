// The rounds on a system in memory, as pausable work. These are the same steps and the same planner, on one partition.

import { inRanges } from '../base/ranges.ts';
import type { Work } from '../base/work.ts';
import { Tallier, type Totals } from '../certificate/tally.ts';
import { partitionOf } from '../engine/layout.ts';
import { Outbox } from '../engine/mail.ts';
import { mergeSummaries } from '../engine/summary.ts';
import type { SetSystem, Solution } from '../model/set-system.ts';
import { dealOut } from '../steps/state.ts';
import { type RoundsRequest, roundsProgram, startRounds } from './program.ts';
import { updateElements } from './round.ts';
import type { Context } from './state.ts';

/** What any step costs, however little it does. */
const STEP_WORK = 500;

export interface RoundsOptions extends Pick<RoundsRequest, 'seed'> {
  /** The length of the one schedule. */
  readonly rounds: number;
}

/** A cover to start from: each element's lightest set. Also the prune's `frequencies`. */
function* firstCover(system: SetSystem, chosen: Uint8Array, frequencies: Int32Array): Work {
  const { weight, elementStart, elementSets } = system;
  frequencies.set([system.setCount, 0]);
  yield* inRanges(system.elementCount, elementSets.length, (from, to) => {
    for (let element = from; element < to; element++) {
      const [first, end] = [elementStart[element], elementStart[element + 1]];
      let lightest = elementSets[first];
      for (let i = first; i < end; i++) if (weight[elementSets[i]] < weight[lightest]) lightest = elementSets[i];
      chosen[lightest] = 1;
      frequencies[0] = Math.min(frequencies[0], end - first);
      frequencies[1] = Math.max(frequencies[1], end - first);
    }
  });
}

function totalsOf({ weight }: SetSystem, chosen: Uint8Array): Totals {
  const tallier = new Tallier();
  for (let set = 0; set < chosen.length; set++) tallier.addWeight(weight[set], chosen[set] === 1);
  return tallier.totals();
}

/** A cover and a feasible y from one schedule. Every element must lie in some set. */
export function* solveByRounds(system: SetSystem, { seed, rounds }: RoundsOptions): Work<Solution> {
  const layout = { shards: 1, sets: system.setCount, elements: system.elementCount };
  const solution = { chosen: new Uint8Array(layout.sets), dual: new Float64Array(layout.elements) };
  const frequencies = new Int32Array(2);
  yield* firstCover(system, solution.chosen, frequencies);
  const state = { ...dealOut(system, layout, solution)[0], frequencies };
  const partition = partitionOf(layout, 0);
  const outboxes = [new Outbox(1), new Outbox(1)];
  let plan = startRounds(
    { seed, rounds, elements: layout.elements, pairs: system.elementSets.length },
    totalsOf(system, solution.chosen),
  );
  while (plan.command) {
    const { step, params } = plan.command;
    const [outbox, { messages }] = outboxes.reverse();
    outbox.clear();
    const context = {
      partition,
      state,
      inbox: [messages[0].view()].filter(({ length }) => length > 0),
      outbox,
      params,
    };
    const summary =
      step === 'rounds.elements'
        ? yield* updateElements(context as unknown as Context)
        : roundsProgram.steps[step].run(context);
    yield messages[0].length + STEP_WORK;
    plan = roundsProgram.advance(plan, mergeSummaries([summary]), {});
  }
  return solution;
}
