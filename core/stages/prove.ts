import { qualityOf } from '../certificate/quality.ts';
import { isWorthProving } from '../exact/worth.ts';
import type { Instance } from '../model/instance.ts';
import type { ProofRun } from './proof-run.ts';
import type { SolveState, StageContext, WholeStage } from './stage.ts';

/** The prover is loaded only where the certificate leaves a gap, so that other solves start no slower. */
export async function startProof(
  { solution, totals }: SolveState,
  context: StageContext,
  instance: Instance,
  timeShare = 1,
): Promise<ProofRun | undefined> {
  const { settings, problem, deadline, signal } = context;
  if (!settings.refine || !settings.search || signal?.aborted) return undefined;
  // A proof is of the instance as it is, which is too large for one wherever it has been reduced.
  if (problem.frame.isReduced) return undefined;
  // A plain cover of a family with a shape has a whole relaxation, so its certificate can prove all that there is.
  if (instance.shape && problem.frame.model === 'plain') return undefined;
  if (qualityOf(totals, problem.frame).gap <= settings.gap) return undefined;
  if (!isWorthProving(problem.system, deadline && timeShare * (deadline - Date.now()))) return undefined;
  const { ProofRun } = await import('./proof-run.ts');
  return new ProofRun(solution.chosen, context);
}

export const proveStage: WholeStage = {
  name: 'prove',
  async run(state, context, instance) {
    if (qualityOf(state.totals, context.problem.frame).status === 'optimal') return state;
    const run = state.proofRun ?? (await startProof(state, context, instance));
    if (!run) return state;
    await run.runAlone(state);
    return run.conclude(instance, state);
  },
};
