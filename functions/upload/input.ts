// Reads the upload that a job claimed, and never a later one.
import { SncCoverError } from '../../core/base/errors.ts';
import type { ReadOptions } from '../../core/formats/options.ts';
import { readInstance } from '../../core/formats/read.ts';
import type { Fetch } from '../../core/formats/split.ts';
import type { Instance } from '../../core/model/instance.ts';
import { holdsMoreThan } from '../garbage.ts';
import { Superseded } from '../run/halt.ts';
import { readerLimit, streamLimit } from '../run/sizing.ts';
import type { Job } from '../run/state.ts';
import { ConditionFailed, type Store } from '../store/store.ts';
import { uploadId } from './identity.ts';

/** An input in the bucket or on disk. */
export interface Source {
  readonly size: number;
  readonly fetch: Fetch;
}

const replaced = (): Superseded => new Superseded('a newer upload has replaced the input');

export function fetcher(store: Store, { key, etag }: Job): Fetch {
  return async function* fetch(from, to) {
    if (from === to) return;
    try {
      const opened = await store.open(key, { from, to, expected: etag });
      if (!opened) throw new SncCoverError('BAD_INPUT', 'the input was deleted while it was being solved');
      yield* opened.chunks;
    } catch (error) {
      throw error instanceof ConditionFailed ? replaced() : error;
    }
  };
}

export const sourceOf = (store: Store, job: Job): Source => ({ size: job.size, fetch: fetcher(store, job) });

/** An input that was deleted has no successor, so its run may finish. */
export async function checkStillNewest(store: Store, { key, upload }: Job): Promise<void> {
  const info = await store.head(key);
  if (info && uploadId(key, info) !== upload) throw replaced();
}

const SPLIT_REMEDY =
  'Shards read rail, DIMACS, PACE and binary files and tables of pairs or edges at any size, if not gzipped and with ' +
  'no option that changes the problem: snc-cover convert FILE --to binary makes one';

export const MODEL_REMEDY =
  'Shards solve no demands, cover or budget: give the Lambdas more memory, or use the command line';

function tooLarge({ name, demand, cover, budget }: ReadOptions, found: string): SncCoverError {
  const remedy = (demand ?? cover ?? budget) === undefined ? SPLIT_REMEDY : MODEL_REMEDY;
  return new SncCoverError('TOO_LARGE', `${name}: found ${found}. ${remedy}`);
}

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
    throw error.code === 'TOO_LARGE' && error.message.includes(`${maxBytes} bytes`) ? tooLong : error;
  });
}
