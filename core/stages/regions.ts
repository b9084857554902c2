// When a system is surveyed for local structure, and searched by regions.
import { randomKey } from '../base/random.ts';
import { hasSmallCore } from '../bound/relaxation.ts';
import { qualityOf } from '../certificate/quality.ts';
import type { Totals } from '../certificate/tally.ts';
import type { Clock } from '../engine/step.ts';
import { type GrowthPlan, startGrowth } from '../regions/growth.ts';
import { type RegionsPlan, startRegions } from '../regions/program.ts';
import { type Progress, refinementProgress } from '../steps/progress.ts';
import { HASTE, REGIONS } from '../tuning.ts';
import { type Plan, pairsOf, type Request, type SoFar, totalsOf } from './stage.ts';

const sweepsOf = ({ effort = 1, timeLimit }: Request): number =>
  timeLimit === undefined ? Math.floor(effort * REGIONS.sweeps) : REGIONS.sweeps;

/** Whether the instance is larger than the smallest Lambda holds. */
export const isLarge = ({ sets, elements }: Pick<Request, 'sets' | 'elements'>, pairs: number): boolean =>
  pairs + sets + elements >= REGIONS.largeItems;

/** Whether its size allows regions. Where the sets far outnumber the elements, the prices find a core instead. */
export const mayHaveRegions = ({ sets, elements }: Pick<Request, 'sets' | 'elements'>, pairs: number): boolean =>
  pairs > REGIONS.fromPairs && !hasSmallCore({ setCount: sets, elementCount: elements });

/** A region must hold enough chosen sets to have an inside, and there must be several regions. */
function regionPairsFor(request: Request, pairs: number, coverSize: number): number | undefined {
  if (request.regionPairs !== undefined) return request.regionPairs;
  if (!mayHaveRegions(request, pairs)) return undefined;
  const wanted = Math.max(REGIONS.pairs, Math.ceil((REGIONS.fewestChosen * pairs) / coverSize));
  return wanted <= Math.min(REGIONS.mostPairs / 2, pairs / REGIONS.fewestRegions) ? wanted : undefined;
}

/** The survey grows the first regions. It comes before the rounds, which are shorter where regions will follow. */
export function firstSurveyPlan(earlier: SoFar, clock: Clock): GrowthPlan | undefined {
  const { request } = earlier;
  const { refine, search, coreLimit, sets, seed, gap, frame, greedySeconds = 0 } = request;
  const hasTime = !clock.stop && (clock.secondsLeft ?? Number.POSITIVE_INFINITY) > HASTE.survey * greedySeconds;
  if (!refine || !(search || coreLimit !== undefined) || sweepsOf(request) === 0 || !hasTime) return undefined;
  const totals = totalsOf(earlier) as Totals;
  const pairs = pairsOf(earlier);
  const regionPairs = regionPairsFor(request, pairs, totals.coverSize);
  if (regionPairs === undefined || qualityOf(totals, frame).gap <= gap) return undefined;
  // Presolve of the whole is done once, where each sweep would repeat it.
  const unlessReducible = search && frame.model === 'plain' && !isLarge(request, pairs);
  return startGrowth({ sets, pairs, regionPairs, key: randomKey(seed, 'regions'), unlessReducible });
}

export function firstRegionsPlan(earlier: SoFar, clock: Clock): RegionsPlan | undefined {
  const { request, greedy, survey } = earlier;
  if (!survey?.isLocal) return undefined;
  const { frame, seed, gap, crowding, start } = request;
  const linked = { valueScale: greedy?.valueScale ?? 1, rate: greedy?.rate };
  const asked = { frame, seed, gap, crowding, sweeps: sweepsOf(request), isSteady: start !== undefined, ...linked };
  return startRegions(asked, survey, totalsOf(earlier) as Totals, clock);
}

export const regionsProgress = ({ totals, sweep, request }: RegionsPlan, { rounds }: Plan): Progress =>
  refinementProgress((rounds?.round ?? 0) + sweep, qualityOf(totals, request.frame), totals.uncovered);
