// How ranges share the parts of an input. The parts are laid end to end, and each range takes as many of their bytes.
import { isUtf8 } from 'node:buffer';
import { SncCoverError } from '../../base/errors.ts';
import { type Phrase, phrase } from '../../base/phrase.ts';
import { ownedLines } from '../numeric/ranges.ts';
import type { ReadOptions } from '../options.ts';
import { HEAD_BYTES, type RangeOf, shareOf } from '../split.ts';
import type { Chunks } from './chunks.ts';
import { packingOf } from './compression.ts';
import { byteOrderMarkLength, wideEncodingOf } from './encoding.ts';
import { withInput } from './input.ts';
import { bytesAt, type Part, sizeOf } from './stored.ts';
import { Byte } from './tokenize.ts';
import { wholeBlocks, wholeLinesLength } from './whole-lines.ts';

/** The bytes of one part that a range has. It owns the lines that start among them, or the row groups around them. */
export interface Piece {
  readonly part: Part;
  readonly from: number;
  readonly to: number;
  /**
   * Whether it is cut even if its bytes are not its text, as in a packed file. Each range must then unpack all of it.
   * Otherwise such a part goes whole to the range that has its middle.
   */
  readonly mustBeCut?: boolean;
  /** The lines of the part that earlier ranges own, as {@link countLines} gives them. */
  readonly linesBefore?: number;
  /** For a sample of Parquet: only so many rows of each row group are read. */
  readonly mostRows?: number;
}

export const wholePiece = (part: Part): Piece => ({ part, from: 0, to: part.size });

export const isWhole = ({ part, from, to }: Piece): boolean => from === 0 && to === part.size;

export const hasByte = ({ from, to }: Piece, at: number): boolean => from <= at && at < to;

export const hasMiddle = (piece: Piece): boolean => hasByte(piece, Math.floor(piece.part.size / 2));

/** Where each range has a memory of its own, `isBounded` keeps it from taking a part that is more than its share. */
export function piecesOf(parts: readonly Part[], range: RangeOf, isBounded: boolean): Piece[] {
  const total = sizeOf(parts);
  const [first, end] = shareOf(total, range);
  let offset = 0;
  return parts.flatMap((part) => {
    const [from, to] = [Math.max(0, first - offset), Math.min(part.size, end - offset)];
    offset += part.size;
    return from < to ? [{ part, from, to, mustBeCut: isBounded && part.size > total / range.count }] : [];
  });
}

/** The file may be sound, but only a reader that sees all of it can tell what it means. */
export function unsplittable(found: string, remedy: Phrase, line?: number): SncCoverError {
  return new SncCoverError('TOO_LARGE', phrase`found ${found}, so the file cannot be read in ranges: ${remedy}`, {
    line,
  });
}

export const CONVERT = 'snc-cover convert FILE --to binary makes one that can';

/** Whether the part's bytes can be cut at LF and read as UTF-8. Its start decides that for all of it. */
export async function isPlainText(part: Part, { encoding = 'utf-8' }: ReadOptions): Promise<boolean> {
  const head = await bytesAt(part, 0, Math.min(part.size, HEAD_BYTES));
  if (packingOf(head) || wideEncodingOf(head) || !/^utf-?8$/i.test(encoding)) return false;
  return isUtf8(head.subarray(0, wholeLinesLength(head))) && !/\r[^\n]/.test(head.toString('latin1'));
}

async function* plainLines({ part, from, to }: Piece): Chunks {
  let atStart = from === 0;
  for await (const block of wholeBlocks(ownedLines({ from, to, size: part.size }, part.fetch))) {
    if (!isUtf8(block)) throw unsplittable('text that is not UTF-8', CONVERT);
    yield atStart ? block.subarray(byteOrderMarkLength(block)) : block;
    atStart = false;
  }
}

function countOf(byte: number, bytes: Buffer, counts = (_at: number): boolean => true): number {
  let count = 0;
  for (let at = bytes.indexOf(byte); at >= 0; at = bytes.indexOf(byte, at + 1)) if (counts(at)) count++;
  return count;
}

const linesIn = (block: Buffer): number =>
  countOf(Byte.LF, block) + countOf(Byte.CR, block, (at) => block[at + 1] !== Byte.LF);

export async function lineCountOf(text: Chunks): Promise<number> {
  let count = 0;
  for await (const block of wholeBlocks(text)) count += linesIn(block);
  return count;
}

/** The lines that later ranges in the same part must know of. */
export async function countLines(piece: Piece, options: ReadOptions): Promise<number> {
  const goesOn = piece.to < piece.part.size;
  return goesOn && (await isPlainText(piece.part, options)) ? lineCountOf(plainLines(piece)) : 0;
}

/** The text's lines from number `first` up to `end`, counted from 0. */
async function* linesBetween(text: Chunks, first: number, end: number): Chunks {
  let line = 0;
  for await (const block of wholeBlocks(text)) {
    const count = linesIn(block);
    const offsetOf = (wanted: number): number => {
      if (wanted <= line) return 0;
      if (wanted >= line + count) return block.length;
      const lineEnds = [...block.toString('latin1').matchAll(/\r\n?|\n/g)];
      return lineEnds[wanted - line - 1].index + lineEnds[wanted - line - 1][0].length;
    };
    if (line + count > first) yield block.subarray(offsetOf(first), offsetOf(end));
    line += count;
    if (line >= end) return;
  }
}

/** Some whole lines of a part, as UTF-8. */
export interface Stretch {
  readonly text: Chunks;
  readonly linesBefore: number;
  /** Whether the part goes on after them. */
  readonly isCut: boolean;
}

/** Lends `read` the lines that the piece owns, if there are any. */
export async function withStretch(
  piece: Piece,
  options: ReadOptions,
  read: (stretch: Stretch) => Promise<void>,
): Promise<void> {
  const { part, from, to, mustBeCut, linesBefore = 0 } = piece;
  const isCut = to < part.size;
  const withText = <Result>(use: (text: Chunks) => Promise<Result>): Promise<Result> =>
    withInput(part, options, async (input) => use(await input.text()));
  if (!isWhole(piece) && (await isPlainText(part, options)))
    return read({ text: plainLines(piece), linesBefore, isCut });
  if (isWhole(piece) || !mustBeCut)
    return hasMiddle(piece) ? withText((text) => read({ text, linesBefore: 0, isCut: false })) : undefined;
  const lines = await withText(lineCountOf);
  const [first, end] = [from, to].map((at) => Math.floor(lines * (at / part.size)));
  if (first < end) await withText((text) => read({ text: linesBetween(text, first, end), linesBefore: first, isCut }));
}
