// Lays a partition's elements out for the kernels, which work on four at once: the format known as sliced ELLPACK.
// A *group* is four elements with about as many sets, each in a *lane*. Row r of a group holds each lane's r-th pair,
// and where a lane has run out of pairs, padding. An element's lane changes the speed, and no result.

import { type IntList, kthLeast } from '../base/arrays.ts';
import { ROUNDS } from '../tuning.ts';
import type { RoundsState } from './state.ts';

export const LANES = 4;
/** In place of a set. */
export const PADDING = -1;

/** A lane's pairs are every fourth from `firstPair` to before `endOfPairs`. */
export const firstPair = (groupStart: Int32Array, lane: number): number => LANES * groupStart[lane >> 2] + (lane & 3);
export const endOfPairs = (groupStart: Int32Array, lane: number): number => LANES * groupStart[(lane >> 2) + 1];

/** The lesser of two whole numbers whose difference fits 32 bits, with no branch. */
const lesser = (one: number, other: number): number => (other + ((one - other) & ((one - other) >> 31))) | 0;

/** The k-th least of the words that a lane's slots have. The padding's word is the highest, and `spare` is room to work in. */
export function kthLeastInLane(
  { groupStart, pairSlot }: RoundsState,
  lane: number,
  k: number,
  words: Int32Array,
  spare: IntList,
): number {
  const first = firstPair(groupStart, lane);
  const end = endOfPairs(groupStart, lane);
  spare.reserve(((end - first) >> 2) + 1);
  const { data } = spare;
  let length = 0;
  let least = words[words.length - 1];
  let second = least;
  for (let pair = first; pair < end; pair += LANES) {
    const word = words[pairSlot[pair]];
    data[length++] = word;
    const lower = lesser(word, least);
    second = lesser(second, word ^ least ^ lower);
    least = lower;
  }
  if (k > 2) return kthLeast(data, length, k);
  return k === 1 ? least : second;
}

type Rows = Pick<RoundsState, 'elementStart' | 'elementSets'>;

/** Lengths below 16 each have a class of their own, and each further doubling has eight. */
function lengthClass(length: number): number {
  const dropped = Math.max(0, 28 - Math.clz32(length));
  return 8 * dropped + (length >> dropped);
}

/**
 * Each element's sorting key: the tiles, or ranges of sets, in which its first and last sets lie, and then its class of
 * length. A run of a graph's edges so touches two small parts of the slots' table, where in the input's order nearly
 * each pair would miss the cache.
 */
function sortingKeys({ elementStart, elementSets }: Rows, setCount: number): { keys: Int32Array; keyCount: number } {
  let shift = ROUNDS.smallestTileBits;
  while (setCount >> shift >= ROUNDS.mostTiles) shift++;
  const tiles = (setCount >> shift) + 1;
  const classes = lengthClass(setCount) + 1;
  const keys = new Int32Array(elementStart.length - 1);
  for (let element = 0; element < keys.length; element++) {
    const first = elementStart[element];
    const end = elementStart[element + 1];
    const tilePair = tiles * (elementSets[first] >> shift) + (elementSets[end - 1] >> shift);
    keys[element] = classes * tilePair + lengthClass(end - first);
  }
  return { keys, keyCount: classes * tiles * tiles };
}

/** Replaces each key by its place in a stable sort. */
function rank(keys: Int32Array, keyCount: number): Int32Array {
  const next = new Int32Array(keyCount + 1);
  for (let i = 0; i < keys.length; i++) next[keys[i] + 1]++;
  for (let key = 1; key < next.length; key++) next[key] += next[key - 1];
  for (let i = 0; i < keys.length; i++) keys[i] = next[keys[i]]++;
  return keys;
}

function startsOfGroups(elementStart: Int32Array, elementLane: Int32Array): Int32Array {
  const groupStart = new Int32Array(Math.ceil(elementLane.length / LANES) + 1);
  for (let element = 0; element < elementLane.length; element++) {
    const after = (elementLane[element] >> 2) + 1;
    groupStart[after] = Math.max(groupStart[after], elementStart[element + 1] - elementStart[element]);
  }
  for (let group = 1; group < groupStart.length; group++) groupStart[group] += groupStart[group - 1];
  return groupStart;
}

/** `pairSet` is the elements' sets, in the groups' rows. */
export function groupElements(
  rows: Rows,
  setCount: number,
): Pick<RoundsState, 'elementLane' | 'groupStart'> & { pairSet: Int32Array } {
  const { elementStart, elementSets } = rows;
  const { keys, keyCount } = sortingKeys(rows, setCount);
  const elementLane = rank(keys, keyCount);
  const groupStart = startsOfGroups(elementStart, elementLane);
  const pairSet = new Int32Array(LANES * groupStart[groupStart.length - 1]).fill(PADDING);
  for (let element = 0; element < elementLane.length; element++) {
    const end = elementStart[element + 1];
    let pair = firstPair(groupStart, elementLane[element]);
    for (let i = elementStart[element]; i < end; i++, pair += LANES) pairSet[pair] = elementSets[i];
  }
  return { elementLane, groupStart, pairSet };
}
