import { sharedBytes, sharedFloats } from '../base/arrays.ts';
import { runLocally } from '../engine/local.ts';
import type { ThreadPool } from '../engine/threads.ts';
import type { KnownLayers } from '../model/instance.ts';
import type { SetSystem, Solution } from '../model/set-system.ts';
import type { SolveSettings } from '../options.ts';
import { type Plan, type PlanRequest, paperProgram, startPlan, tauError } from './program.ts';
import { dealOut } from './state.ts';

/** With fewer pairs than this for each thread, starting it and passing it mail cost more than it saves. */
const PAIRS_PER_THREAD = 1_000_000;

export interface PaperRun extends Pick<PlanRequest, 'prune' | 'tally' | 'layersOnly'> {
  readonly knownLayers?: KnownLayers;
  readonly pool: ThreadPool;
  readonly onAdvance?: (plan: Plan) => void;
}

/** Runs the paper's algorithm on this machine. Every element must lie in some set. */
export async function runPaper(
  system: SetSystem,
  settings: SolveSettings,
  { knownLayers, pool, onAdvance, ...extras }: PaperRun,
): Promise<{ plan: Plan; solution: Solution }> {
  const worthwhile = Math.max(1, Math.floor(system.setElements.length / PAIRS_PER_THREAD));
  const threads = Math.min(pool.size, settings.threads ?? worthwhile, settings.shards ?? pool.size);
  const layout = { shards: settings.shards ?? threads, sets: system.setCount, elements: system.elementCount };
  const solution = { chosen: sharedBytes(layout.sets), dual: sharedFloats(layout.elements) };
  const { epsilon, tau, seed, timeLimit } = settings;
  const plan = await runLocally({
    program: paperProgram,
    start: startPlan({
      elements: layout.elements,
      epsilon,
      tau,
      seed,
      timeLimit,
      knownTau: knownLayers?.tau,
      ...extras,
    }),
    layout,
    mailWords: 2 * system.setElements.length,
    states: dealOut(system, layout, solution, knownLayers?.layer),
    workers: Array.from({ length: threads - 1 }, (_, index) => pool.worker(index)),
    onAdvance,
  });
  if (plan.failure) throw tauError(plan);
  return { plan, solution };
}
