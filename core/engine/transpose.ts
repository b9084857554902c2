// The transposition by blocks, with each of its three passes shared among threads.
import { lowerBound } from '../base/arrays.ts';
import type { Rows } from '../base/rows.ts';
import {
  beginTransposition,
  countBlocks,
  fillBlocks,
  fitsCache,
  placeBlocks,
  sortBlocks,
  type Transposition,
  transpose,
} from '../base/transpose.ts';
import type { ThreadPool } from './threads.ts';

interface Share {
  readonly job: Transposition;
  readonly from: number;
  readonly to: number;
  /** The pass's positions: its cursors, or where the blocks start. */
  readonly at: Int32Array;
}

export const transposeJobs = {
  countBlocks: ({ job, from, to }: Share): Int32Array => countBlocks(job, from, to),
  fillBlocks: ({ job, from, to, at }: Share): void => fillBlocks(job, from, to, at),
  sortBlocks: ({ job, from, to, at }: Share): void => sortBlocks(job, from, to, at),
};

/** Cuts rows into ranges with about as many items each: range i is `cuts[i]..cuts[i + 1]`. */
function evenCuts(start: Int32Array, ranges: number): number[] {
  const rowCount = start.length - 1;
  const cuts = Array.from({ length: ranges }, (_, i) => lowerBound(start, (i * start[rowCount]) / ranges));
  return [...cuts, rowCount];
}

/** As `transpose`, for rows in shared memory, on `threads` of the pool's threads. */
export async function transposeOnThreads(
  source: Rows,
  columnCount: number,
  pool: ThreadPool,
  threads: number,
): Promise<Rows> {
  if (fitsCache(source, columnCount)) return transpose(source, columnCount);
  const job = beginTransposition(source, columnCount);
  const shares = (start: Int32Array, at: (thread: number) => Int32Array): Share[] => {
    const cuts = evenCuts(start, threads);
    return cuts.slice(1).map((to, thread) => ({ job, from: cuts[thread], to, at: at(thread) }));
  };
  const counts = await pool.share(
    'countBlocks',
    transposeJobs.countBlocks,
    shares(source.start, () => source.start),
  );
  const { blockStart, cursors } = placeBlocks(counts);
  await pool.share(
    'fillBlocks',
    transposeJobs.fillBlocks,
    shares(source.start, (thread) => cursors[thread]),
  );
  await pool.share(
    'sortBlocks',
    transposeJobs.sortBlocks,
    shares(blockStart, () => blockStart),
  );
  return job.target;
}
