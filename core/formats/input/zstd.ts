// Zstandard, by the reference decoder as WebAssembly: Node 20 has none.
import { ZSTDDecoder } from 'zstddec/stream';
import { bytesOf } from '../../base/arrays.ts';
import { InputError } from '../../base/errors.ts';
import { cutShort } from '../faults.ts';
import type { Chunks, Unpacked } from './chunks.ts';

/** The decoder frees its memory only at the end of a piece, so a reader that stops early waits for that. */
const PIECE_BYTES = 2 ** 14;

export async function zstdDecoder(): Promise<ZSTDDecoder> {
  const decoder = new ZSTDDecoder();
  await decoder.init();
  return decoder;
}

async function* smallPieces(chunks: Chunks): AsyncGenerator<Buffer> {
  for await (const chunk of chunks) {
    for (let at = 0; at < chunk.length; at += PIECE_BYTES) yield Buffer.from(chunk.subarray(at, at + PIECE_BYTES));
  }
}

/** The decoder pulls its input and cannot wait for it. It takes at most one piece for each that it gives. */
export async function* unzstd(chunks: Chunks): AsyncIterable<Unpacked> {
  const pieces = smallPieces(chunks);
  let ready: Buffer | undefined;
  let packedBytes = 0;
  /** At a fault it gives empty pieces for ever. Otherwise each of those takes at least a byte of input. */
  let idleSteps = 0;
  function* input(): Iterable<Buffer> {
    while (ready) {
      const piece = ready;
      ready = undefined;
      packedBytes += piece.length;
      idleSteps = 0;
      yield piece;
    }
  }
  const output = (await zstdDecoder()).decodeStreaming(input());
  const step = (): Uint8Array | undefined => {
    const { value } = output.next();
    if (value?.length === 0 && ++idleSteps > PIECE_BYTES) throw new InputError('the zstd data is damaged');
    return value;
  };
  try {
    for (;;) {
      ready ??= (await pieces.next()).value;
      const bytes = step();
      if (!bytes) return;
      if (bytes.length > 0) yield { bytes: bytesOf(bytes), packedBytes };
    }
  } catch (error) {
    throw /^Incomplete stream/.test((error as Error).message) ? cutShort('zstd') : error;
  } finally {
    ready = undefined;
    try {
      while (step());
    } catch {
      // The decoder objects to the rest that it was never given.
    }
    await pieces.return(undefined);
  }
}
