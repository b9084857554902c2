// What fits in one Lambda, and how many shards the rest needs. The figures leave room for garbage and for skew.

import { badOption, SncCoverError } from '../../core/base/errors.ts';
import type { LikelyIds } from '../../core/formats/split-labelled/likely.ts';
import { MAX_SHARDS } from '../../core/options.ts';
import { FEW_SHARDS } from '../shard/post.ts';

/** What Node and the SDK take before any work. */
const IDLE_MB = 128;
/** For each pair, set and element, in a solve with refinement. */
const BYTES_TO_SOLVE = 100;
/** The same in a shard, which holds a step's arrays twice, and its mail. */
const BYTES_IN_SHARD = 120;
/** For each pair of a family that is spelled out and indexed. */
const BYTES_TO_INDEX = 24;
/** Reading takes up to this many times the text's own size, unless nearly every id is short and occurs once. */
const READING_FACTOR = 8;
/** The share of the memory that a reader may fill. The rest is for arrays that double, the index and the result. */
const READER_SHARE = 0.5;
/** A shard with more waits longer for its mail; with fewer, the run pays for more requests and transitions. */
const GOOD_SHARD_SIZE = 14_000_000;
/** What a pair takes in a typical line format. */
const TEXT_BYTES_PER_PAIR = 6;

/** A table is read whole up to this many times the length of other text, as long as its ids are no longer than that. */
const TABLE_FACTOR = 8;
/** While a range of a table is read: for each row, and for each id that it names, besides some copies of its text. */
const READING = { bytesPerRow: 16, bytesPerId: 32, copiesOfId: 2 };

/** For each coefficient of a problem with rules, most of it in HiGHS. */
const BYTES_PER_TERM = 1000;

/** A file this small fits in one Lambda whatever it holds, and no guess at its format is trusted. */
export const SMALL_BYTES = 2 ** 20;

/** No Lambda searches for longer than this at a time, of the 900 s that it has. */
export const SEGMENT_SECONDS = 600;
/** A search that counts work is stopped this long after its Lambda began, should it ever take so long. */
export const LAST_CALL_SECONDS = 780;

export interface Size {
  readonly pairs: number;
  readonly sets: number;
  readonly elements: number;
}

/** What is known before an input is read. Of a table, that includes its ids, which take most of a reader's memory. */
export interface LikelySize extends Size {
  readonly table?: {
    readonly rows: number;
    readonly ids: readonly LikelyIds[];
    /** With its second tables, and those alone. */
    readonly storedBytes: number;
    readonly secondBytes: number;
  };
}

/** In MB: of a Lambda that holds a whole instance, and of a shard's. */
export interface Memory {
  readonly memoryMb: number;
  readonly shardMemoryMb: number;
}

export const MEMORY_RANGE = [512, 10_240] as const;

/** Lambda gives a whole core for this much memory, and parts of further cores in proportion. */
const MB_PER_CORE = 1769;

export const DEFAULT_MEMORY: Memory = { memoryMb: 3008, shardMemoryMb: MB_PER_CORE };

/** From the stack's settings. Shards follow `memorySize`, where only that is given. */
export const memoryOf = (memorySize?: number, shardMemorySize = memorySize): Memory => ({
  memoryMb: memorySize ?? DEFAULT_MEMORY.memoryMb,
  shardMemoryMb: shardMemorySize ?? DEFAULT_MEMORY.shardMemoryMb,
});

export const coresOf = (memoryMb: number): number => memoryMb / MB_PER_CORE;

const usableBytes = (memoryMb: number): number => (memoryMb - IDLE_MB) * 2 ** 20;
const itemsOf = ({ pairs, sets, elements }: Size): number => pairs + sets + elements;

export const likelyPairs = (textBytes: number): number => textBytes / TEXT_BYTES_PER_PAIR;

/** The most bytes, once unpacked, that one Lambda reads as a stream. */
export const streamLimit = (memoryMb: number): number => Math.floor(usableBytes(memoryMb) / READING_FACTOR);

export const tableLimit = (memoryMb: number): number => TABLE_FACTOR * streamLimit(memoryMb);

/** Whether one Lambda can read a table. Its ids decide, and not its format, so that all formats get the same answer. */
export const holdsTable = (table: Readonly<Record<'idBytes' | 'storedBytes', number>>, memoryMb: number): boolean =>
  table.idBytes <= streamLimit(memoryMb) && table.storedBytes <= tableLimit(memoryMb);

/** The most pairs, sets and elements together that one Lambda searches. */
export const searchLimit = (memoryMb: number): number => Math.floor(usableBytes(memoryMb) / BYTES_TO_SOLVE);

export const fitsOneLambda = (size: Size, memoryMb: number): boolean => itemsOf(size) <= searchLimit(memoryMb);

/** The most coefficients of a problem with rules in one Lambda. */
export const ruledLimit = (memoryMb: number): number => Math.floor(usableBytes(memoryMb) / BYTES_PER_TERM);

/** The most that a reader may hold, whatever the shape of the text. */
export const readerLimit = (memoryMb: number): number => READER_SHARE * usableBytes(memoryMb);

/** The pairs that one shard may gather to finish an epoch alone. */
export const tailLimit = (memoryMb: number): number => Math.floor(usableBytes(memoryMb) / (2 * BYTES_IN_SHARD));

export function checkIndexable(pairs: number, memoryMb: number): void {
  const most = Math.floor(usableBytes(memoryMb) / BYTES_TO_INDEX);
  if (pairs <= most) return;
  const remedy = 'leave refine and tau at their defaults, or give the Lambdas more memory';
  throw new SncCoverError('TOO_LARGE', `found ${pairs} pairs, expected at most ${most} in one Lambda: ${remedy}`);
}

/** The most of the ids that one of so many ranges names. */
export const idsInRange = ({ count, perRow }: LikelyIds, rows: number, shards: number): number =>
  Math.min(count, (rows * perRow) / shards);

function bytesInShard(size: LikelySize, shards: number): number {
  const { rows = 0, ids = [] } = size.table ?? {};
  const sum = (bytesOf: (side: LikelyIds) => number): number => ids.reduce((total, side) => total + bytesOf(side), 0);
  const solving = (itemsOf(size) * BYTES_IN_SHARD + sum(({ count, bytes }) => count * bytes)) / shards;
  const ownIds = sum((side) => idsInRange(side, rows, shards) * (READING.bytesPerId + READING.copiesOfId * side.bytes));
  return Math.max(solving, (rows * READING.bytesPerRow) / shards + ownIds);
}

/** One more than the most, if no number will do. */
function fewestShards(size: LikelySize, memoryMb: number): number {
  let shards = 1;
  while (shards <= MAX_SHARDS && bytesInShard(size, shards) > usableBytes(memoryMb)) shards++;
  return shards;
}

/** Only a square number of shards can all relay mail, which is worth a tenth more of them. */
function squaredIfNear(shards: number): number {
  const square = Math.ceil(Math.sqrt(shards)) ** 2;
  return shards > FEW_SHARDS && square <= 1.1 * shards ? square : shards;
}

/**
 * One that suits the size, the memory and the concurrency; or the number asked for, if it is 2 or more. One that would
 * do for `memoryMb` is raised to what the shards' own memory needs.
 */
export function shardCount(size: LikelySize, limits: Memory & { readonly concurrency: number }, asked = 1): number {
  const { memoryMb, shardMemoryMb, concurrency } = limits;
  if (asked === 1 && !size.table && fitsOneLambda(size, memoryMb)) return 1;
  const least = fewestShards(size, shardMemoryMb);
  if (least > MAX_SHARDS) {
    const message = `the instance fits no ${MAX_SHARDS} Lambdas of ${shardMemoryMb} MB: give them more`;
    throw new SncCoverError('TOO_LARGE', message);
  }
  const good = squaredIfNear(Math.max(least, Math.ceil(itemsOf(size) / GOOD_SHARD_SIZE)));
  if (asked === 1) return Math.max(least, Math.min(good, concurrency, MAX_SHARDS));
  if (asked >= Math.min(least, fewestShards(size, memoryMb))) return Math.max(least, asked);
  const expected = `at least ${least} for this instance in Lambdas of ${shardMemoryMb} MB`;
  throw badOption(`shards: found ${asked}, expected ${expected}`);
}
