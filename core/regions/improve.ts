// The search of one region. It is the search of a whole instance, by one worker, from the region's part of the choice.
import { keepingStart } from '../heuristics/keeping-start.ts';
import { isPlain } from '../model/problem.ts';
import { SearchWorker } from '../search/search-worker.ts';
import type { Region } from './records.ts';

export interface RegionEffort {
  readonly seed: number;
  /** Passes over its pairs, or when to stop, in milliseconds since the epoch. */
  readonly passes?: number;
  readonly deadline?: number;
  /** Whether a set is to leave a plain cover only where that makes it lighter. */
  readonly isSteady: boolean;
}

/** The whole system has had the rounds already, and the others are for small systems that are hard throughout. */
const LEFT_OUT = ['rounds', 'restarts', 'symmetry', 'cliques'];

/** A region's bound is none for the instance, so no gap ends its search. The first worker would raise one. */
const NO_GAP = -1;
const WORKER = 1;

/** A choice that is no worse than the region's own. */
export function improveRegion(
  { problem, chosen }: Region,
  { seed, passes, deadline, isSteady }: RegionEffort,
): Uint8Array {
  if (problem.elementCount === 0 || !chosen.includes(1)) return chosen;
  const work = passes && passes * problem.setElements.length;
  const start = { chosen, dual: new Float64Array(problem.elementCount) };
  const worker = new SearchWorker(problem, start, { seed, gap: NO_GAP, work, deadline, without: LEFT_OUT }, WORKER);
  while (!worker.isOver && Date.now() < (deadline ?? Number.POSITIVE_INFINITY)) worker.step();
  const found = worker.close().chosen;
  return isSteady && isPlain(problem) ? keepingStart(problem, chosen, found) : found;
}
