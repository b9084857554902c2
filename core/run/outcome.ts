// The end of the pipeline: the stages that need the whole instance, and then the result.
import type { Note } from '../base/notes.ts';
import { liftSolution } from '../model/constraints.ts';
import { type Instance, sizeOf } from '../model/instance.ts';
import type { Solution } from '../model/set-system.ts';
import { WHOLE_STAGES } from '../pipeline.ts';
import { type ResultSummary, type RunFacts, summarize } from '../result/summary.ts';
import type { StageContext, Standing } from '../stages/stage.ts';
import type { History } from '../steps/progress.ts';

/** A solve's answer, as a solution of the instance. */
export interface Outcome extends Solution {
  readonly summary: ResultSummary;
  readonly history: History;
  /** The summary's notes as data, for a boundary that does not speak in flags. */
  readonly notes?: readonly Note[];
  /** `proof.bin` */
  readonly proof?: Uint8Array;
  readonly stats?: Standing['stats'];
}

/** `standing` holds a solution of the instance itself. */
export function outcomeOf(
  instance: Instance,
  { solution, tally, refinement, proof, stats }: Standing,
  facts: RunFacts,
  { settings: { epsilon }, journal }: Pick<StageContext, 'settings' | 'journal'>,
): Outcome {
  const size = sizeOf(instance);
  const summary = summarize(
    tally,
    { ...facts, refinement, instance: size, epsilon, notes: instance.notes, tables: instance.tables },
    proof?.proven,
  );
  return {
    ...solution,
    summary,
    proof: proof?.bytes,
    stats,
    history: journal.close({ ...summary, ...summary.proven }),
  };
}

/** Runs the whole stages, but for any up to `after`, which the caller has run in its own way. */
export async function finishPipeline(
  instance: Instance,
  start: Standing & RunFacts,
  context: StageContext,
  after?: string,
): Promise<Outcome> {
  let standing: Standing = start;
  for (const stage of WHOLE_STAGES.slice(WHOLE_STAGES.findIndex(({ name }) => name === after) + 1)) {
    standing = await stage.run(standing, context, instance);
  }
  const solution = liftSolution(instance, context.problem, standing.solution);
  return outcomeOf(instance, { ...standing, solution }, start, context);
}
