// What a range of a labelled file holds. Its ids are numbered within the range: to join the ranges is the caller's work.
import { isUtf8 } from 'node:buffer';
import { SncCoverError } from '../../base/errors.ts';
import { type Phrase, phrase } from '../../base/phrase.ts';
import type { Problem } from '../../model/instance.ts';
import type { Names } from '../../model/names.ts';
import type { Chunks } from '../input/chunks.ts';
import { Byte } from '../input/tokenize.ts';
import { forEachBlock } from '../input/whole-lines.ts';

/** What is known of a labelled file from its start. Small, plain JSON. */
export interface Labelled {
  readonly format: string;
  readonly problem: Problem;
  readonly layout: 'pairs' | 'edges' | 'neighbours';
  /** The bytes and the lines that come before the first range. */
  readonly bodyOffset: number;
  readonly headLines: number;
}

/** Some whole lines of a file. */
export interface Stretch {
  readonly text: Chunks;
  readonly bytes: number;
  readonly linesBefore: number;
  readonly isFirst: boolean;
}

/** The numbers that a column may give each id, and that ranges can judge. */
export type SplitFact = 'weight' | 'demand' | 'value';

/** Each id's number, or NaN, and the line that gives it or else first names the set. */
export interface LocalFact {
  readonly name: SplitFact;
  readonly values: Float64Array;
  readonly lines: Int32Array;
}

/** The ids of a range's sets, or of its elements, in order of first appearance. */
export interface LocalIds {
  readonly names: Names;
  readonly count: number;
  readonly facts?: readonly LocalFact[];
}

export interface LocalRecords<Account> {
  /** Element, set, element, set…; or the ends of the edges. */
  readonly items: Int32Array;
  readonly set: LocalIds;
  /** None in a graph. */
  readonly element: LocalIds;
  /** What only all ranges together can judge. Small, plain JSON. */
  readonly account: Account;
}

export const NO_IDS: LocalIds = { names: { kind: 'counted', first: 1 }, count: 0 };

/** The file may be sound, but only a reader that sees all of it can tell what it means. */
export function unsplittable(found: string, remedy: Phrase, line?: number): SncCoverError {
  return new SncCoverError('TOO_LARGE', phrase`found ${found}, so the file cannot be read in ranges: ${remedy}`, {
    line,
  });
}

export const CONVERT = 'snc-cover convert FILE --to binary makes one that can';

/** Hands over a range's whole lines. It refuses any other encoding, which the start of a file decides for all of it. */
export function forEachUtf8Block(text: Chunks, take: (block: Buffer) => void): Promise<void> {
  return forEachBlock(text, (block) => {
    if (!isUtf8(block)) throw unsplittable('text that is not UTF-8', CONVERT);
    take(block);
  });
}

export async function countUtf8Lines(text: Chunks): Promise<number> {
  let count = 0;
  await forEachUtf8Block(text, (block) => {
    for (let at = block.indexOf(Byte.LF); at >= 0; at = block.indexOf(Byte.LF, at + 1)) count++;
    for (let at = block.indexOf(Byte.CR); at >= 0; at = block.indexOf(Byte.CR, at + 1))
      if (block[at + 1] !== Byte.LF) count++;
  });
  return count;
}
