// The stages of a solve, in order. This process and the cloud's state machine both follow these two lists.
//
//   on partitions   read ─► paper ─► prune ─► tally ─► greedy ─► survey ─► rounds ─► regions ─► core ─► check
//   in one place    search ─► keep start ─► unload ─► prove ─► result

import { PAPER_PHASES } from './paper/plan.ts';
import { paperProgram, paperProgress, startPaper } from './paper/program.ts';
import { growthProgram } from './regions/growth.ts';
import { type RegionsPlan, regionsProgram } from './regions/program.ts';
import { type GreedyPlan, greedyProgram, greedyProgress, startGreedy } from './rounds/greedy.ts';
import { type RoundsPlan, roundsProgram } from './rounds/program.ts';
import { coreSearchProgram, startCoreSearch } from './stages/core-search/program.ts';
import { keepStartStage } from './stages/keep-start.ts';
import { proveStage } from './stages/prove.ts';
import { firstRegionsPlan, firstSurveyPlan, regionsProgress } from './stages/regions.ts';
import { firstRoundsPlan, roundsProgress } from './stages/rounds.ts';
import { searchStage } from './stages/search.ts';
import { type PartitionStage, partitionStage, type WholeStage } from './stages/stage.ts';
import { unloadStage } from './stages/unload.ts';
import { pruneProgram, startPrune } from './steps/prune/program.ts';
import { startFeasibleTally, startTally, tallyProgram } from './steps/tally/program.ts';

const PLAIN = ['plain'] as const;

/** Only the step that keeps a better answer changes the one that the partitions hold. */
const isBetweenAnswers = ({ totals, command }: GreedyPlan | RoundsPlan | RegionsPlan): boolean =>
  totals !== undefined && !command?.step.endsWith('.keep');

/** The stages that are steps on partitions, and so run at any size. */
export const PARTITION_STAGES: readonly PartitionStage[] = [
  partitionStage('paper', {
    soundFor: PLAIN,
    phases: PAPER_PHASES,
    program: paperProgram,
    start: ({ request }) => startPaper({ ...request, isAnswered: request.firstTotals !== undefined }),
    progress: paperProgress,
  }),
  partitionStage('prune', {
    soundFor: PLAIN,
    program: pruneProgram,
    start: ({ request }) => (request.refine && !request.firstTotals ? startPrune(request.seed) : undefined),
    progress: ({ round }) => ({ phase: 'prune', round, uncovered: 0 }),
  }),
  partitionStage('tally', {
    soundFor: PLAIN,
    program: tallyProgram,
    start({ request: { epsilon, frame, firstTotals } }) {
      if (firstTotals) return { request: {}, totals: firstTotals };
      return frame.isReduced ? startFeasibleTally() : startTally({ epsilon });
    },
  }),
  partitionStage('greedy', {
    program: greedyProgram,
    start: ({ request: { frame, seed, start }, tally }) => startGreedy({ frame, seed, start }, tally?.totals),
    mayBeLeft: isBetweenAnswers,
    progress: greedyProgress,
  }),
  partitionStage('survey', { program: growthProgram, start: firstSurveyPlan, mayBeLeft: () => true }),
  partitionStage('rounds', {
    program: roundsProgram,
    start: firstRoundsPlan,
    mayBeLeft: isBetweenAnswers,
    progress: roundsProgress,
  }),
  partitionStage('regions', {
    program: regionsProgram,
    start: firstRegionsPlan,
    mayBeLeft: isBetweenAnswers,
    progress: regionsProgress,
  }),
  partitionStage('core', {
    soundFor: PLAIN,
    program: coreSearchProgram,
    start: ({ request, rounds }) => startCoreSearch(rounds, request.elements, request.coreLimit),
    mayBeLeft: ({ isTallied }) => !isTallied,
  }),
  // A plain cover's rounds and regions keep their own totals. The same tally as before checks them, unless the core's
  // search has just done so. Its short cut does not hold for the y of a start.
  partitionStage('check', {
    soundFor: PLAIN,
    program: tallyProgram,
    start: ({ request: { epsilon, start }, rounds, regions, core }) =>
      (rounds?.round || regions) && !core?.isTallied ? startTally(start ? {} : { epsilon }) : undefined,
  }),
];

/** The stages that need the whole instance in one process or Lambda. */
export const WHOLE_STAGES: readonly WholeStage[] = [searchStage, keepStartStage, unloadStage, proveStage];
