// A plain cover and its certificate in a few passes on one thread, for a time limit that may allow no more.
import { finish } from '../base/work.ts';
import { shrinkPastRounding } from '../certificate/tally.ts';
import { putFloat } from '../engine/mail.ts';
import { isLighter } from '../model/incumbent.ts';
import { listChosen, withoutRemovable } from '../model/prune.ts';
import type { SetSystem, Solution } from '../model/set-system.ts';
import { leastPositive } from '../presolve/whole-weights.ts';

const floatWords = new Int32Array(2);

/** It rises with the price. Prices whose first 13 bits agree have the same. */
function rankOf(price: number): number {
  putFloat(floatWords, 0, Math.abs(price));
  return floatWords[1] >> 8;
}

const BATCH = 128;

/** What {@link fetchBatch} has read goes here, so that the compiler cannot leave the reading out. */
const fetched = new Float64Array(1);

/** Brings the last of these sets into the cache. Here no set's reads wait for another's, as they do in the greedy. */
function fetchBatch({ weight, setStart, setElements }: SetSystem, sets: readonly number[]): void {
  let sum = 0;
  for (let i = Math.max(0, sets.length - BATCH); i < sets.length; i++) {
    sum += weight[sets[i]] + setElements[setStart[sets[i]]];
  }
  fetched[0] = sum;
}

/**
 * The sets that the greedy method takes, in its order: each time the one with the least weight for each uncovered
 * element. A set waits in the bucket of its last price, which can only have risen since.
 */
function greedySets(system: SetSystem): number[] {
  const { setCount, elementCount, weight, setStart, setElements } = system;
  const heaviest = weight.reduce((most, own) => Math.max(most, own), 0);
  const lowest = rankOf(leastPositive(weight) / elementCount) - 1;
  const bucketOf = (price: number): number => Math.max(0, rankOf(price) - lowest);
  const buckets = new Array<number[] | undefined>(bucketOf(heaviest) + 1);
  const file = (set: number, bucket: number): void => {
    buckets[bucket] ??= [];
    buckets[bucket].push(set);
  };
  for (let set = setCount - 1; set >= 0; set--) {
    const size = setStart[set + 1] - setStart[set];
    if (size > 0) file(set, bucketOf(weight[set] / size));
  }
  const isOpen = new Uint8Array(elementCount).fill(1);
  const taken: number[] = [];
  for (let bucket = 0, left = elementCount; left > 0 && bucket < buckets.length; bucket++) {
    const waiting = buckets[bucket];
    if (!waiting) continue;
    buckets[bucket] = undefined;
    for (let seen = 0; waiting.length > 0; seen++) {
      if (seen % BATCH === 0) fetchBatch(system, waiting);
      const set = waiting.pop() as number;
      let gain = 0;
      for (let i = setStart[set], to = setStart[set + 1]; i < to; i++) gain += isOpen[setElements[i]];
      if (gain === 0) continue;
      const now = bucketOf(weight[set] / gain);
      if (now > bucket) {
        file(set, now);
        continue;
      }
      for (let i = setStart[set], to = setStart[set + 1]; i < to; i++) isOpen[setElements[i]] = 0;
      left -= gain;
      taken.push(set);
    }
  }
  return taken;
}

export const greedyCover = (system: SetSystem): Uint8Array => finish(withoutRemovable(system, greedySets(system)));

/**
 * Each element in turn pays all that its sets have `left`, or given how many elements each has to come, its even share.
 */
function raisePrices(
  { elementCount, elementStart, elementSets }: SetSystem,
  dual: Float64Array,
  left: Float64Array,
  toCome?: Int32Array,
): void {
  for (let element = 0; element < elementCount; element++) {
    const from = elementStart[element];
    const to = elementStart[element + 1];
    let rise = Number.POSITIVE_INFINITY;
    for (let i = from; i < to; i++)
      rise = Math.min(rise, left[elementSets[i]] / (toCome ? toCome[elementSets[i]]-- : 1));
    if (rise > 0) for (let i = from; i < to; i++) left[elementSets[i]] -= rise;
    dual[element] += rise;
  }
}

/**
 * Bar-Yehuda and Even's local ratio. The sets that it pays for in full are a cover of at most f times the sum of y, and
 * the answer has that cover or `known`, whichever is lighter. If it `isThorough`, a pass of even shares comes first for
 * a higher bound, and its cover is pruned before it is judged.
 */
export function withLocalRatio(system: SetSystem, known: Uint8Array, isThorough: boolean): Solution {
  const { setStart } = system;
  const left = system.weight.slice();
  const dual = new Float64Array(system.elementCount);
  if (isThorough)
    raisePrices(
      system,
      dual,
      left,
      setStart.subarray(1).map((end, set) => end - setStart[set]),
    );
  raisePrices(system, dual, left);
  shrinkPastRounding(dual, system.elementCount);
  const paid = known.map((_, set) => Number(left[set] === 0 && setStart[set] < setStart[set + 1]));
  if (!isThorough && !isLighter(system, paid, known)) return { chosen: known, dual };
  const pruned = finish(withoutRemovable(system, listChosen(paid)));
  return { chosen: isLighter(system, pruned, known) ? pruned : known, dual };
}
