// The paper's algorithm as a runner sees it: all the steps, and the planner that chains the phases.
import { badOption, type SncCoverError } from '../base/errors.ts';
import type { Program } from '../engine/step.ts';
import type { Progress } from '../steps/progress.ts';
import { asSteps } from '../steps/state.ts';
import { coinSteps } from './deletion/coins.ts';
import { groupSteps } from './deletion/groups.ts';
import { independentSetSteps } from './deletion/independent-set.ts';
import { deletionPlanner } from './deletion/planner.ts';
import { forwardPlanner } from './forward/planner.ts';
import { forwardSteps } from './forward/steps.ts';
import { tailSteps } from './forward/tail.ts';
import { layerPlanner } from './layers/planner.ts';
import { layerSteps } from './layers/steps.ts';
import { PAPER_PHASES, type PaperPhase, type PaperPlan, type PaperRequest, type PhasePlanner } from './plan.ts';
import { weightPlanner } from './weights/planner.ts';
import { weightSteps } from './weights/steps.ts';

const planners: Record<PaperPhase, PhasePlanner> = {
  // Algorithm 3, lines 1 to 6. Its line 7 calls the other three.
  weights: weightPlanner,
  // Algorithm 1, lines 1 and 4.
  layers: layerPlanner,
  // Algorithm 1, lines 5 to 16.
  forward: forwardPlanner,
  // Algorithm 1, line 17, which is Algorithm 2.
  deletion: deletionPlanner,
};

/** Moves a plan whose phase has ended on to the next phase that has a command, or to its end. */
function toNextCommand(plan: PaperPlan): PaperPlan {
  const { isAnswered, layersOnly } = plan.request;
  if (plan.command || plan.failure || isAnswered || (plan.phase === 'layers' && layersOnly)) return plan;
  const phase = PAPER_PHASES.at(PAPER_PHASES.indexOf(plan.phase) + 1);
  return phase ? toNextCommand(planners[phase].begin({ ...plan, phase })) : plan;
}

export const paperProgram: Program<PaperPlan> = {
  steps: asSteps({
    ...weightSteps,
    ...layerSteps,
    ...forwardSteps,
    ...tailSteps,
    ...independentSetSteps,
    ...groupSteps,
    ...coinSteps,
  }),
  advance: (plan, ...news) =>
    plan.command ? toNextCommand(planners[plan.phase].after[plan.command.step](plan, ...news)) : plan,
};

export function startPaper(request: PaperRequest): PaperPlan {
  return weightPlanner.begin({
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
    rounds: { layers: 0, forward: 0, deletion: 0, coin: 0 },
  });
}

export function paperProgress({ phase, rounds, layer, uncovered }: PaperPlan): Progress {
  if (phase === 'weights') return { phase, round: 0, uncovered };
  return { phase, round: rounds[phase], uncovered, ...(phase !== 'layers' && { layer }) };
}

/** The error for a plan that ended because the τ that was asked for is not proven. */
export function tauError({ failure, tau, remaining }: PaperPlan): SncCoverError {
  const cause =
    failure === 'not-snc'
      ? `the instance is not ${tau}-SNC: ${remaining} of its elements fall into no layer`
      : `the test for ${tau}-SNC is past its budget on this instance`;
  return badOption(`${cause}. Leave tau at auto, or give a larger one`);
}
