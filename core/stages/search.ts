import { qualityOf, Tallier, tallySolution } from '../certificate/tally.ts';
import { isWorthProving } from '../exact/worth.ts';
import type { FreeProblem } from '../model/constraints.ts';
import { refine } from '../search/refine.ts';
import type { RefineSettings } from '../search/settings.ts';
import { PACE, PIPELINE, PROVER } from '../tuning.ts';
import { startProof } from './prove.ts';
import type { StageContext, Standing, WholeStage } from './stage.ts';

type SearchContext = Pick<StageContext, 'problem' | 'settings' | 'deadline' | 'signal'>;

export const requiredWeightOf = ({ requiredWeights }: FreeProblem): number =>
  new Tallier(requiredWeights).total().weight;

export function searchSettings({ problem, settings: { seed, gap }, deadline }: SearchContext): RefineSettings {
  const tallyMs = problem.system.setElements.length / PIPELINE.pairsTalliedPerMs;
  return { seed, gap, deadline: deadline && deadline - tallyMs, baseWeight: requiredWeightOf(problem) };
}

/** For a search in other Lambdas, where the prover cannot run beside it and so needs time afterwards. */
export function remoteSearchSettings(context: SearchContext): RefineSettings {
  const settings = searchSettings(context);
  const reservedMs = 1000 * PACE.remoteShare * (context.settings.timeLimit ?? 0);
  const proofMs = isWorthProving(context.problem.system, reservedMs) ? reservedMs : 0;
  return { ...settings, deadline: settings.deadline && settings.deadline - proofMs };
}

/** Whether a search was asked for, and there is a gap and time left for one. */
export function needsSearch({ tally }: Standing, context: SearchContext): boolean {
  const { settings, signal } = context;
  const isLate = signal?.aborted || Date.now() >= (searchSettings(context).deadline ?? Number.POSITIVE_INFINITY);
  return settings.refine && settings.search && !isLate && qualityOf(tally).gap > settings.gap;
}

/** The standing after a search has found this solution. */
export function searched(solution: Standing['solution'], { problem }: Pick<StageContext, 'problem'>): Standing {
  const tally = tallySolution(problem.system, solution, new Tallier(problem.requiredWeights));
  return { solution, tally, refinement: 'search' };
}

export const searchStage: WholeStage = {
  name: 'search',
  async run(standing, context, instance) {
    const { problem, pool, signal, journal } = context;
    if (!needsSearch(standing, context)) return standing;
    const settings = searchSettings(context);
    const { baseWeight = 0 } = settings;
    const proofRun =
      context.deadline === undefined || !instance.system
        ? undefined
        : await startProof(standing, context, PROVER.mostStartShare);
    let stats: Standing['stats'];
    const solution = await refine(problem.system, standing.solution, settings, {
      pool,
      signal,
      companion: proofRun && ((search) => proofRun.accompany(search)),
      onStats(counted) {
        stats = counted;
      },
      onProgress: ({ weight, lowerBound }) =>
        journal.noteQuality({
          weight: baseWeight + weight,
          lowerBound: baseWeight + Math.max(lowerBound, Math.min(weight, proofRun?.bound ?? 0)),
        }),
    });
    return { ...searched(solution, context), stats, proofRun };
  },
};
