// What the report's charts need of a sharded run. It travels in the cursor.

import type { ResultSummary } from '../../core/result/summary.ts';
import type { Plan } from '../../core/stages/stage.ts';
import type { History } from '../../core/steps/progress.ts';
import type { Cursor } from './cursor.ts';
import type { Job } from './state.ts';

/** A run with more rounds has no chart of them. */
const MAX_CHARTED_ROUNDS = 500;
/** Of a very long search, the latest improvements are kept, and the first cover. */
const MAX_IMPROVEMENTS = 100;

export function roundsAfter({ rounds }: Cursor, { paper: before }: Plan, { paper: after }: Plan): Cursor['rounds'] {
  if (!rounds || before?.phase !== 'forward' || !after) return rounds;
  const covered = before.uncovered - after.uncovered;
  if (covered === 0) return rounds;
  return rounds.length < MAX_CHARTED_ROUNDS ? [...rounds, [before.layer, covered]] : undefined;
}

/** The cursor's improvements, and where the run stands now. */
export function improvementsUpTo(
  { weight, lowerBound }: Pick<ResultSummary, 'weight' | 'lowerBound'>,
  { improvements = [] }: Cursor,
  job: Job,
): History['improvements'] {
  const last = improvements.at(-1);
  if (last?.weight === weight && last.lowerBound === lowerBound) return improvements;
  const kept = improvements.length < MAX_IMPROVEMENTS ? improvements : improvements.toSpliced(1, 1);
  return [...kept, { seconds: (Date.now() - job.startedAt) / 1000, weight, lowerBound }];
}

export function historyOf({ rounds = [], improvements = [] }: Cursor): History {
  return { rounds: rounds.map(([layer, covered]) => ({ layer, covered })), improvements: [...improvements] };
}
