import { availableParallelism } from 'node:os';
import { qualityOf, Tallier, type Tally, tallySolution } from './certificate/tally.ts';
import { ThreadPool } from './engine/threads.ts';
import { solveShape, spellOut } from './families/shapes.ts';
import { Journal } from './journal.ts';
import { freeProblem, liftSolution } from './model/constraints.ts';
import { type Instance, layerCount } from './model/instance.ts';
import type { Solution } from './model/set-system.ts';
import type { SolveSettings } from './options.ts';
import { factsOf, progressOf, tallyOf } from './paper/program.ts';
import { runPaper } from './paper/run.ts';
import type { History, Progress } from './progress.ts';
import { type ResultSummary, type RunFacts, summarize } from './result/summary.ts';
import { refine } from './search/refine.ts';

/** The refinement ends early enough to leave time for the last tally. */
const PAIRS_TALLIED_PER_MS = 40_000;

export interface SolveContext {
  /** Ends the refinement early. A first cover is always finished. */
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
  /** When the time limit started to count, in milliseconds since the epoch. */
  readonly startedAt?: number;
  readonly pool?: ThreadPool;
}

export interface Outcome extends Solution {
  readonly summary: ResultSummary;
  readonly history: History;
}

interface Solved extends RunFacts, Pick<ResultSummary, 'refinement'> {
  readonly solution: Solution;
  readonly tally: Tally;
}

/** Whether the exact one-pass method answers in place of the paper's algorithm, with no pair spelled out. */
export function solvesByShape({ shape }: Instance, settings: SolveSettings): boolean {
  return shape !== undefined && settings.refine && settings.tau === 'auto';
}

function solveByShape(instance: Instance): Solved {
  const { knownLayers = { tau: 2 } } = instance;
  return {
    ...solveShape(instance),
    structure: { tau: knownLayers.tau, layers: layerCount(knownLayers) },
    rounds: { layers: 0, forward: 0, deletion: 0 },
    refinement: 'exact',
  };
}

async function solveByPairs(
  instance: Instance,
  settings: SolveSettings,
  { pool, signal, journal }: { pool: ThreadPool; signal?: AbortSignal; journal: Journal },
): Promise<Solved> {
  const problem = freeProblem(instance, spellOut(instance));
  const { system, knownLayers, requiredWeights } = problem;
  const { plan, solution } = await runPaper(system, settings, {
    knownLayers,
    prune: settings.refine,
    tally: true,
    pool,
    onAdvance: (position) => journal.noteRound(progressOf(position)),
  });
  const first = {
    solution: liftSolution(instance, problem, solution),
    tally: tallyOf(plan, requiredWeights),
    ...factsOf(plan),
  };
  if (!settings.refine) return { ...first, refinement: 'none' };

  const quality = qualityOf(first.tally);
  const { seed, gap, timeLimit } = settings;
  const tallyMs = system.setElements.length / PAIRS_TALLIED_PER_MS;
  const deadline = timeLimit === undefined ? undefined : journal.startedAt + 1000 * timeLimit - tallyMs;
  journal.noteQuality(quality, 0);
  if (quality.gap <= gap || signal?.aborted || Date.now() >= (deadline ?? Number.POSITIVE_INFINITY)) {
    return { ...first, refinement: 'prune' };
  }
  const baseWeight = new Tallier(requiredWeights).total().weight;
  const refined = await refine(
    system,
    solution,
    { seed, gap, deadline, baseWeight },
    {
      pool,
      signal,
      onProgress: ({ round, weight, lowerBound }) =>
        journal.noteQuality({ weight: baseWeight + weight, lowerBound: baseWeight + lowerBound }, round),
    },
  );
  const tally = tallySolution(system, refined, new Tallier(requiredWeights));
  return { ...first, solution: liftSolution(instance, problem, refined), tally, refinement: 'search' };
}

/** Solves an instance on this machine: the paper's algorithm, then the prune and the refinement. */
export async function solveInstance(
  instance: Instance,
  settings: SolveSettings,
  context: SolveContext = {},
): Promise<Outcome> {
  const pool = context.pool ?? new ThreadPool(settings.threads ?? availableParallelism());
  const journal = new Journal(context.startedAt ?? Date.now(), context.onProgress);
  try {
    const { solution, tally, ...run } = solvesByShape(instance, settings)
      ? solveByShape(instance)
      : await solveByPairs(instance, settings, { pool, signal: context.signal, journal });
    const size = { elements: instance.elementCount, sets: instance.setCount, pairs: instance.pairCount };
    const summary = summarize(tally, { ...run, instance: size, epsilon: settings.epsilon });
    return { ...solution, summary, history: journal.close(summary) };
  } finally {
    if (!context.pool) pool.close();
  }
}
