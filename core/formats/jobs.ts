import { unlessOurs } from '../base/errors.ts';
import { fileAt } from './input/disk.ts';
import { countRecords, type RangeOf, type Records, readRange, type SplitPlan } from './split.ts';

export interface RangeTask {
  readonly path: string;
  readonly plan: SplitPlan;
  readonly range: RangeOf;
  readonly firstRecord: number;
}

/** A job that throws ends its worker, so bad input gives undefined. Reading the file in order then finds the cause. */
export const unlessBadInput = <Result>(work: () => Promise<Result>): Promise<Result | undefined> =>
  work().catch(unlessOurs);

/** The readers' work for worker threads, by name. */
export const formatJobs = {
  countRecords: ({ path, plan, range }: RangeTask): Promise<number | undefined> =>
    unlessBadInput(() => countRecords(plan, range, fileAt(path, plan.size).fetch)),
  readRange: ({ path, plan, range, firstRecord }: RangeTask): Promise<Records | undefined> =>
    unlessBadInput(() => readRange(plan, range, fileAt(path, plan.size).fetch, firstRecord)),
};
