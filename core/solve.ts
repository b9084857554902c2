// Follows the pipeline on this machine.
import { availableParallelism } from 'node:os';
import { qualityOf } from './certificate/tally.ts';
import { ThreadPool } from './engine/threads.ts';
import { solveShape, spellOut } from './families/shapes.ts';
import { freeProblem } from './model/constraints.ts';
import { refuseOtherModels } from './model/goal.ts';
import { type Instance, layerCount } from './model/instance.ts';
import type { SolveSettings } from './options.ts';
import { Journal } from './run/journal.ts';
import { finishPipeline, type Outcome, outcomeOf } from './run/outcome.ts';
import { runOnPartitions } from './run/partitions.ts';
import { factsOf, progressOf, standingOf } from './run/planner.ts';
import type { StageContext } from './run/stage.ts';
import type { Progress } from './steps/progress.ts';

export type { Outcome };

export interface SolveContext {
  /** Ends the refinement early. A first cover is always finished. */
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
  /** When the time limit started to count, in milliseconds since the epoch. */
  readonly startedAt?: number;
  readonly pool?: ThreadPool;
}

type Workplace = Omit<StageContext, 'problem'>;

/** Whether a family's exact method answers in place of the pipeline, with no pair spelled out. */
export function solvesByShape({ shape }: Instance, { refine, search, tau }: SolveSettings): boolean {
  return shape !== undefined && refine && search && tau === 'auto';
}

function solveByShape(instance: Instance, workplace: Workplace): Outcome {
  const { knownLayers = { tau: 2 } } = instance;
  const facts = {
    structure: { tau: knownLayers.tau, layers: layerCount(knownLayers) },
    rounds: { layers: 0, forward: 0, deletion: 0 },
  };
  return outcomeOf(instance, { ...solveShape(instance), refinement: 'exact' }, facts, workplace);
}

async function solveByPairs(instance: Instance, workplace: Workplace): Promise<Outcome> {
  const { journal, settings } = workplace;
  const problem = freeProblem(instance, spellOut(instance));
  const context = { ...workplace, problem };
  const { plan, solution } = await runOnPartitions({ ...context, onAdvance: (now) => journal.note(progressOf(now)) });
  const standing = standingOf(plan, problem.requiredWeights);
  if (settings.refine) journal.noteQuality(qualityOf(standing.tally));
  return finishPipeline(instance, { ...standing, ...factsOf(plan), solution }, context);
}

export async function solveInstance(
  instance: Instance,
  settings: SolveSettings,
  { signal, onProgress, startedAt = Date.now(), pool: given }: SolveContext = {},
): Promise<Outcome> {
  refuseOtherModels(instance, 'this solve');
  const pool = given ?? new ThreadPool(settings.threads ?? availableParallelism());
  const deadline = settings.timeLimit === undefined ? undefined : startedAt + 1000 * settings.timeLimit;
  const workplace = { settings, pool, signal, deadline, journal: new Journal(startedAt, onProgress) };
  try {
    return await (solvesByShape(instance, settings) ? solveByShape : solveByPairs)(instance, workplace);
  } finally {
    if (!given) pool.close();
  }
}
