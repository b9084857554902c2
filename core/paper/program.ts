// The paper's algorithm as a runner sees it: all the steps, and the planner that chains the stages.

import { SncCoverError } from '../base/errors.ts';
import type { Program } from '../engine/step.ts';
import type { Progress } from '../progress.ts';
import type { RunFacts } from '../result/summary.ts';
import { coinSteps } from './deletion/coins.ts';
import { groupSteps } from './deletion/groups.ts';
import { independentSetSteps } from './deletion/independent-set.ts';
import { deletionStage } from './deletion/stage.ts';
import { forwardStage } from './forward/stage.ts';
import { forwardSteps } from './forward/steps.ts';
import { tailSteps } from './forward/tail.ts';
import { layerStage } from './layers/stage.ts';
import { layerSteps } from './layers/steps.ts';
import { PLAN_PHASES, type Plan, type PlanRequest, type Stage } from './plan.ts';
import { pruneStage } from './prune/stage.ts';
import { pruneSteps } from './prune/steps.ts';
import { asSteps } from './state.ts';
import { tallyStage } from './tally/stage.ts';
import { tallySteps } from './tally/steps.ts';
import { weightStage } from './weights/stage.ts';
import { weightSteps } from './weights/steps.ts';

export { type Plan, type PlanRequest, planSchema } from './plan.ts';
export { tallyOf } from './tally/stage.ts';

const stages: Record<Exclude<Plan['phase'], 'done'>, Stage> = {
  weights: weightStage,
  layers: layerStage,
  forward: forwardStage,
  deletion: deletionStage,
  prune: pruneStage,
  tally: tallyStage,
};

/** Moves a plan whose phase has ended on to the next phase that has a command, or to its end. */
function toNextCommand(plan: Plan): Plan {
  if (plan.command) return plan;
  const endsHere = plan.failure || (plan.phase === 'layers' && plan.request.layersOnly);
  const phase = endsHere ? 'done' : PLAN_PHASES[PLAN_PHASES.indexOf(plan.phase) + 1];
  return phase === 'done' ? { ...plan, phase } : toNextCommand(stages[phase].begin({ ...plan, phase }));
}

export const paperProgram: Program<Plan> = {
  steps: asSteps({
    ...weightSteps,
    ...layerSteps,
    ...forwardSteps,
    ...tailSteps,
    ...independentSetSteps,
    ...groupSteps,
    ...coinSteps,
    ...pruneSteps,
    ...tallySteps,
  }),
  advance(plan, summary) {
    if (plan.phase === 'done' || !plan.command) return plan;
    return toNextCommand(stages[plan.phase].after[plan.command.step](plan, summary));
  },
};

export function startPlan(request: PlanRequest): Plan {
  return weightStage.begin({
    phase: 'weights',
    request,
    pairs: 0,
    frequency: 0,
    layered: false,
    tau: 1,
    layers: 1,
    layer: 0,
    nextLayer: 0,
    uncovered: request.elements,
    remaining: 0,
    work: 0,
    firstLevel: 0,
    rounds: { layers: 0, forward: 0, deletion: 0, coin: 0, prune: 0 },
  });
}

export function progressOf({ phase, rounds, layer, uncovered, request }: Plan): Progress {
  if (phase === 'weights') return { phase, round: 0, uncovered };
  if (phase === 'layers') return { phase, round: rounds.layers, uncovered };
  if (phase === 'forward') return { phase, round: rounds.forward, layer, uncovered };
  if (phase === 'deletion' || !request.prune) return { phase: 'deletion', round: rounds.deletion, layer, uncovered };
  return { phase: 'prune', round: rounds.prune, uncovered };
}

export function factsOf({ tau, layers, rounds }: Plan): RunFacts {
  return {
    structure: { tau, layers },
    rounds: { layers: rounds.layers, forward: rounds.forward, deletion: rounds.deletion },
  };
}

/** The error for a plan that ended because the τ that was asked for is not proven. */
export function tauError({ failure, tau, remaining }: Plan): SncCoverError {
  const cause =
    failure === 'not-snc'
      ? `the instance is not ${tau}-SNC: ${remaining} of its elements fall into no layer`
      : `the test for ${tau}-SNC is past its budget on this instance`;
  return new SncCoverError('BAD_OPTION', `${cause}. Leave tau at auto, or give a larger one`);
}
