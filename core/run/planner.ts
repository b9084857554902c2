// The stages on partitions as one program, which is all that a runner sees of them.
import type { Totals } from '../certificate/tally.ts';
import { type Clock, type Position, type Program, stop } from '../engine/step.ts';
import type { SolveSettings } from '../options.ts';
import { PARTITION_STAGES } from '../pipeline.ts';
import type { Circumstances, Refinement } from '../result/summary.ts';
import { type PartitionStage, type Plan, type Request, type SolveState, suits, totalsOf } from '../stages/stage.ts';
import type { Progress } from '../steps/progress.ts';

const indexOf = ({ stage }: Plan): number => PARTITION_STAGES.findIndex(({ name }) => name === stage);

const withOwn = (plan: Plan, { name }: PartitionStage, own: Position): Plan => ({
  ...plan,
  stage: name,
  [name]: own,
  command: own.command,
});

/** The plan itself if it has a command; else the first command of the stages from `index` on, if any has one. */
function goOn(plan: Plan, index: number, clock: Clock = {}): Plan {
  const stage = PARTITION_STAGES.at(index);
  if (plan.command || !stage || plan.paper?.failure || plan.paper?.request.layersOnly) return plan;
  const own = suits(stage, plan.request.frame) ? stage.start(plan, clock) : undefined;
  return goOn(own ? withOwn(plan, stage, own) : plan, index + 1, clock);
}

export const pipelineProgram: Program<Plan> = {
  steps: Object.assign({}, ...PARTITION_STAGES.map(({ program }) => program.steps)),
  advance(plan, summary, clock) {
    const index = indexOf(plan);
    const stage = PARTITION_STAGES[index];
    const own = stage.program.advance(plan[plan.stage] as Position, summary, clock);
    return goOn(withOwn(plan, stage, own), index + 1, clock);
  },
};

export function startPlan(
  { epsilon, tau, seed, timeLimit, refine, search, gap }: SolveSettings,
  instance: Omit<Request, keyof SolveSettings>,
): Plan {
  return goOn({ stage: 'paper', request: { epsilon, tau, seed, timeLimit, refine, search, gap, ...instance } }, 0);
}

/** Where the partitions hold an answer that later stages would only improve: the plan that checks it, and ends. */
export function leaveRefinement(plan: Plan): Plan {
  const stage = PARTITION_STAGES[indexOf(plan)];
  const own = plan[plan.stage] as Position;
  if (!stage.mayBeLeft?.(own)) return plan;
  return goOn(withOwn(plan, stage, stop(own)), indexOf({ ...plan, stage: 'check' }));
}

/** The phase of the plan's command; undefined once there is none. */
export function phaseOf(plan: Plan): string | undefined {
  if (!plan.command) return undefined;
  const { phase = plan.stage } = plan[plan.stage] as { phase?: string };
  return phase;
}

export function progressOf(plan: Plan): Progress | undefined {
  return PARTITION_STAGES[indexOf(plan)].progress?.(plan[plan.stage] as Position, plan);
}

/** What the paper's stages found out, if they ran. */
export function paperFactsOf({ paper, request: { epsilon } }: Plan): Circumstances['paper'] {
  if (!paper) return undefined;
  const { tau, layers, rounds } = paper;
  return {
    structure: { tau, layers },
    rounds: { layers: rounds.layers, forward: rounds.forward, deletion: rounds.deletion },
    epsilon,
  };
}

function refinementOf({ core, regions, rounds, greedy, prune, request }: Plan): Refinement {
  if (core?.isTallied || regions?.hasGained) return 'search';
  // `--no-search` names its answer so even where the prune left the rounds nothing to do.
  if (rounds && (rounds.round > 0 || !request.search)) return 'rounds';
  return prune || greedy || request.firstTotals ? 'prune' : 'none';
}

/** What the answer that an ended plan leaves on the partitions comes to, and how far it was refined. */
export function stateOf(plan: Plan): Omit<SolveState, 'solution'> {
  return { totals: totalsOf(plan) as Totals, refinement: refinementOf(plan) };
}
