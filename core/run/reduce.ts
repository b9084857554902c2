// The free problem of an instance in one process, less what the cheap reductions find.
import { runLocally } from '../engine/local.ts';
import type { State } from '../engine/step.ts';
import { spellOut } from '../families/shapes.ts';
import { type FreeProblem, freeProblem, rolesOf } from '../model/free-problem.ts';
import { modelOf } from '../model/goal.ts';
import type { Instance } from '../model/instance.ts';
import type { SetSystem } from '../model/set-system.ts';
import type { Reduction } from '../model/sift.ts';
import type { SolveSettings } from '../options.ts';
import { mayReduce, reduceProgram, startReducing } from '../steps/reduce/program.ts';

async function reductionOf(instance: Instance, whole: SetSystem, isWanted = false): Promise<Reduction | undefined> {
  const { setCount: sets, elementCount: elements, ...rows } = whole;
  const state: State = { ...rows, role: rolesOf(instance) };
  const layout = { shards: 1, sets, elements };
  const { pays } = await runLocally({
    program: reduceProgram,
    start: startReducing(isWanted),
    layout,
    states: [state],
  });
  return pays ? (state as unknown as Reduction) : undefined;
}

export async function problemToSolve(
  instance: Instance,
  settings: SolveSettings,
  hasStart: boolean,
): Promise<FreeProblem> {
  const whole = spellOut(instance);
  const isTried =
    modelOf(instance) === 'plain' && mayReduce(instance.problem, whole.setElements.length, settings, hasStart);
  return freeProblem(instance, whole, isTried ? await reductionOf(instance, whole) : undefined);
}

/** The same problem again, given whether it was reduced. */
export async function problemAsSolved(instance: Instance, isReduced = false): Promise<FreeProblem> {
  const whole = spellOut(instance);
  return freeProblem(instance, whole, isReduced ? await reductionOf(instance, whole, true) : undefined);
}
