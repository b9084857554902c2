// When the rounds run on partitions, and for how long.

import { hasSmallCore } from '../bound/relaxation.ts';
import { qualityOf } from '../certificate/quality.ts';
import type { Totals } from '../certificate/tally.ts';
import type { Clock } from '../engine/step.ts';
import { isDense } from '../model/watched-state.ts';
import type { GrowthPlan } from '../regions/growth.ts';
import type { RoundsPlan, RoundsRequest } from '../rounds/plan.ts';
import { startRounds } from '../rounds/program.ts';
import { defaultRounds } from '../rounds/schedule.ts';
import { type Progress, refinementProgress } from '../steps/progress.ts';
import { HASTE, ROUNDS, ROUNDS_STAGE } from '../tuning.ts';
import { pairsOf, type Request, type SoFar, totalsOf } from './stage.ts';

type Effort = Pick<RoundsRequest, 'rounds' | 'firstRounds' | 'timeShare' | 'leastGain' | 'corePerElement'>;

/** Undefined where the search does better without the rounds before it. */
function effortBeforeSearch({ sets, elements, timeLimit, frame }: Request, pairs: number): Effort | undefined {
  if (pairs < ROUNDS_STAGE.pairsBeforeSearch || hasSmallCore({ setCount: sets, elementCount: elements })) {
    // Without the paper, a short schedule gives the first bound.
    return frame.model === 'plain' ? undefined : { rounds: ROUNDS.firstSchedule };
  }
  if (timeLimit !== undefined && pairs >= ROUNDS_STAGE.largePairs) return { timeShare: ROUNDS_STAGE.largeTimeShare };
  const rounds = (timeLimit === undefined ? 1 : ROUNDS_STAGE.timedFactor) * defaultRounds({ elements, pairs });
  return { rounds, timeShare: ROUNDS_STAGE.timeShare, leastGain: ROUNDS_STAGE.leastGain };
}

/** With nothing after them, the rounds have their default length, or all of a time limit. */
function effortOnPartitions({ coreLimit, sets, elements, frame }: Request, pairs: number): Effort {
  const mayHaveCore = frame.isReduced || sets >= ROUNDS_STAGE.coreFromSetsPerElement * elements;
  if (coreLimit === undefined || frame.model !== 'plain' || !mayHaveCore) return {};
  const { timeShare, coreSetsPerElement: corePerElement } = ROUNDS_STAGE;
  return { rounds: defaultRounds({ elements, pairs }), timeShare, corePerElement };
}

/** Before regions they are the same whether or not a search follows, and so is the answer. */
function effortOf(request: Request, pairs: number, coverSize: number, survey?: GrowthPlan): Effort | undefined {
  const short = { timeShare: ROUNDS_STAGE.shortTimeShare, firstRounds: defaultRounds({ ...request, pairs }) };
  if (survey?.isLocal) return short;
  const effort = (request.search ? effortBeforeSearch : effortOnPartitions)(request, pairs);
  const isLeftToPresolve = survey?.isReducible && survey.request.unlessReducible;
  const isLeftToWatching =
    request.search && request.frame.model === 'plain' && isDense({ ...request, pairs }, coverSize);
  return effort && (isLeftToPresolve || isLeftToWatching) ? { ...effort, ...short } : effort;
}

/** The rounds take long to set up, so they get the time for one short schedule, or do not start. */
function withinTime(
  effort: Effort | undefined,
  { greedySeconds }: Request,
  { secondsLeft }: Clock,
): Effort | undefined {
  if (!effort || greedySeconds === undefined || secondsLeft === undefined) return effort;
  const { timeShare = 1 } = effort;
  const needed = HASTE.rounds * greedySeconds;
  if (needed >= Math.max(timeShare, HASTE.mostRoundsShare) * secondsLeft) return undefined;
  return { ...effort, timeShare: Math.max(timeShare, needed / secondsLeft) };
}

export function firstRoundsPlan(earlier: SoFar, clock: Clock): RoundsPlan | undefined {
  const { request, greedy, survey } = earlier;
  const { refine, seed, gap, frame, elements } = request;
  const pairs = pairsOf(earlier);
  const totals = totalsOf(earlier) as Totals;
  const effort = withinTime(effortOf(request, pairs, totals.coverSize, survey), request, clock);
  if (!refine || !effort) return undefined;
  const linked = greedy && { valueScale: greedy.valueScale, rate: greedy.rate };
  return startRounds({ seed, elements, pairs, gap, frame, greedy: linked, ...effort }, totals);
}

export const roundsProgress = ({ totals, round, request }: RoundsPlan): Progress =>
  refinementProgress(round, qualityOf(totals, request.frame), totals.uncovered);
