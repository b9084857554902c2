import { qualityOf } from '../certificate/quality.ts';
import { isWorthProving } from '../exact/worth.ts';
import { refine } from '../search/refine.ts';
import type { RefineSettings } from '../search/settings.ts';
import { PACE, PIPELINE, PROVER } from '../tuning.ts';
import { startProof } from './prove.ts';
import { isLarge } from './regions.ts';
import { type SolveState, type StageContext, type WholeStage, withSolution } from './stage.ts';

type SearchContext = Pick<StageContext, 'problem' | 'settings' | 'deadline' | 'effort' | 'signal'>;

export function searchSettings({ problem, settings: { seed, gap }, deadline, effort }: SearchContext): RefineSettings {
  const { setCount, elementCount, setElements } = problem.system;
  const tallyMs =
    setElements.length / PIPELINE.pairsTalliedPerMs + (setCount + elementCount) / PIPELINE.rowsTalliedPerMs;
  return { seed, gap, effort, deadline: deadline && deadline - tallyMs, frame: problem.frame };
}

/**
 * Where regions have gained on a large system, a few passes over the whole would add little. Only the one-pass method
 * is then tried, so that the answer is that of the cloud, where no Lambda need hold the whole.
 */
function afterRegions({ refinement }: SolveState, context: SearchContext): SearchContext {
  const { setCount: sets, elementCount: elements, setElements } = context.problem.system;
  return refinement === 'search' && isLarge({ sets, elements }, setElements.length)
    ? { ...context, effort: 0 }
    : context;
}

/** For a search in other Lambdas, where the prover cannot run beside it and so needs time afterwards. */
export function remoteSearchSettings(state: SolveState, context: SearchContext): RefineSettings {
  const settings = searchSettings(afterRegions(state, context));
  const reservedMs = 1000 * Math.min(PACE.remoteSeconds, PACE.remoteShare * (context.settings.timeLimit ?? 0));
  const proofMs = !settings.frame?.isReduced && isWorthProving(context.problem.system, reservedMs) ? reservedMs : 0;
  return { ...settings, deadline: settings.deadline && settings.deadline - proofMs };
}

/** Whether a search was asked for, and there is a gap and time left for one. */
export function needsSearch({ totals }: SolveState, context: SearchContext): boolean {
  const { problem, settings, signal } = context;
  const isLate = signal?.aborted || Date.now() >= (searchSettings(context).deadline ?? Number.POSITIVE_INFINITY);
  return settings.refine && settings.search && !isLate && qualityOf(totals, problem.frame).gap > settings.gap;
}

export const searchStage: WholeStage = {
  name: 'search',
  async run(state, context, instance) {
    const { problem, pool, signal, journal } = context;
    if (!needsSearch(state, context)) return state;
    const proofRun =
      context.deadline === undefined ? undefined : await startProof(state, context, instance, PROVER.mostStartShare);
    let stats: SolveState['stats'];
    const solution = await refine(problem.system, state.solution, searchSettings(afterRegions(state, context)), {
      pool,
      signal,
      companion: proofRun && ((search) => proofRun.accompany(search)),
      companionBound: proofRun && (() => proofRun.bound),
      onStats(counted) {
        stats = counted;
      },
      onProgress: (quality) => journal.noteQuality(quality, state.totals.uncovered),
    });
    return withSolution({ ...state, refinement: 'search', stats, proofRun }, solution, problem);
  },
};
