// The end of the pipeline: the stages that need the whole instance, and then the result.
import { positionsOf } from '../base/arrays.ts';
import type { Note } from '../base/notes.ts';
import { spellOut } from '../families/shapes.ts';
import type { Frame } from '../model/frame.ts';
import { liftSolution } from '../model/free-problem.ts';
import { totalValueOf } from '../model/goal-target.ts';
import { type Instance, sizeOf } from '../model/instance.ts';
import { countCovered } from '../model/problem.ts';
import type { Selection } from '../model/rules.ts';
import type { Solution } from '../model/set-system.ts';
import { FATE } from '../model/sift.ts';
import { WHOLE_STAGES } from '../pipeline.ts';
import { type Circumstances, type ResultSummary, summarize } from '../result/summary.ts';
import type { Journal } from '../stages/journal.ts';
import { type SolveState, type StageContext, suits } from '../stages/stage.ts';
import type { History } from '../steps/progress.ts';

/**
 * A solve's answer, as a solution of the instance. Under rules it is a selection too, and `dual` is one for each row.
 */
export interface Outcome extends Solution, Partial<Selection> {
  readonly summary: ResultSummary;
  readonly history: History;
  /** The summary's notes as data, for a boundary that does not speak in flags. */
  readonly notes?: readonly Note[];
  /** `proof.bin` */
  readonly proof?: Uint8Array;
  readonly stats?: SolveState['stats'];
}

interface Ending extends Pick<Circumstances, 'paper' | 'worthlessCovered'> {
  readonly frame: Frame;
  readonly journal: Journal;
}

/** The state's solution is one of the instance itself. */
export function outcomeOf(instance: Instance, state: SolveState, { frame, journal, ...facts }: Ending): Outcome {
  const { solution, totals, refinement, proof, stats } = state;
  const { notes, tables, leftOut } = instance;
  const parts = leftOut && { kept: { elements: instance.elementCount, value: totalValueOf(instance) }, leftOut };
  const input = { instance: sizeOf(instance), notes, tables, parts };
  const run = { ...facts, ...input, refinement, multiplier: solution.multiplier };
  const summary = summarize(totals, frame, run, proof?.quality);
  return { ...solution, summary, proof: proof?.bytes, stats, history: journal.close(summary) };
}

function countWorthlessCovered(instance: Instance, fate: Uint8Array | undefined, chosen: Uint8Array): number {
  if (!fate?.includes(FATE.worthless)) return 0;
  const { elementStart: start, elementSets: items } = spellOut(instance);
  return countCovered({ start, items }, positionsOf(fate, FATE.worthless), chosen);
}

/** Runs the whole stages, but for any up to `after`, which the caller has run in its own way. */
export async function finishPipeline(
  instance: Instance,
  { paper, ...first }: SolveState & Pick<Circumstances, 'paper'>,
  context: StageContext,
  after?: string,
): Promise<Outcome> {
  const { problem, journal } = context;
  const { frame, fate } = problem;
  let state: SolveState = first;
  for (const stage of WHOLE_STAGES.slice(WHOLE_STAGES.findIndex(({ name }) => name === after) + 1)) {
    if (suits(stage, frame)) state = await stage.run(state, context, instance);
  }
  const solution = liftSolution(instance, problem, state.solution);
  const worthlessCovered = countWorthlessCovered(instance, fate, solution.chosen);
  return outcomeOf(instance, { ...state, solution }, { frame, journal, paper, worthlessCovered });
}
