// What a stage of the pipeline is. `core/pipeline.ts` lists them.

import type { Stats } from '../base/statistics.ts';
import type { Quality } from '../certificate/quality.ts';
import { type Totals, tallySolution } from '../certificate/tally.ts';
import type { Clock, Position, Program } from '../engine/step.ts';
import type { ThreadPool } from '../engine/threads.ts';
import type { Frame } from '../model/frame.ts';
import type { FreeProblem } from '../model/free-problem.ts';
import type { Model } from '../model/goal.ts';
import type { Instance } from '../model/instance.ts';
import type { Solution } from '../model/set-system.ts';
import type { SolveSettings } from '../options.ts';
import type { PaperPlan, PaperRequest } from '../paper/plan.ts';
import type { GrowthPlan } from '../regions/growth.ts';
import type { RegionsPlan } from '../regions/program.ts';
import type { Refinement } from '../result/summary.ts';
import type { GreedyPlan, GreedyRequest } from '../rounds/greedy.ts';
import type { RoundsPlan } from '../rounds/plan.ts';
import type { Progress } from '../steps/progress.ts';
import type { PrunePlan } from '../steps/prune/program.ts';
import type { TallyPlan } from '../steps/tally/program.ts';
import type { CorePlan } from './core-search/program.ts';
import type { Journal } from './journal.ts';
import type { ProofRun } from './proof-run.ts';

/** What the stages on partitions are asked for. */
export interface Request
  extends Omit<PaperRequest, 'isAnswered'>,
    GreedyRequest,
    Pick<SolveSettings, 'refine' | 'gap'> {
  /** Whether the whole instance will be searched in one place afterwards. */
  readonly search: boolean;
  /** Where it is too large for that: the most pairs, sets and elements together that one partition may search. */
  readonly coreLimit?: number;
  /** The pairs of the average region, in place of what the instance's size suggests. */
  readonly regionPairs?: number;
  /** What the sequential greedy has taken, on a large system under a time limit. */
  readonly greedySeconds?: number;
  /** Of an answer that the partitions hold from the start, in place of the paper's. */
  readonly firstTotals?: Totals;
  /** How many partitions take turns on one thread, if more than one. */
  readonly crowding?: number;
  /** As in {@link StageContext}. */
  readonly effort?: number;
  /** m */
  readonly sets: number;
}

interface StagePlans {
  readonly paper: PaperPlan;
  readonly prune: PrunePlan;
  readonly tally: TallyPlan;
  readonly greedy: GreedyPlan;
  readonly survey: GrowthPlan;
  readonly rounds: RoundsPlan;
  readonly regions: RegionsPlan;
  readonly core: CorePlan;
  readonly check: TallyPlan;
}

/** Where the stages on partitions stand, with the plan of each that has begun. Plain JSON of a fixed size. */
export interface Plan extends Position, Partial<StagePlans> {
  readonly request: Request;
  /** The stage that has the command, or that had the last one. */
  readonly stage: keyof StagePlans;
}

/** What the stages before one have left. */
export type SoFar = Omit<Plan, 'stage'>;

/** Of the last answer that has been tallied, if there is one yet. */
export const totalsOf = ({ check, core, regions, rounds, greedy, tally }: SoFar): Totals | undefined =>
  [check, core, regions, rounds, greedy, tally].find((own) => own?.totals)?.totals;

/** The stage that gives the first answer counts them. */
export const pairsOf = ({ paper, greedy }: SoFar): number => (paper ?? greedy)?.pairs ?? 0;

interface Stage {
  /** The free problems for which it is sound, if not all. It is passed over for any other. */
  readonly soundFor?: readonly Model[];
}

export const suits = ({ soundFor }: Stage, { model }: Frame): boolean => soundFor?.includes(model) ?? true;

export interface PartitionStage<P extends Position = Position> extends Stage {
  readonly name: keyof StagePlans;
  /** The state machine has a loop for each. A stage with several keeps the current one in its plan's `phase`. */
  readonly phases: readonly string[];
  readonly program: Program<P>;
  /** Its first plan, given what the stages before it have left; undefined where it is not to run. */
  start(earlier: SoFar, clock: Clock): P | undefined;
  /** Whether its command may be dropped, as the partitions hold just the answer that its totals describe. */
  mayBeLeft?(plan: P): boolean;
  progress?(plan: P, whole: Plan): Progress | undefined;
}

/** Checks a stage against the type of its own plan, which the list of stages then forgets. */
export function partitionStage<Name extends keyof StagePlans>(
  name: Name,
  stage: Omit<PartitionStage<StagePlans[Name]>, 'name' | 'phases'> & Partial<Pick<PartitionStage, 'phases'>>,
): PartitionStage {
  return { name, phases: [name], ...stage } as unknown as PartitionStage;
}

/** The best answer to the free problem so far. */
export interface SolveState {
  readonly solution: Solution;
  readonly totals: Totals;
  readonly refinement: Refinement;
  /** A proof file that proves more than the certificate, and what it proves. */
  readonly proof?: { readonly bytes: Uint8Array; readonly quality: Quality };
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
  /** Without a deadline: the part of their usual work that the search and the prover get. All of it by default. */
  readonly effort?: number;
  /** An earlier solution of the free problem. It need not be feasible. */
  readonly start?: Solution;
}

export interface WholeStage extends Stage {
  readonly name: string;
  run(state: SolveState, context: StageContext, instance: Instance): Promise<SolveState>;
}

/** The state with another solution, tallied. */
export function withSolution(state: SolveState, solution: Solution, { system }: FreeProblem): SolveState {
  return { ...state, solution, totals: tallySolution(system, solution) };
}
