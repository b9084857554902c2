import { MAX_LINE_BYTES, tooLarge } from '../limits.ts';
import type { Chunks } from './chunks.ts';
import { Byte } from './tokenize.ts';

/** Small enough that a block and its tokens stay in the processor's cache. */
const BLOCK_BYTES = 2 ** 16;

/** The length of the whole lines that `bytes` starts with. A last CR may be half of a CRLF, so it ends no line. */
export const wholeLinesLength = (bytes: Buffer): number =>
  bytes.lastIndexOf(Byte.LF) + 1 || bytes.subarray(0, -1).lastIndexOf(Byte.CR) + 1;

/** The text in blocks of whole lines, each with its line end, the last line's too. */
export async function* wholeBlocks(chunks: Chunks): Chunks {
  let open: Buffer[] = [];
  let openLength = 0;
  for await (const chunk of chunks) {
    for (let at = 0; at < chunk.length; ) {
      const piece = chunk.subarray(at, at + BLOCK_BYTES);
      const length = wholeLinesLength(piece);
      if (length === 0) {
        open.push(Buffer.from(piece));
        openLength += piece.length;
        if (openLength > MAX_LINE_BYTES) throw tooLarge(`found a line of more than ${MAX_LINE_BYTES} bytes`);
      } else {
        const lines = piece.subarray(0, length);
        yield openLength > 0 ? Buffer.concat([...open, lines]) : lines;
        open = [];
        openLength = 0;
      }
      at += length || piece.length;
    }
  }
  if (openLength > 0) yield Buffer.concat([...open, Buffer.of(Byte.LF)]);
}

export async function forEachBlock(chunks: Chunks, take: (block: Buffer) => void): Promise<void> {
  for await (const block of wholeBlocks(chunks)) take(block);
}

/** Hands each line to `take`, without its line end, with its number. Returns the number of lines. */
export async function forEachLine(chunks: Chunks, take: (text: string, line: number) => void): Promise<number> {
  let count = 0;
  await forEachBlock(chunks, (block) => {
    const lines = block.toString().split(/\r\n?|\n/);
    for (let i = 0; i < lines.length - 1; i++) take(lines[i], ++count);
  });
  return count;
}
