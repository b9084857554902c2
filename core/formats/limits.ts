import { SncCoverError } from '../base/errors.ts';
import { MAX_COUNT } from '../model/set-system.ts';

const MIB = 2 ** 20;

/** The longest line, or row of a table. */
export const MAX_LINE_BYTES = 256 * MIB;
/** The most of a file's start that is searched for its first rows. */
export const MAX_HEAD_BYTES = 64 * MIB;
/** The longest page of Parquet, packed or not. */
export const MAX_PAGE_BYTES = 256 * MIB;
/** A packed file may expand to this size, plus {@link MAX_EXPANSION} times its own. */
export const FREE_UNPACKED_BYTES = 64 * MIB;
export const MAX_EXPANSION = 200;
/** A header may claim this many sets or elements, plus {@link CLAIMS_PER_PAIR} for each pair that the file holds. */
const FREE_CLAIMS = 10_000_000;
const CLAIMS_PER_PAIR = 10;

export const tooLarge = (reason: string, line?: number): SncCoverError =>
  new SncCoverError('TOO_LARGE', reason, { line });

/** The input is longer than the option `maxBytes` allows. */
export class TooManyBytes extends SncCoverError {
  constructor(maxBytes: number) {
    super('TOO_LARGE', `found more than ${maxBytes} bytes, which is the limit here`);
  }
}

/** Refuses a count that no position could address. */
export function checkCount(count: number, noun: string, line?: number): void {
  if (count > MAX_COUNT) throw tooLarge(`found ${count} ${noun}, expected at most ${MAX_COUNT}`, line);
}

/** Isolated vertices take no room in a file, so a few bytes could otherwise claim all of memory. */
export function checkClaim(count: number, noun: string, pairCount: number, line?: number): void {
  const most = FREE_CLAIMS + CLAIMS_PER_PAIR * pairCount;
  if (count <= most) return;
  throw tooLarge(`found a header that claims ${count} ${noun}, expected at most ${most} with so few pairs`, line);
}
