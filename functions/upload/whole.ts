// Reads all of an input in one Lambda, or says why it cannot.
import { SncCoverError } from '../../core/base/errors.ts';
import { TooManyBytes } from '../../core/formats/limits.ts';
import type { ReadOptions } from '../../core/formats/options.ts';
import { readInstance } from '../../core/formats/read.ts';
import type { Fetch } from '../../core/formats/split.ts';
import type { Instance } from '../../core/model/instance.ts';
import { holdsMoreThan } from '../garbage.ts';
import { readerLimit, streamLimit } from '../run/sizing.ts';
import type { Source } from './input.ts';

const REMEDY =
  'Shards read rail, DIMACS, PACE and binary files and tables of pairs or edges at any size, if not gzipped and with ' +
  'no option that needs the whole file, such as within: snc-cover convert FILE --to binary makes one';

const tooLarge = ({ name }: ReadOptions, found: string): SncCoverError =>
  new SncCoverError('TOO_LARGE', `found ${found}. ${REMEDY}`, { file: name });

/** What a text takes in memory depends on its shape, so the reader is watched, and stopped before Lambda kills it. */
async function* whileMemoryLasts(chunks: AsyncIterable<Uint8Array>, bytes: number, refusal: Error): ReturnType<Fetch> {
  for await (const chunk of chunks) {
    yield chunk;
    if (holdsMoreThan(bytes)) throw refusal;
  }
}

export async function readWhole({ size, fetch }: Source, read: ReadOptions, memoryMb: number): Promise<Instance> {
  const maxBytes = streamLimit(memoryMb);
  const mebibytes = Math.floor(maxBytes / 2 ** 20);
  const tooLong = tooLarge(read, `more than ${mebibytes} MiB, once unpacked, which is all that one Lambda reads`);
  if (size > maxBytes) throw tooLong;
  const tooMany = tooLarge(read, `more sets and elements than one Lambda of ${memoryMb} MB can hold`);
  const chunks = whileMemoryLasts(fetch(0, size), readerLimit(memoryMb), tooMany);
  return readInstance(chunks, { ...read, maxBytes }).catch((error) => {
    throw (error.cause ?? error) instanceof TooManyBytes ? tooLong : error;
  });
}
