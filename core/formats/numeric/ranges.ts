import { bytesOf } from '../../base/arrays.ts';
import { type Chunks, chunksOf } from '../input/chunks.ts';
import type { Fetch } from '../input/stored.ts';
import { Byte } from '../input/tokenize.ts';
import { LINE_FORMATS } from './line-formats.ts';
import { scanLines } from './read.ts';
import type { Header, Records } from './records.ts';

/** Some bytes of a file of `size` bytes. They own the lines that start among them. */
export interface ByteRange {
  readonly from: number;
  readonly to: number;
  readonly size: number;
}

/** How much more is fetched at a time to finish a range's last line. */
const TAIL_BYTES = 2 ** 16;

export async function* ownedLines({ from, to, size }: ByteRange, fetch: Fetch): Chunks {
  if (from === to) return;
  let started = from === 0;
  let endsWithLine = false;
  // The byte before the range tells whether a line starts with it.
  for await (const chunk of chunksOf(fetch(Math.max(0, from - 1), to))) {
    const skipped: number = started ? 0 : chunk.indexOf(Byte.LF) + 1;
    started ||= skipped > 0;
    endsWithLine = chunk.at(-1) === Byte.LF;
    if (started) yield chunk.subarray(skipped);
  }
  for (let at = to; started && !endsWithLine && at < size; at += TAIL_BYTES) {
    for await (const chunk of fetch(at, Math.min(size, at + TAIL_BYTES))) {
      if (endsWithLine) continue;
      const length = chunk.indexOf(Byte.LF) + 1;
      endsWithLine = length > 0;
      yield bytesOf(endsWithLine ? chunk.subarray(0, length) : chunk);
    }
  }
}

/** Whether a line's meaning depends on how many records lie before it. */
export const isPositional = ({ format, vertexWeights }: Header): boolean =>
  format === 'metis' || vertexWeights === true;

export async function countLineRecords(header: Header, range: ByteRange, fetch: Fetch): Promise<number> {
  const countsBlanks = header.format === 'metis';
  let count = 0;
  await scanLines(ownedLines(range, fetch), (lines) => {
    for (let line = 0; line < lines.count; line++) {
      if (countsBlanks ? !lines.isComment(line) : lines.holdsData(line)) count++;
    }
  });
  return count;
}

export async function parseLines(
  header: Header,
  range: ByteRange,
  firstRecord: number,
  fetch: Fetch,
): Promise<Records> {
  const parser = new LINE_FORMATS[header.format].Parser(header, { bytes: range.to - range.from, firstRecord });
  return parser.close(await scanLines(ownedLines(range, fetch), (lines) => parser.add(lines, 0)));
}
