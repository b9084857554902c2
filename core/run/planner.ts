// The stages on partitions as one program, which is all that a runner sees of them.
import { type Tally, type Totals, tallyFrom } from '../certificate/tally.ts';
import type { Position, Program } from '../engine/step.ts';
import type { SolveSettings } from '../options.ts';
import type { PaperPlan } from '../paper/plan.ts';
import { PARTITION_STAGES } from '../pipeline.ts';
import type { Refinement, RunFacts } from '../result/summary.ts';
import type { PartitionStage, Plan, Request } from '../stages/stage.ts';
import type { Progress } from '../steps/progress.ts';

const indexOf = ({ stage }: Plan): number => PARTITION_STAGES.findIndex(({ name }) => name === stage);

const withOwn = (plan: Plan, { name }: PartitionStage, own: Position): Plan => ({
  ...plan,
  stage: name,
  [name]: own,
  command: own.command,
});

/** The plan itself if it has a command; else the first command of the stages from `index` on, if any has one. */
function goOn(plan: Plan, index: number): Plan {
  const stage = PARTITION_STAGES.at(index);
  if (plan.command || !stage || plan.paper?.failure || plan.paper?.request.layersOnly) return plan;
  const own = stage.start(plan);
  return goOn(own ? withOwn(plan, stage, own) : plan, index + 1);
}

export const pipelineProgram: Program<Plan> = {
  steps: Object.assign({}, ...PARTITION_STAGES.map(({ program }) => program.steps)),
  advance(plan, ...news) {
    const index = indexOf(plan);
    const stage = PARTITION_STAGES[index];
    return goOn(withOwn(plan, stage, stage.program.advance(plan[plan.stage] as Position, ...news)), index + 1);
  },
};

export function startPlan(
  { epsilon, tau, seed, timeLimit, refine, search, gap }: SolveSettings,
  instance: Omit<Request, keyof SolveSettings>,
): Plan {
  return goOn({ stage: 'paper', request: { epsilon, tau, seed, timeLimit, refine, search, gap, ...instance } }, 0);
}

/** The phase of the plan's command; undefined once there is none. */
export function phaseOf(plan: Plan): string | undefined {
  if (!plan.command) return undefined;
  const { phase = plan.stage } = plan[plan.stage] as { phase?: string };
  return phase;
}

export function progressOf(plan: Plan): Progress | undefined {
  return PARTITION_STAGES[indexOf(plan)].progress?.(plan[plan.stage] as Position);
}

export function factsOf({ paper }: Plan): RunFacts {
  const { tau, layers, rounds } = paper as PaperPlan;
  return {
    structure: { tau, layers },
    rounds: { layers: rounds.layers, forward: rounds.forward, deletion: rounds.deletion },
  };
}

/** What the answer that an ended plan leaves on the partitions comes to, and how far it was refined. */
export function standingOf(plan: Plan, requiredWeights?: Iterable<number>): { tally: Tally; refinement: Refinement } {
  const { totals } = plan.check ?? plan.core ?? plan.tally ?? {};
  const tally = tallyFrom(totals as Totals, requiredWeights);
  if (plan.core?.isTallied) return { tally, refinement: 'search' };
  // `--no-search` names its answer so even where the prune left the rounds nothing to do.
  if (plan.rounds && (plan.rounds.round > 0 || !plan.request.search)) return { tally, refinement: 'rounds' };
  return { tally, refinement: plan.prune ? 'prune' : 'none' };
}
