import type { Fetch, StoredFile } from '../../core/formats/input/stored.ts';
import { readNames, type SplitPlan } from '../../core/formats/split.ts';
import type { Side } from '../../core/formats/split-labelled/range.ts';
import type { Names } from '../../core/model/names.ts';
import { runInputs } from '../run/inputs.ts';
import type { Running } from '../run/state.ts';
import type { Kept } from '../shard/partitions.ts';
import type { Store } from '../store/store.ts';
import { storedIds } from './kept.ts';

/** An input whose ids are numbers is one file. Nothing is looked up until it is read. */
export const numberedInput = (store: Store, running: Running): Fetch =>
  async function* fetch(from, to) {
    yield* ((await runInputs(store, running)).input as StoredFile).fetch(from, to);
  };

/** The ids of a partition's own sets or elements, as the input that shards have read gives them. */
export async function ownNames(running: Running, of: Side, { partition, stored }: Kept): Promise<Names> {
  const { firstSet, setCount, firstElement, elementCount } = partition;
  const [first, count] = of === 'set' ? [firstSet, setCount] : [firstElement, elementCount];
  const { split, labelled } = running.run;
  if (!labelled)
    return readNames(split as SplitPlan, of, [first, first + count], numberedInput(stored.address.store, running));
  if (of === 'element' && labelled.layout === 'edges') return { kind: 'counted', first: first + 1 };
  return storedIds(stored, labelled.layout === 'pairs' ? of : 'set');
}
