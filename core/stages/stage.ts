// What a stage of the pipeline is. `core/pipeline.ts` lists them.

import type { Stats } from '../base/statistics.ts';
import type { Tally } from '../certificate/tally.ts';
import type { Position, Program } from '../engine/step.ts';
import type { ThreadPool } from '../engine/threads.ts';
import type { FreeProblem } from '../model/constraints.ts';
import type { Instance } from '../model/instance.ts';
import type { Solution } from '../model/set-system.ts';
import type { SolveSettings } from '../options.ts';
import type { PaperPlan, PaperRequest } from '../paper/plan.ts';
import type { TallyPlan } from '../paper/tally/program.ts';
import type { Proven, Refinement } from '../result/summary.ts';
import type { RoundsPlan } from '../rounds/plan.ts';
import type { Progress } from '../steps/progress.ts';
import type { PrunePlan } from '../steps/prune/program.ts';
import type { CorePlan } from './core-search/program.ts';
import type { Journal } from './journal.ts';
import type { ProofRun } from './proof-run.ts';

/** What the stages on partitions are asked for. */
export interface Request extends PaperRequest, Pick<SolveSettings, 'refine' | 'gap'> {
  /** Whether the whole instance will be searched in one place afterwards. */
  readonly search: boolean;
  /** Where it is too large for that: the most pairs, sets and elements together that one partition may search. */
  readonly coreLimit?: number;
  /** The weight of the required sets. */
  readonly baseWeight?: number;
  /** m */
  readonly sets: number;
}

interface StagePlans {
  readonly paper: PaperPlan;
  readonly prune: PrunePlan;
  readonly tally: TallyPlan;
  readonly rounds: RoundsPlan;
  readonly core: CorePlan;
  readonly check: TallyPlan;
}

/** Where the stages on partitions stand, with the plan of each that has begun. Plain JSON of a fixed size. */
export interface Plan extends Position, Partial<StagePlans> {
  readonly request: Request;
  /** The stage that has the command, or that had the last one. */
  readonly stage: keyof StagePlans;
}

export interface PartitionStage<P extends Position = Position> {
  readonly name: keyof StagePlans;
  /** The state machine has a loop for each. A stage with several keeps the current one in its plan's `phase`. */
  readonly phases: readonly string[];
  readonly program: Program<P>;
  /** Its first plan, given what the stages before it have left; undefined where it is not to run. */
  start(earlier: Omit<Plan, 'stage'>): P | undefined;
  progress?(plan: P): Progress;
}

/** Checks a stage against the type of its own plan, which the list of stages then forgets. */
export function partitionStage<Name extends keyof StagePlans>(
  name: Name,
  stage: Omit<PartitionStage<StagePlans[Name]>, 'name' | 'phases'> & Partial<Pick<PartitionStage, 'phases'>>,
): PartitionStage {
  return { name, phases: [name], ...stage } as unknown as PartitionStage;
}

/** The best answer so far. */
export interface Standing {
  /** Of the free problem. */
  readonly solution: Solution;
  /** Of the instance, its required sets included. */
  readonly tally: Tally;
  readonly refinement: Refinement;
  /** A proof file that proves more than the certificate, and what it proves. */
  readonly proof?: { readonly bytes: Uint8Array; readonly proven: Proven };
  /** The prover, where it began beside the search. */
  readonly proofRun?: ProofRun;
  /** What each heuristic and reduction cost and gained. */
  readonly stats?: Stats;
}

export interface StageContext {
  readonly problem: FreeProblem;
  readonly settings: SolveSettings;
  readonly pool: ThreadPool;
  readonly journal: Journal;
  /** Ends the stage early, with the best answer so far. */
  readonly signal?: AbortSignal;
  /** When the time limit ends, in milliseconds since the epoch. */
  readonly deadline?: number;
}

export interface WholeStage {
  readonly name: string;
  run(standing: Standing, context: StageContext, instance: Instance): Promise<Standing>;
}
