import { expect } from 'vitest';
import { tallySolution } from '../../../core/certificate/tally.ts';
import { runLocally } from '../../../core/engine/local.ts';
import { instanceFromObject } from '../../../core/formats/json/read.ts';
import { freeProblem } from '../../../core/model/free-problem.ts';
import { parseSolveOptions } from '../../../core/options.ts';
import { summarize } from '../../../core/result/summary.ts';
import { pipelineProgram, startPlan, stateOf } from '../../../core/run/planner.ts';
import { dealOut } from '../../../core/steps/state.ts';
import { confinedProgram } from '../engine/confined.ts';

const strictProgram = confinedProgram(pipelineProgram);

/** Runs the stages on partitions as strictly as the cloud does. `clock` is given the number of steps so far. */
export async function onPartitions(document, options = {}) {
  const { shards = 1, clock, start, settings = { search: false }, onAdvance, ...asked } = options;
  const instance = instanceFromObject(document);
  const { system, frame } = freeProblem(instance, instance.system);
  const layout = { shards, sets: system.setCount, elements: system.elementCount };
  const empty = { chosen: new Uint8Array(layout.sets), dual: new Float64Array(layout.elements) };
  const states = dealOut(system, layout, empty, { start });
  const request = { ...layout, frame, ...asked, start: start && { multiplier: start.multiplier } };
  let steps = 0;
  const plan = await runLocally({
    program: strictProgram,
    start: startPlan(parseSolveOptions(settings), request),
    layout,
    states,
    clock: clock && (() => clock(steps)),
    onAdvance(now) {
      steps++;
      onAdvance?.(now);
    },
  });
  const { totals } = stateOf(plan);
  const joined = (name) => states.flatMap((state) => [...state[name]]);
  const solution = {
    chosen: Uint8Array.from(joined('chosen')),
    dual: Float64Array.from(joined('dual')),
    multiplier: totals.multiplier,
  };
  const summary = summarize(totals, frame, {});
  expect(summary).toEqual(summarize(tallySolution(system, solution), frame, {}));
  return { solution, summary, steps };
}
