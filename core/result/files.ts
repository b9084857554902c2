// A result's files as chunks of bytes, for a folder and for S3 alike. `read-files.ts` reads them back.
import { endianness } from 'node:os';
import type { Names } from '../model/names.ts';
import { type IdStyle, idChunks } from './id-writer.ts';
import type { ResultSummary } from './summary.ts';

/** The files of a result, in the order of writing: whoever sees `result.json` may rely on the rest. */
export const RESULT_FILES = {
  cover: 'cover.json',
  certificate: 'certificate.f64',
  /** Only where it proves more than the certificate. */
  proof: 'proof.bin',
  report: 'report.html',
  summary: 'result.json',
} as const;

export type Chunks = Iterable<Uint8Array> | AsyncIterable<Uint8Array>;

const ARRAY_ENTRY: IdStyle = { before: ',\n"', after: '"', escape: (id) => JSON.stringify(id).slice(1, -1) };
const FLOATS_PER_CHUNK = 1 << 20;

/** One partition's share of `cover.json`. `chosen[i]` stands for the set that `names` has at `firstSet + i`. */
export function coverPiece(names: Names, chosen: ArrayLike<number>, firstSet = 0): Iterable<Uint8Array> {
  return idChunks(names, chosen, ARRAY_ENTRY, firstSet);
}

/** Where some ids stand in `cover.json`. */
interface CoverPlace {
  readonly isFirst: boolean;
  readonly isLast: boolean;
  readonly followsIds: boolean;
}

/** Some bytes of `cover.json`, from those of a {@link coverPiece} or of several end to end, however they are cut. */
export async function* coverPart(
  pieces: Chunks,
  { isFirst, isLast, followsIds }: CoverPlace,
): AsyncGenerator<Uint8Array> {
  if (isFirst) yield Buffer.from('[');
  let empty = !followsIds;
  for await (const chunk of pieces) {
    if (chunk.length === 0) continue;
    // Every entry starts with a comma, which the first must lose.
    yield empty ? chunk.subarray(1) : chunk;
    empty = false;
  }
  if (isLast) yield Buffer.from(empty ? ']\n' : '\n]\n');
}

export const coverFile = (pieces: Chunks): AsyncGenerator<Uint8Array> =>
  coverPart(pieces, { isFirst: true, isLast: true, followsIds: false });

/** Turns floats in this machine's byte order into little-endian ones, and back. */
export function littleEndian(bytes: Uint8Array): Uint8Array {
  return endianness() === 'LE' ? bytes : Buffer.from(bytes).swap64();
}

/** `certificate.f64`, or one partition's share of it: shares join end to end. The chunks are views, not copies. */
export function* certificateFile(dual: Float64Array): Generator<Uint8Array> {
  for (let from = 0; from < dual.length; from += FLOATS_PER_CHUNK) {
    const { buffer, byteOffset, byteLength } = dual.subarray(from, from + FLOATS_PER_CHUNK);
    yield littleEndian(new Uint8Array(buffer, byteOffset, byteLength));
  }
}

/** `result.json`, with any further fields that the summary has. */
export function summaryFile<Summary extends ResultSummary>(summary: Summary): string {
  return `${JSON.stringify(summary, null, 2)}\n`;
}
