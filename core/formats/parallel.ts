import { sharedFloats, sharedInts } from '../base/arrays.ts';
import type { ThreadPool } from '../engine/threads.ts';
import { transposeOnThreads } from '../engine/transpose.ts';
import type { Instance } from '../model/instance.ts';
import { describeSystem, halfSystem } from './build.ts';
import { fileHead } from './input/chunks.ts';
import { formatJobs, type RangeTask, unlessBadInput } from './jobs.ts';
import { checkCount } from './limits.ts';
import { contentOfBody } from './numeric/line-formats.ts';
import type { ReadOptions } from './options.ts';
import { HEAD_BYTES, type Records, type SplitPlan, sumTotals } from './split.ts';
import { planSplit } from './split-plan.ts';

/** A thread is worth starting for this much of a file. */
const BYTES_PER_THREAD = 2 ** 23;

type JobName = 'countRecords' | 'readRange';
type OutputOf<Name extends JobName> = NonNullable<Awaited<ReturnType<(typeof formatJobs)[Name]>>>;

/** Runs the first task here and the others on workers. Undefined if any met bad input. */
async function runAll<Name extends JobName>(
  pool: ThreadPool,
  job: Name,
  tasks: readonly RangeTask[],
): Promise<OutputOf<Name>[] | undefined> {
  const outputs = await pool.share<RangeTask, unknown>(job, formatJobs[job], tasks);
  return outputs.includes(undefined) ? undefined : (outputs as OutputOf<Name>[]);
}

/** The arrays end to end. The first one stays in place if it has room behind it. */
function join<Values extends Int32Array | Float64Array>(
  arrays: Values[],
  allocate: (length: number) => Values,
): Values {
  const [first] = arrays;
  const length = arrays.reduce((sum, array) => sum + array.length, 0);
  const hasRoom = first.buffer.byteLength >= length * first.BYTES_PER_ELEMENT;
  const View = first.constructor as new (buffer: ArrayBufferLike, offset: number, length: number) => Values;
  const joined = hasRoom ? new View(first.buffer, 0, length) : allocate(length);
  let at = 0;
  for (const array of arrays) {
    if (at > 0 || !hasRoom || array !== first) joined.set(array, at);
    at += array.length;
  }
  return joined;
}

function joinStarts(ranges: readonly Records[], rowCount: number): Int32Array {
  const joined = sharedInts(rowCount + 1);
  let row = 0;
  for (const { start = [] } of ranges) {
    const offset = joined[row];
    for (let i = 1; i < start.length; i++) joined[++row] = offset + start[i];
  }
  return joined;
}

function joinRecords(ranges: readonly Records[]): Records {
  const all = <Key extends keyof Records>(key: Key): Records[Key][] => ranges.map((range) => range[key]);
  const totals = sumTotals(all('totals'));
  checkCount(totals.itemCount, 'pairs');
  return {
    totals,
    start: ranges[0].start && joinStarts(ranges, totals.rowCount),
    items: join(all('items'), sharedInts),
    weights: join(all('weights'), sharedFloats),
    weightedSets: join(all('weightedSets'), sharedInts),
  };
}

async function readRanges(
  path: string,
  plan: SplitPlan,
  count: number,
  pool: ThreadPool,
): Promise<Records | undefined> {
  const tasksFrom = (counts: readonly number[]): RangeTask[] =>
    Array.from({ length: count }, (_, index) => {
      const firstRecord = counts.slice(0, index).reduce((sum, records) => sum + records, 0);
      return { path, plan, range: { index, count }, firstRecord };
    });
  const counts = plan.needsCount ? await runAll(pool, 'countRecords', tasksFrom([])) : [];
  const ranges = counts && (await runAll(pool, 'readRange', tasksFrom(counts)));
  return ranges && joinRecords(ranges);
}

/**
 * Reads a large file on the threads of `options.pool`. Undefined if it is small, does not split, or has a fault, which
 * reading it in order will place.
 */
export async function readOnThreads(
  path: string,
  size: number,
  options: ReadOptions,
  bytesPerThread = BYTES_PER_THREAD,
): Promise<Instance | undefined> {
  const { pool, maxBytes = size } = options;
  const count = Math.min(pool?.size ?? 1, Math.floor(size / bytesPerThread));
  if (!pool || count < 2 || size > maxBytes || options.directed) return undefined;
  return unlessBadInput(async () => {
    const plan = planSplit(await fileHead(path, HEAD_BYTES), size, options);
    if (!plan)
      return (await import('./split-labelled/threads.ts')).readTableOnThreads(path, size, count, pool, options);
    if (!plan.text) return undefined;
    const body = await readRanges(path, plan, count, pool);
    if (!body) return undefined;
    const { rows, columnCount, complete } = halfSystem(...contentOfBody(plan.text, body));
    return describeSystem(complete(await transposeOnThreads(rows, columnCount, pool, count)), plan.text);
  });
}
