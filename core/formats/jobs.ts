import { sharedBytes } from '../base/arrays.ts';
import { SncCoverError } from '../base/errors.ts';
import { fileChunks } from './input/chunks.ts';
import type { ReadOptions } from './options.ts';
import { countRecords, type Fetch, type RangeOf, type Records, readRange, type SplitPlan } from './split.ts';
import type { LabelledPlan, LocalIds } from './split-labelled/index.ts';

export interface RangeTask {
  readonly path: string;
  readonly plan: SplitPlan;
  readonly range: RangeOf;
  readonly firstRecord: number;
}

export interface LabelledTask {
  readonly path: string;
  readonly plan: LabelledPlan;
  readonly range: RangeOf & { readonly linesBefore: number };
  readonly options: ReadOptions;
}

export const fetchFrom =
  (path: string): Fetch =>
  (from, to) =>
    fileChunks(path, from, to);

/** A job that throws ends its worker, so bad input gives undefined. Reading the file in order then finds the cause. */
export async function unlessBadInput<Result>(work: () => Promise<Result>): Promise<Result | undefined> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof SncCoverError) return undefined;
    throw error;
  }
}

/** A message would copy the ids twice, with all the spare room behind them. */
function inSharedMemory(ids: LocalIds): LocalIds {
  const { names } = ids;
  if (names.kind !== 'text') return ids;
  const bytes = sharedBytes(names.bytes.length);
  bytes.set(names.bytes);
  return { ...ids, names: { ...names, bytes } };
}

/** The readers' work for worker threads, by name. */
export const formatJobs = {
  countRecords: ({ path, plan, range }: RangeTask): Promise<number | undefined> =>
    unlessBadInput(() => countRecords(plan, range, fetchFrom(path))),
  readRange: ({ path, plan, range, firstRecord }: RangeTask): Promise<Records | undefined> =>
    unlessBadInput(() => readRange(plan, range, fetchFrom(path), firstRecord)),
  readLabelledRange: ({ path, plan, range, options }: LabelledTask): Promise<unknown> =>
    unlessBadInput(async () => {
      const { readLabelledRange } = await import('./split-labelled/index.ts');
      const records = await readLabelledRange(plan, range, fetchFrom(path), options);
      return { ...records, set: inSharedMemory(records.set), element: inSharedMemory(records.element) };
    }),
};
