import { InputError } from '../../base/errors.ts';
import { cutShort } from '../faults.ts';
import { FREE_UNPACKED_BYTES, MAX_EXPANSION, tooLarge } from '../limits.ts';
import { type Chunks, copies, type Unpacked } from './chunks.ts';

export type Packing = 'gzip' | 'zstd';

/** A zstd file may start with a frame that is to be skipped, as pzstd writes it. */
export function packingOf(head: Buffer): Packing | undefined {
  const signature = head.toString('hex', 0, 4);
  if (signature.startsWith('1f8b')) return 'gzip';
  return /^(28b52ffd|5.2a4d18)/.test(signature) ? 'zstd' : undefined;
}

async function* gunzip(chunks: Chunks): AsyncIterable<Unpacked> {
  const [{ createGunzip }, { pipeline }] = await Promise.all([import('node:zlib'), import('node:stream')]);
  const inflater = createGunzip({ chunkSize: 2 ** 18 });
  // A failure anywhere in the pipeline also ends the loop below.
  pipeline(copies(chunks), inflater, () => {});
  try {
    for await (const bytes of inflater) yield { bytes, packedBytes: inflater.bytesWritten };
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code === 'Z_BUF_ERROR') throw cutShort('gzip');
    throw code?.startsWith('Z_') ? new InputError(`the gzip data is damaged: ${message}`) : error;
  }
}

export async function* unpack(chunks: Chunks, packing: Packing): Chunks {
  const output = packing === 'gzip' ? gunzip(chunks) : (await import('./zstd.ts')).unzstd(chunks);
  let expanded = 0;
  // Output that is too dense waits here, so that no reader spends time on a file that will be refused.
  const held: Buffer[] = [];
  for await (const { bytes, packedBytes } of output) {
    held.push(bytes);
    expanded += bytes.length;
    const excess = expanded - MAX_EXPANSION * packedBytes;
    if (excess > FREE_UNPACKED_BYTES) {
      throw tooLarge(`the ${packing} data expands more than ${MAX_EXPANSION} times: if that is right, unpack it first`);
    }
    if (excess <= 0) yield* held.splice(0);
  }
  yield* held;
}
