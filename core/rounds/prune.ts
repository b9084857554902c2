// The prune's own steps, run on the candidate.
import type { State, Step } from '../engine/step.ts';
import { pruneProgram } from '../steps/prune/program.ts';

const IN_PLACE_OF: Readonly<Record<string, string>> = { chosen: 'candidate' };
const actual = (name: string): string => IN_PLACE_OF[name] ?? name;

function onCandidate(step: Step): Step {
  return {
    ...step,
    reads: step.reads.map(actual),
    writes: step.writes.map(actual),
    run(context) {
      const state: State = {};
      for (const name of [...step.reads, ...step.writes]) state[name] = context.state[actual(name)];
      const summary = step.run({ ...context, state });
      for (const name of step.writes) context.state[actual(name)] = state[name];
      return summary;
    },
  };
}

/** What the name of one of the prune's steps starts with here. */
export const PRUNE_PREFIX = 'rounds.';

export const candidatePruneSteps: Record<string, Step> = Object.fromEntries(
  Object.entries(pruneProgram.steps).map(([name, step]) => [PRUNE_PREFIX + name, onCandidate(step)]),
);
