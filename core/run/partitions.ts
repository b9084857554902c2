import { sharedBytes, sharedFloats } from '../base/arrays.ts';
import { runLocally } from '../engine/local.ts';
import type { Clock } from '../engine/step.ts';
import type { Solution } from '../model/set-system.ts';
import { tauError } from '../paper/program.ts';
import type { Plan, Request, StageContext } from '../stages/stage.ts';
import { dealOut } from '../steps/state.ts';
import { HASTE, PIPELINE } from '../tuning.ts';
import type { FirstAnswer } from './first-answer.ts';
import { pipelineProgram, startPlan, stateOf } from './planner.ts';

interface PartitionRun extends Omit<StageContext, 'journal'>, Pick<Request, 'layersOnly'> {
  readonly first?: FirstAnswer;
  readonly onAdvance?: (plan: Plan) => void;
}

/** Runs the stages on partitions on this machine. */
export async function runOnPartitions(run: PartitionRun): Promise<{ plan: Plan; solution: Solution }> {
  const { problem, settings, pool, signal, deadline, start, effort, first, layersOnly, onAdvance } = run;
  const { system, frame, knownLayers } = problem;
  const worthwhile = Math.max(1, Math.floor(system.setElements.length / PIPELINE.pairsPerThread));
  const threads = Math.min(pool.size, settings.threads ?? worthwhile, settings.shards ?? pool.size);
  const { setCount: sets, elementCount: elements } = system;
  const layout = { shards: settings.shards ?? threads, sets, elements };
  const solution = { chosen: sharedBytes(layout.sets), dual: sharedFloats(layout.elements) };
  const given = first?.inPlaceOfPaper;
  solution.chosen.set(given?.solution.chosen ?? []);
  solution.dual.set(given?.solution.dual ?? []);
  const plan = await runLocally({
    program: pipelineProgram,
    start: startPlan(settings, {
      elements,
      sets,
      frame,
      knownTau: knownLayers?.tau,
      layersOnly,
      effort,
      firstTotals: given?.totals,
      greedySeconds: system.setElements.length > HASTE.fromPairs ? first?.seconds : undefined,
      crowding: Math.ceil(layout.shards / threads),
      start: start && { multiplier: start.multiplier ?? 0 },
    }),
    layout,
    mailWords: 2 * system.setElements.length,
    states: dealOut(system, layout, solution, { givenLayer: knownLayers?.layer, start }),
    workers: Array.from({ length: threads - 1 }, (_, index) => pool.worker(index)),
    clock: (): Clock => ({ stop: signal?.aborted, secondsLeft: deadline && (deadline - Date.now()) / 1000 }),
    onAdvance,
  });
  if (plan.paper?.failure) throw tauError(plan.paper);
  return { plan, solution: { ...solution, multiplier: stateOf(plan).totals?.multiplier } };
}
