// Follows the pipeline on this machine.
import { availableParallelism } from 'node:os';
import { badOption } from './base/errors.ts';
import { type Note, remark } from './base/notes.ts';
import { option, phrase } from './base/phrase.ts';
import { finish } from './base/work.ts';
import { qualityOf } from './certificate/quality.ts';
import { boundOf, tallySolution } from './certificate/tally.ts';
import { ThreadPool } from './engine/threads.ts';
import { solveShape, spellOut } from './families/shapes.ts';
import { repaired } from './heuristics/repair.ts';
import { freeProblem, lowerSolution } from './model/free-problem.ts';
import { modelOf, refuseOtherModels } from './model/goal.ts';
import { isBetter } from './model/incumbent.ts';
import { type Instance, layerCount } from './model/instance.ts';
import type { Solution } from './model/set-system.ts';
import { type Earlier, type Start, startOf } from './model/start.ts';
import type { SolveSettings } from './options.ts';
import { finishPipeline, type Outcome, outcomeOf } from './run/outcome.ts';
import { runOnPartitions } from './run/partitions.ts';
import { paperFactsOf, progressOf, stateOf } from './run/planner.ts';
import { Journal } from './stages/journal.ts';
import { optimumNear } from './stages/keep-start.ts';
import { type SolveState, type StageContext, withSolution } from './stages/stage.ts';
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

const UNUSED_VALUES = remark(
  'unused-values',
  phrase`The values change nothing here, as every element is covered. ${option('cover')} and ${option('budget')} use them.`,
);

/** A budget that buys nothing was most likely meant as a number of sets. */
function budgetNotes({ budget, weight }: Instance): Note[] {
  if (budget === undefined || weight.length === 0) return [];
  const lightest = weight.reduce((least, own) => Math.min(least, own), Number.POSITIVE_INFINITY);
  if (lightest <= budget) return [];
  const finding = `The budget of ${budget} is a weight, and the lightest set weighs ${lightest}.`;
  return [
    remark('small-budget', phrase`${finding} With ${option('weightColumn', 'none')}, a table’s budget counts sets.`),
  ];
}

/** What the user should hear of the question, besides the notes on how the instance was read. */
function notesOnQuestion(instance: Instance, start?: Start): Note[] {
  const model = modelOf(instance);
  const isUnused = instance.value !== undefined && (model === 'plain' || model === 'demand');
  return [...(isUnused ? [UNUSED_VALUES] : []), ...(start?.notes ?? []), ...budgetNotes(instance)];
}

/** Whether a family's exact method answers in place of the pipeline, with no pair spelled out. */
export function solvesByShape(instance: Instance, { refine, search, tau }: SolveSettings): boolean {
  return instance.shape !== undefined && modelOf(instance) === 'plain' && refine && search && tau === 'auto';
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

async function firstState(context: StageContext): Promise<Parameters<typeof finishPipeline>[1]> {
  const { system, frame } = context.problem;
  if (frame.model === 'plain') {
    const { plan, solution } = await runOnPartitions({
      ...context,
      onAdvance: (now) => context.journal.note(progressOf(now)),
    });
    return { ...stateOf(plan), solution, paper: paperFactsOf(plan) };
  }
  const chosen = finish(repaired(system, new Uint8Array(system.setCount)));
  const solution = { chosen, dual: new Float64Array(system.elementCount) };
  return { solution, totals: tallySolution(system, solution), refinement: 'prune' };
}

/** Keeps the better of the two choices, and the higher of the two bounds. */
function withStart(state: SolveState, start: Solution, { problem }: StageContext): SolveState {
  const { system } = problem;
  const { solution } = state;
  const earlier = finish(repaired(system, start.chosen));
  const chosen = isBetter(system, solution.chosen, earlier) ? solution.chosen : earlier;
  const provesMore = finish(boundOf(system, start)).bound > finish(boundOf(system, solution)).bound;
  return withSolution(state, { ...(provesMore ? start : solution), chosen }, problem);
}

/** Follows the pipeline, whatever the question. */
export async function solveByPairs(instance: Instance, given: SolveContext): Promise<Outcome> {
  const { journal, settings } = given;
  const problem = freeProblem(instance, spellOut(instance));
  const context = { ...given, problem, start: given.start && lowerSolution(problem, given.start) };
  const first = await firstState(context);
  const state = context.start ? withStart(first, context.start, context) : first;
  if (settings.refine) journal.noteQuality(qualityOf(state.totals, problem.frame), state.totals.uncovered);
  return finishPipeline(instance, state, context);
}

/** The flags that stop the pipeline early, or steer the paper's algorithm, have no meaning outside it. */
function checkSettings(instance: Instance, { refine, search, tau }: SolveSettings, start?: Earlier): void {
  const early = (!refine && option('refine', false)) || (!search && option('search', false));
  if (early && start) throw badOption(phrase`${option('start')} needs the search, which ${early} leaves out`);
  if (early || tau !== 'auto') refuseOtherModels(instance, early || option('tau'));
}

export async function solveInstance(
  instance: Instance,
  settings: SolveSettings,
  { signal, onProgress, startedAt = Date.now(), pool: given, start: earlier }: SolveHooks = {},
): Promise<Outcome> {
  checkSettings(instance, settings, earlier);
  const start = earlier && startOf(instance, earlier);
  const pool = given ?? new ThreadPool(settings.threads ?? availableParallelism());
  const deadline = settings.timeLimit === undefined ? undefined : startedAt + 1000 * settings.timeLimit;
  const context = { settings, pool, signal, deadline, start, journal: new Journal(startedAt, onProgress) };
  try {
    const notes = [...(instance.notes ?? []), ...notesOnQuestion(instance, start)];
    const solve = solvesByShape(instance, settings) ? solveByShape : solveByPairs;
    return { ...(await solve({ ...instance, notes }, context)), notes };
  } finally {
    if (!given) pool.close();
  }
}
