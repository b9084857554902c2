import { InputError } from '../../base/errors.ts';
import { mismatch } from '../faults.ts';
import { FREE_GZIP_BYTES, MAX_GZIP_RATIO, tooLarge } from '../limits.ts';
import { type Chunks, copies } from './chunks.ts';

export const isGzip = (head: Buffer): boolean => head[0] === 0x1f && head[1] === 0x8b;

export async function* gunzip(chunks: Chunks): Chunks {
  const [{ createGunzip }, { pipeline }] = await Promise.all([import('node:zlib'), import('node:stream')]);
  const inflater = createGunzip({ chunkSize: 2 ** 18 });
  // A failure anywhere in the pipeline also ends the loop below.
  pipeline(copies(chunks), inflater, () => {});
  let expanded = 0;
  // Output that is too dense waits here, so that no reader spends time on a file that will be refused.
  const held: Buffer[] = [];
  try {
    for await (const chunk of inflater) {
      held.push(chunk);
      expanded += chunk.length;
      const excess = expanded - MAX_GZIP_RATIO * inflater.bytesWritten;
      if (excess > FREE_GZIP_BYTES) {
        throw tooLarge(`the gzip data expands more than ${MAX_GZIP_RATIO} times: if that is right, unpack it first`);
      }
      if (excess <= 0) yield* held.splice(0);
    }
    yield* held;
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code === 'Z_BUF_ERROR') throw mismatch('the end of the file', 'more gzip data: the file is cut short');
    throw code?.startsWith('Z_') ? new InputError(`the gzip data is damaged: ${message}`) : error;
  }
}
