// Weighted selection on partitions. Items have a key and an amount. Taken in the order of their keys, which one first
// brings the total past some room? Each step counts a histogram of the keys, and the next looks into one of its buckets.
import { floatAt, putFloat } from '../engine/mail.ts';
import { type Command, next, type Position, type Program, programOf, type Step, stop } from '../engine/step.ts';
import type { Summary } from '../engine/summary.ts';
import { asSteps } from './state.ts';

/** Keys and amounts are whole numbers from 0. Keys and the room are below 2^53, so each sum that matters is exact. */
export interface Items {
  itemKey: Float64Array;
  itemAmount: Float64Array;
}

export const ITEMS = ['itemKey', 'itemAmount'] as const;

/** Each is a number in a summary, and summaries travel in the state machine's state. */
const BUCKETS = 16;

const words = new Int32Array(2);

/** A whole number below 2^31 that rises with a float's magnitude: its exponent, and the next 20 bits. */
export function floatKey(number: number): number {
  putFloat(words, 0, Math.abs(number));
  return words[1];
}

/** The least float that has this key. */
export function floatOfKey(key: number): number {
  words.set([0, key]);
  return floatAt(words, 0);
}

function keyRange(keys: Float64Array): Summary {
  let [least, most] = [Number.MAX_SAFE_INTEGER, -1];
  for (let i = 0; i < keys.length; i++) {
    if (keys[i] < least) least = keys[i];
    if (keys[i] > most) most = keys[i];
  }
  return { min: { key: least }, max: { key: most } };
}

/** Leaves a partition's items for the selection, which starts from the summary that this returns. */
export function offerItems(state: Items, keys: Float64Array, amounts: Float64Array): Summary {
  state.itemKey = keys;
  state.itemAmount = amounts;
  return keyRange(keys);
}

/** Drops the items outside `low..high`, and adds up the others in buckets of `width` keys. */
const count: Step<Items> = {
  reads: [],
  writes: ITEMS,
  run({ state, params: { low, high, width } }) {
    const { itemKey, itemAmount } = state;
    const sums = new Float64Array(BUCKETS);
    const perKey = 1 / width;
    let kept = 0;
    for (let i = 0; i < itemKey.length; i++) {
      const key = itemKey[i];
      if (key < low || key > high) continue;
      sums[((key - low) * perKey) | 0] += itemAmount[i];
      itemAmount[kept] = itemAmount[i];
      itemKey[kept++] = key;
    }
    const range = offerItems(state, itemKey.subarray(0, kept), itemAmount.subarray(0, kept));
    return { ...range, sum: Object.fromEntries([...sums.entries()].filter(([, sum]) => sum > 0)) };
  },
};

export interface ThresholdPlan extends Position {
  /** What the items below the keys still in question leave of the room. */
  readonly room: number;
  /** At the end: the key of the item that passes the room or, if none does, the highest key. -1 if there is no item. */
  readonly key: number;
  readonly isPassed: boolean;
}

function lookInto(plan: ThresholdPlan, low: number, high: number): ThresholdPlan {
  let width = 1;
  while (BUCKETS * width <= high - low) width *= 2;
  return next(plan, 'threshold.count', { low, high, width });
}

/** `offered` is the merged summary of {@link offerItems}. */
export function startThreshold({ min, max }: Required<Summary>, room: number): ThresholdPlan {
  const plan = { room, key: max.key, isPassed: false };
  return max.key < 0 ? plan : lookInto(plan, min.key, max.key);
}

export const thresholdProgram: Program<ThresholdPlan> = programOf<ThresholdPlan>(
  asSteps({ 'threshold.count': count }),
  {
    'threshold.count'(plan, { sum, min, max }) {
      const { low, width } = (plan.command as Command).params;
      let { room } = plan;
      let bucket = 0;
      for (; bucket < BUCKETS && (sum[bucket] ?? 0) <= room; bucket++) room -= sum[bucket] ?? 0;
      if (bucket === BUCKETS) return stop(plan);
      const first = Math.max(min.key, low + bucket * width);
      const last = Math.min(max.key, low + bucket * width + (width - 1));
      const narrowed = { ...plan, room, key: first, isPassed: true };
      return first === last ? stop(narrowed) : lookInto(narrowed, first, last);
    },
  },
);
