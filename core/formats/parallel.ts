import { sharedFloats, sharedInts } from '../base/arrays.ts';
import type { ThreadPool } from '../engine/threads.ts';
import { transposeOnThreads } from '../engine/transpose.ts';
import type { Instance } from '../model/instance.ts';
import { describeSystem, halfSystem } from './build.ts';
import { packingOf } from './input/compression.ts';
import { bytesAt, filesOf, isFolder, metered, type Stored, type StoredFile, sizeOf } from './input/stored.ts';
import { formatJobs, type RangeTask, unlessBadInput } from './jobs.ts';
import { joinArrays, joinStarts } from './join-arrays.ts';
import { checkCount } from './limits.ts';
import { contentOfBody } from './numeric/line-formats.ts';
import type { ReadOptions } from './options.ts';
import { HEAD_BYTES, type Records, readRange, type SplitPlan, sumTotals } from './split.ts';
import { planSplit } from './split-plan.ts';

/** A thread is worth starting for this much of a file. */
const BYTES_PER_THREAD = 2 ** 23;

type JobName = 'countRecords' | 'readRange';
type OutputOf<Name extends JobName> = NonNullable<Awaited<ReturnType<(typeof formatJobs)[Name]>>>;

const readOwn = ({ plan, range, firstRecord }: RangeTask, { fetch }: StoredFile): Promise<Records | undefined> =>
  unlessBadInput(() => readRange(plan, range, fetch, firstRecord));

/**
 * Runs the first task here, as a read of `own` if that is given, and the others on workers. Undefined if any met bad
 * input.
 */
async function runAll<Name extends JobName>(
  pool: ThreadPool,
  job: Name,
  tasks: readonly RangeTask[],
  own?: StoredFile,
): Promise<OutputOf<Name>[] | undefined> {
  const outputs = await pool.share<RangeTask, unknown>(
    job,
    (task) => (own ? readOwn(task, own) : formatJobs[job](task)),
    tasks,
  );
  return outputs.includes(undefined) ? undefined : (outputs as OutputOf<Name>[]);
}

function joinRecords(ranges: readonly Records[]): Records {
  const all = <Key extends keyof Records>(key: Key): Records[Key][] => ranges.map((range) => range[key]);
  const totals = sumTotals(all('totals'));
  checkCount(totals.itemCount, 'pairs');
  return {
    totals,
    start: ranges[0].start && joinStarts(all('start').map((start = new Int32Array(0)) => start)),
    items: joinArrays(all('items'), sharedInts),
    weights: joinArrays(all('weights'), sharedFloats),
    weightedSets: joinArrays(all('weightedSets'), sharedInts),
  };
}

async function readRanges(
  file: StoredFile,
  plan: SplitPlan,
  count: number,
  pool: ThreadPool,
): Promise<Records | undefined> {
  const tasksFrom = (counts: readonly number[]): RangeTask[] =>
    Array.from({ length: count }, (_, index) => {
      const firstRecord = counts.slice(0, index).reduce((sum, records) => sum + records, 0);
      return { path: file.name, plan, range: { index, count }, firstRecord };
    });
  const counts = plan.needsCount ? await runAll(pool, 'countRecords', tasksFrom([])) : [];
  const ranges = counts && (await runAll(pool, 'readRange', tasksFrom(counts), file));
  return ranges && joinRecords(ranges);
}

/**
 * Reads a large file or folder on disk on the threads of `options.pool`. Undefined if it is small, does not split, or
 * has a fault, which reading it in order will place.
 */
export async function readOnThreads(
  stored: Stored,
  options: ReadOptions,
  bytesPerThread = BYTES_PER_THREAD,
): Promise<Instance | undefined> {
  const size = sizeOf(filesOf(stored));
  const { pool, maxBytes = size } = options;
  const count = Math.min(pool?.size ?? 1, Math.floor(size / bytesPerThread));
  if (!pool || count < 2 || size > maxBytes || options.directed) return undefined;
  return unlessBadInput(async () => {
    const head = isFolder(stored) ? undefined : await bytesAt(stored, 0, Math.min(size, HEAD_BYTES));
    // One packed file can only be read from its start.
    if (head && packingOf(head)) return undefined;
    const plan = head && planSplit(head, size, options);
    if (!plan) return (await import('./split-labelled/threads.ts')).readTableOnThreads(stored, count, pool, options);
    if (!plan.text) return undefined;
    const body = await readRanges(metered(stored as StoredFile, size / count, options.onRead), plan, count, pool);
    if (!body) return undefined;
    const { rows, columnCount, complete } = halfSystem(...contentOfBody(plan.text, body));
    return describeSystem(complete(await transposeOnThreads(rows, columnCount, pool, count)), plan.text);
  });
}
