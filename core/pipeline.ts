// The stages of a solve, in order. This process and the cloud's state machine both follow these two lists.
//
//   read ─► paper ─► prune ─► tally ─► rounds ─► core ─► check ─► search ─► prove ─► result
//           └───────────────── steps on partitions ──────────┘    └ in one place ┘

import { PAPER_PHASES } from './paper/plan.ts';
import { paperProgram, paperProgress, startPaper } from './paper/program.ts';
import { startTally, tallyProgram } from './paper/tally/program.ts';
import { roundsProgram } from './rounds/program.ts';
import { coreSearchProgram, startCoreSearch } from './stages/core-search/program.ts';
import { keepStartStage } from './stages/keep-start.ts';
import { proveStage } from './stages/prove.ts';
import { firstRoundsPlan, roundsProgress } from './stages/rounds.ts';
import { searchStage } from './stages/search.ts';
import { type PartitionStage, partitionStage, type WholeStage } from './stages/stage.ts';
import { pruneProgram, startPrune } from './steps/prune/program.ts';

/** The stages that are steps on partitions, and so run at any size. */
export const PARTITION_STAGES: readonly PartitionStage[] = [
  partitionStage('paper', {
    phases: PAPER_PHASES,
    program: paperProgram,
    start: ({ request }) => startPaper(request),
    progress: paperProgress,
  }),
  partitionStage('prune', {
    program: pruneProgram,
    start: ({ request }) => (request.refine ? startPrune(request.seed) : undefined),
    progress: ({ round }) => ({ phase: 'prune', round, uncovered: 0 }),
  }),
  partitionStage('tally', {
    program: tallyProgram,
    start: ({ request }) => startTally(request.epsilon),
  }),
  partitionStage('rounds', { program: roundsProgram, start: firstRoundsPlan, progress: roundsProgress }),
  partitionStage('core', {
    program: coreSearchProgram,
    start: ({ request, rounds }) => startCoreSearch(rounds, request.elements, request.coreLimit),
  }),
  // The rounds keep their own totals. The same tally as before checks them, unless the core's search has just done so.
  partitionStage('check', {
    program: tallyProgram,
    start: ({ request, rounds, core }) => (rounds?.round && !core?.isTallied ? startTally(request.epsilon) : undefined),
  }),
];

/** The stages that need the whole instance in one process or Lambda. */
export const WHOLE_STAGES: readonly WholeStage[] = [searchStage, keepStartStage, proveStage];
