import { randomStream } from '../../../core/base/random.ts';
import { tallySolution } from '../../../core/certificate/tally.ts';
import { runLocally } from '../../../core/engine/local.ts';
import { roundsProgram, startRounds } from '../../../core/rounds/program.ts';
import { dealOut } from '../../../core/steps/state.ts';
import { roundedTally, systemFromLists } from '../../support/systems.ts';
import { confinedProgram } from '../engine/confined.ts';

const strictProgram = confinedProgram(roundsProgram);

/** The planner with no belief below 0, as before any offer, and with an end where the prune would start. */
const greedyProgram = {
  steps: roundsProgram.steps,
  advance(...news) {
    const plan = roundsProgram.advance(...news);
    if (plan.prune) return { ...plan, command: undefined };
    if (plan.command.step !== 'rounds.sets') return plan;
    const command = { ...plan.command, params: { ...plan.command.params, last: 1 } };
    return { ...plan, command, schedule: { ...plan.schedule, lastRound: 0 } };
  },
};

/** Partitions that hold `from`, a cover and a feasible y: by default all the sets, and no y. */
export function partitionsOf(system, shards, from = {}) {
  const layout = { shards, sets: system.setCount, elements: system.elementCount };
  const chosen = Uint8Array.from(from.chosen ?? new Array(layout.sets).fill(1));
  const dual = Float64Array.from(from.dual ?? new Array(layout.elements).fill(0));
  const states = dealOut(system, layout, { chosen, dual });
  for (const state of states) state.frequencies = Int32Array.of(0, layout.sets);
  return { layout, states, totals: tallySolution(system, { chosen, dual }) };
}

/** Runs the rounds, with `strict` as strictly as the cloud does, and joins the partitions' arrays. */
export async function play(
  system,
  { shards = 1, strict = false, greedyAlone = false, from = undefined, clock = undefined, ...request } = {},
) {
  const { layout, states, totals } = partitionsOf(system, shards, from);
  const plans = [];
  const plan = await runLocally({
    program: greedyAlone ? greedyProgram : strict ? strictProgram : roundsProgram,
    start: startRounds(
      { seed: 1, elements: system.elementCount, pairs: system.setElements.length, ...request },
      totals,
    ),
    layout,
    states,
    clock: clock && (() => clock(plans)),
    onAdvance: (position) => plans.push(position),
  });
  const joined = (name) => states.flatMap((state) => [...(state[name] ?? [])]);
  const [chosen, dual, core, candidate] = ['chosen', 'dual', 'core', 'candidate'].map(joined);
  const tally = roundedTally(system, { chosen: Uint8Array.from(chosen), dual: Float64Array.from(dual) });
  return { plan, plans, states, chosen, dual, core, candidate, tally };
}

/** Each element lies in `frequency` sets drawn at random. */
export function sparseSystem(seed, { elements, sets, frequency, weigh = (random) => 1 + Math.floor(100 * random()) }) {
  const random = randomStream(seed, 'sparse');
  const lists = Array.from({ length: sets }, () => []);
  for (let element = 0; element < elements; element++) {
    const count = typeof frequency === 'number' ? frequency : frequency(random);
    for (let i = 0; i < count; i++) lists[Math.floor(sets * random())].push(element);
  }
  return systemFromLists(
    lists,
    lists.map(() => weigh(random)),
    elements,
  );
}
