// When the rounds run on partitions, and for how long.
import { qualityOf, type Totals, tallyFrom } from '../certificate/tally.ts';
import type { RoundsPlan } from '../rounds/plan.ts';
import { startRounds } from '../rounds/program.ts';
import { defaultRounds } from '../rounds/schedule.ts';
import type { Progress } from '../steps/progress.ts';
import type { Plan, Request } from './stage.ts';

/** Below this many pairs the search runs the rounds itself, on the presolved system and only while they gain. */
const PAIRS_FOR_ROUNDS_BEFORE_SEARCH = 1e6;
/** A core is worth searching where there are this many sets to an element, and has this many for each element. */
const CORE = { fromSetsPerElement: 5, setsPerElement: 10 };

const wantsCore = ({ coreLimit, sets, elements }: Request): boolean =>
  coreLimit !== undefined && sets >= CORE.fromSetsPerElement * elements;

export function firstRoundsPlan({ request, paper, tally }: Omit<Plan, 'stage'>): RoundsPlan | undefined {
  const { refine, search, seed, gap, baseWeight } = request;
  const pairs = paper?.pairs ?? 0;
  if (!refine || (search && pairs < PAIRS_FOR_ROUNDS_BEFORE_SEARCH)) return undefined;
  const corePerElement = wantsCore(request) ? CORE.setsPerElement : undefined;
  // With no search after them, the rounds have all of a time limit.
  const rounds = search || corePerElement ? defaultRounds(pairs) : undefined;
  return startRounds({ seed, pairs, gap, baseWeight, rounds, corePerElement }, tally?.totals as Totals);
}

export function roundsProgress({ totals, round, request: { baseWeight = 0 } }: RoundsPlan): Progress {
  const { weight, lowerBound } = qualityOf(tallyFrom(totals, [baseWeight]));
  return { phase: 'refine', round, uncovered: 0, weight, lowerBound };
}
