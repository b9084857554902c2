// Follows the pipeline on this machine.
import { availableParallelism } from 'node:os';
import { badOption } from './base/errors.ts';
import { option, phrase } from './base/phrase.ts';
import { qualityOf } from './certificate/quality.ts';
import { ThreadPool } from './engine/threads.ts';
import { solveShape } from './families/shapes.ts';
import { lowerSolution } from './model/free-problem.ts';
import { type Goal, modelOf, refuseOtherModels, refuseRules } from './model/goal.ts';
import { isLighter } from './model/incumbent.ts';
import { type Instance, layerCount } from './model/instance.ts';
import { withQuestionNotes } from './model/question-notes.ts';
import { type Earlier, startOf } from './model/start.ts';
import type { SolveSettings } from './options.ts';
import { firstAnswerOf } from './run/first-answer.ts';
import { finishPipeline, type Outcome, outcomeOf } from './run/outcome.ts';
import { runOnPartitions } from './run/partitions.ts';
import { paperFactsOf, progressOf, stateOf } from './run/planner.ts';
import { problemToSolve } from './run/reduce.ts';
import { Journal } from './stages/journal.ts';
import { optimumNear } from './stages/keep-start.ts';
import { type StageContext, withSolution } from './stages/stage.ts';
import type { Progress } from './steps/progress.ts';

export type { Outcome };

export interface SolveHooks {
  /** Ends the refinement early. A first cover is always finished. */
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
  /** When the time limit started to count, in milliseconds since the epoch. */
  readonly startedAt?: number;
  readonly pool?: ThreadPool;
  /** An earlier result to begin from. */
  readonly start?: Earlier;
}

/** Its start is a solution of the instance. */
export type SolveContext = Omit<StageContext, 'problem'>;

/** Whether a family's exact method answers in place of the pipeline, with no pair spelled out. */
export function solvesByShape(instance: Instance, { refine, search, tau }: SolveSettings): boolean {
  return (
    instance.shape !== undefined &&
    !instance.rules &&
    modelOf(instance) === 'plain' &&
    refine &&
    search &&
    tau === 'auto'
  );
}

function solveByShape(instance: Instance, { start, settings, journal }: SolveContext): Outcome {
  const { knownLayers = { tau: 2 } } = instance;
  const paper = {
    structure: { tau: knownLayers.tau, layers: layerCount(knownLayers) },
    rounds: { layers: 0, forward: 0, deletion: 0 },
    epsilon: settings.epsilon,
  };
  const { frame, ...exact } = solveShape(instance);
  const optimum = { ...exact, refinement: 'exact' } as const;
  return outcomeOf(instance, start ? optimumNear(start, instance, optimum) : optimum, { frame, journal, paper });
}

/** Follows the pipeline, whatever the question. */
export async function solveByPairs(instance: Instance, given: SolveContext): Promise<Outcome> {
  const { journal, settings } = given;
  const problem = await problemToSolve(instance, settings, given.start !== undefined);
  const context = { ...given, problem, start: given.start && lowerSolution(problem, given.start) };
  const first = firstAnswerOf(context);
  const { plan, solution } = await runOnPartitions({
    ...context,
    first,
    onAdvance: (now) => journal.note(progressOf(now)),
  });
  const reached = { ...stateOf(plan), solution };
  const isBehind = first && isLighter(problem.system, first.cover, solution.chosen);
  const state = isBehind ? withSolution(reached, { ...solution, chosen: first.cover }, problem) : reached;
  if (settings.refine) journal.noteQuality(qualityOf(state.totals, problem.frame), state.totals.uncovered);
  return finishPipeline(instance, { ...state, paper: paperFactsOf(plan) }, context);
}

/** Two flags are about the paper's algorithm, and have no meaning outside it. Rules need the search. */
export function checkSettings(goal: Goal, { refine, search, tau }: SolveSettings, hasStart = false): void {
  if (!search) refuseRules(goal, option('search', false));
  if (!refine && hasStart)
    throw badOption(phrase`${option('start')} needs the stages that ${option('refine', false)} leaves out`);
  if (!refine || tau !== 'auto') refuseOtherModels(goal, refine ? option('tau') : option('refine', false));
}

export async function solveInstance(
  instance: Instance,
  settings: SolveSettings,
  { signal, onProgress, startedAt = Date.now(), pool: given, start: earlier }: SolveHooks = {},
): Promise<Outcome> {
  checkSettings(instance, settings, earlier !== undefined);
  const start = earlier && startOf(instance, earlier);
  const pool = given ?? new ThreadPool(settings.threads ?? availableParallelism());
  const deadline = settings.timeLimit === undefined ? undefined : startedAt + 1000 * settings.timeLimit;
  const context = { settings, pool, signal, deadline, start, journal: new Journal(startedAt, onProgress) };
  try {
    const noted = withQuestionNotes(instance, start?.notes);
    if (instance.rules) {
      const solveOwn = (plain: Instance, own: SolveSettings): Promise<Outcome> =>
        solveInstance(plain, own, { signal, pool, start: earlier });
      return await (await import('./solve-rules/solve.ts')).solveUnderRules(noted, { ...context, earlier, solveOwn });
    }
    const solve = solvesByShape(instance, settings) ? solveByShape : solveByPairs;
    return { ...(await solve(noted, context)), notes: noted.notes };
  } finally {
    if (!given) pool.close();
  }
}
