import { qualityOf } from '../certificate/tally.ts';
import { isWorthProving } from '../exact/worth.ts';
import type { ProofRun } from './proof-run.ts';
import type { StageContext, Standing, WholeStage } from './stage.ts';

/** The prover is loaded only where the certificate leaves a gap, so that other solves start no slower. */
export async function startProof(
  { solution, tally }: Standing,
  context: StageContext,
  timeShare = 1,
): Promise<ProofRun | undefined> {
  const { settings, problem, deadline, signal } = context;
  const isWanted = settings.refine && settings.search && !signal?.aborted && qualityOf(tally).gap > settings.gap;
  if (!isWanted || !isWorthProving(problem.system, deadline && timeShare * (deadline - Date.now()))) return undefined;
  const { ProofRun } = await import('./proof-run.ts');
  return new ProofRun(solution.chosen, context);
}

export const proveStage: WholeStage = {
  name: 'prove',
  async run(standing, context, instance) {
    // A family with a shape has a whole relaxation, so its certificate can prove all that there is.
    if (!instance.system || qualityOf(standing.tally).status === 'optimal') return standing;
    const run = standing.proofRun ?? (await startProof(standing, context));
    if (!run) return standing;
    await run.runAlone(standing);
    return run.conclude(instance, standing);
  },
};
