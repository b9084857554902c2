import { readNames, type SplitPlan } from '../../core/formats/split.ts';
import type { Names } from '../../core/model/names.ts';
import type { Running } from '../run/state.ts';
import type { Kept } from '../shard/partitions.ts';
import { fetcher } from '../upload/input.ts';
import { type Side, storedIds } from './labels/kept.ts';

/** The ids of a partition's own sets or elements, as the input that shards have read gives them. */
export async function ownNames({ job, run }: Running, of: Side, { partition, stored }: Kept): Promise<Names> {
  const { firstSet, setCount, firstElement, elementCount } = partition;
  const [first, count] = of === 'set' ? [firstSet, setCount] : [firstElement, elementCount];
  const { split, labelled } = run;
  if (!labelled) return readNames(split as SplitPlan, of, [first, first + count], fetcher(stored.address.store, job));
  if (of === 'element' && labelled.layout === 'edges') return { kind: 'counted', first: first + 1 };
  return storedIds(stored, labelled.layout === 'pairs' ? of : 'set');
}
