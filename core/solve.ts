// Follows the pipeline on this machine.
import { availableParallelism } from 'node:os';
import { badOption } from './base/errors.ts';
import { type Note, remark } from './base/notes.ts';
import { option, phrase } from './base/phrase.ts';
import { qualityOf } from './certificate/tally.ts';
import { ThreadPool } from './engine/threads.ts';
import { solveShape, spellOut } from './families/shapes.ts';
import { freeProblem } from './model/constraints.ts';
import { modelOf, refuseOtherModels } from './model/goal.ts';
import { type Instance, layerCount } from './model/instance.ts';
import { COUNTED_FROM_ONE } from './model/names.ts';
import type { SetSystem } from './model/set-system.ts';
import type { SolveSettings } from './options.ts';
import { finishPipeline, type Outcome, outcomeOf } from './run/outcome.ts';
import { runOnPartitions } from './run/partitions.ts';
import { factsOf, progressOf, standingOf } from './run/planner.ts';
import { Journal } from './stages/journal.ts';
import type { StageContext } from './stages/stage.ts';
import type { Progress } from './steps/progress.ts';
import type { Earlier, Start } from './variants/start.ts';

export type { Outcome };

export interface SolveContext {
  /** Ends the refinement early. A first cover is always finished. */
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
  /** When the time limit started to count, in milliseconds since the epoch. */
  readonly startedAt?: number;
  readonly pool?: ThreadPool;
  /** An earlier result to begin from. */
  readonly start?: Earlier;
}

type Workplace = Omit<StageContext, 'problem'> & { readonly start?: Start };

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
export function solvesByShape({ shape }: Instance, { refine, search, tau }: SolveSettings): boolean {
  return shape !== undefined && refine && search && tau === 'auto';
}

async function solveByShape(instance: Instance, workplace: Workplace): Promise<Outcome> {
  const { start } = workplace;
  const { knownLayers = { tau: 2 } } = instance;
  const facts = {
    structure: { tau: knownLayers.tau, layers: layerCount(knownLayers) },
    rounds: { layers: 0, forward: 0, deletion: 0 },
  };
  const optimum = { ...solveShape(instance), refinement: 'exact' } as const;
  const standing = start ? (await import('./variants/resume.ts')).optimumNear(start, instance, optimum) : optimum;
  return outcomeOf(instance, standing, facts, workplace);
}

async function solveByPairs(instance: Instance, workplace: Workplace): Promise<Outcome> {
  const { journal, settings, start } = workplace;
  const problem = freeProblem(instance, spellOut(instance));
  const context = { ...workplace, problem };
  const { plan, solution } = await runOnPartitions({ ...context, onAdvance: (now) => journal.note(progressOf(now)) });
  const standing = standingOf(plan, problem.requiredWeights);
  if (settings.refine) journal.noteQuality(qualityOf(standing.tally));
  if (!start) return finishPipeline(instance, { ...standing, ...factsOf(plan), solution }, context);
  const searched = await (await import('./variants/resume.ts')).searchFrom(
    start,
    { ...standing, solution },
    context,
    instance,
  );
  return finishPipeline(instance, { ...searched, ...factsOf(plan) }, context, 'search');
}

/** Solves the plain cover that another model has come down to. */
function solvePart({ format, setNames }: Instance, system: SetSystem, workplace: Workplace): Promise<Outcome> {
  const { setCount, elementCount, weight, setElements } = system;
  const counts = { setCount, elementCount, pairCount: setElements.length };
  const part: Instance = {
    format,
    problem: 'set-cover',
    ...counts,
    weight,
    system,
    setNames,
    elementNames: COUNTED_FROM_ONE,
  };
  return solveByPairs(part, { ...workplace, journal: new Journal(Date.now()) });
}

/** The flags that stop the pipeline early, or steer the paper's algorithm, have no meaning outside it. */
function checkSettings(instance: Instance, { refine, search, tau }: SolveSettings, start?: Earlier): void {
  const early = (!refine && option('refine', false)) || (!search && option('search', false));
  if (early && start) throw badOption(phrase`${option('start')} needs the search, which ${early} leaves out`);
  if (early || tau !== 'auto') refuseOtherModels(instance, early || option('tau'));
}

async function solveStated(instance: Instance, workplace: Workplace): Promise<Outcome> {
  const model = modelOf(instance);
  if (model === 'plain')
    return (solvesByShape(instance, workplace.settings) ? solveByShape : solveByPairs)(instance, workplace);
  const { solveModel } = await import('./variants/solve.ts');
  const solvePlain = (system: SetSystem): Promise<Outcome> =>
    solvePart(instance, system, { ...workplace, start: undefined });
  return solveModel(instance, model, { ...workplace, solvePlain });
}

export async function solveInstance(
  instance: Instance,
  settings: SolveSettings,
  { signal, onProgress, startedAt = Date.now(), pool: given, start: earlier }: SolveContext = {},
): Promise<Outcome> {
  checkSettings(instance, settings, earlier);
  const start = earlier && (await import('./variants/start.ts')).startOf(instance, earlier);
  const pool = given ?? new ThreadPool(settings.threads ?? availableParallelism());
  const deadline = settings.timeLimit === undefined ? undefined : startedAt + 1000 * settings.timeLimit;
  const workplace = { settings, pool, signal, deadline, start, journal: new Journal(startedAt, onProgress) };
  try {
    const notes = [...(instance.notes ?? []), ...notesOnQuestion(instance, start)];
    return { ...(await solveStated({ ...instance, notes }, workplace)), notes };
  } finally {
    if (!given) pool.close();
  }
}
