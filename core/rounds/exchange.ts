// A round's mail: two words for each slot in either direction, one for the cover and one for the bound.
import { type IntList, lowerBound } from '../base/arrays.ts';
import { addUpToCeiling } from './numbers.ts';
import { asFloats, type Context } from './state.ts';

// A slot's record. Its words lie together, so that a pair costs one miss of the cache.
/** The set's belief h, a whole number. */
export const BELIEF = 0;
/** A float: the set's fraction x, or while prices are scaled its fullness y(S) / w(S). */
export const FRACTION = 1;
/** A float: the set's scaled weight. */
export const WEIGHT = 2;
/** The sums of the own elements' offers and prices. */
export const OFFERED = 3;
export const LOAD = 4;
export const RECORD = 5;

/** Words that are read as whole numbers or as floats. */
export interface Words {
  readonly ints: Int32Array;
  readonly floats: Float32Array;
}

/** Working memory lasts as long as the array that it goes with. No step depends on what an earlier one left in it. */
const workingMemory = new WeakMap<Int32Array, Words>();

function wordsFor(owner: Int32Array, length: number): Words {
  let words = workingMemory.get(owner);
  if (!words) {
    const ints = new Int32Array(length);
    words = { ints, floats: asFloats(ints) };
    workingMemory.set(owner, words);
  }
  return words;
}

/** Makes a message `length` words long, for the caller to fill. */
function wordsOf(message: IntList, length: number): Int32Array {
  message.reserve(length);
  message.length = length;
  return message.data;
}

/** The arrays that the sets' side of an exchange reads, and those that the elements' side does. */
export const LINKS = ['linkSet', 'linkStart'] as const;
export const SLOTS = ['elementStart', 'pairSlot', 'slotSet', 'slotWeight'] as const;

/** Two zeros for each own set. */
export function setWords({ state, partition }: Context): Words {
  const words = wordsFor(state.linkSet, 2 * partition.setCount);
  words.ints.fill(0);
  return words;
}

/** For each own set, the sums of its offers and of its prices over all partitions. */
export function receiveSums(context: Context): Words {
  const words = setWords(context);
  const { ints } = words;
  const { linkSet } = context.state;
  let link = 0;
  for (const message of context.inbox) {
    for (let i = 0; i < message.length; i += 2) {
      const at = 2 * linkSet[link++];
      ints[at] = addUpToCeiling(ints[at], message[i]);
      ints[at + 1] = addUpToCeiling(ints[at + 1], message[i + 1]);
    }
  }
  return words;
}

/** Sends each own set's two words to its slots. */
export function sendToSlots({ state: { linkSet, linkStart }, outbox }: Context, { ints }: Words): void {
  for (let shard = 0; shard < outbox.messages.length; shard++) {
    const end = linkStart[shard + 1];
    const data = wordsOf(outbox.messages[shard], 2 * (end - linkStart[shard]));
    for (let link = linkStart[shard], i = 0; link < end; link++, i += 2) {
      const at = 2 * linkSet[link];
      data[i] = ints[at];
      data[i + 1] = ints[at + 1];
    }
  }
}

/** The slots' records, with what the sets have sent and with sums of 0. */
export function receiveRecords({ state: { slotWeight }, inbox }: Context): Words {
  const records = wordsFor(slotWeight, RECORD * slotWeight.length);
  const { ints } = records;
  let slot = 0;
  for (const message of inbox) {
    for (let i = 0; i < message.length; i += 2, slot++) {
      const at = RECORD * slot;
      ints[at + BELIEF] = message[i];
      ints[at + FRACTION] = message[i + 1];
      ints[at + WEIGHT] = slotWeight[slot];
      ints[at + OFFERED] = 0;
      ints[at + LOAD] = 0;
    }
  }
  return records;
}

/** Visits each partition's message, with the range of the slots whose sets it owns. */
export function forEachOwner(
  { state: { slotSet }, partition, outbox }: Context,
  visit: (message: IntList, from: number, to: number) => void,
): void {
  let from = 0;
  outbox.messages.forEach((message, shard) => {
    const to = lowerBound(slotSet, (shard + 1) * partition.setSpan, from);
    if (to > from) visit(message, from, to);
    from = to;
  });
}

/** Sends each slot's sums to its set. */
export function sendSums(context: Context, { ints }: Words): void {
  forEachOwner(context, (message, from, to) => {
    const data = wordsOf(message, 2 * (to - from));
    for (let at = RECORD * from, i = 0; at < RECORD * to; at += RECORD, i += 2) {
      data[i] = ints[at + OFFERED];
      data[i + 1] = ints[at + LOAD];
    }
  });
}

/** A partition's elements as the kernels see them. Element e has the pairs from `start[e] − start[0]` on. */
export interface Elements extends Words {
  readonly start: Int32Array;
  readonly pairSlot: Int32Array;
}

export const elementsOf = ({ state }: Context, { ints, floats }: Words): Elements => ({
  ints,
  floats,
  start: state.elementStart,
  pairSlot: state.pairSlot,
});
