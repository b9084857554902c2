// Reads the upload that a job claimed, and never a later one.
import { buffer } from 'node:stream/consumers';
import { SncCoverError } from '../../core/base/errors.ts';
import { inFile } from '../../core/formats/faults.ts';
import type { ReadOptions } from '../../core/formats/options.ts';
import { readInstance } from '../../core/formats/read.ts';
import { type Fetch, HEAD_BYTES, planSplit, type SplitPlan } from '../../core/formats/split.ts';
import type { Instance } from '../../core/model/instance.ts';
import type { Environment } from '../environment.ts';
import { holdsMoreThan } from '../garbage.ts';
import { Superseded } from '../run/halt.ts';
import { readerLimit, streamLimit } from '../run/sizing.ts';
import type { Job } from '../run/state.ts';
import { ConditionFailed, type Store } from '../store/store.ts';
import { uploadId } from './identity.ts';

/** A format that was guessed from its start is trusted only in a file larger than this. */
const GUESS_FROM_BYTES = 2 ** 20;

/** The options that a reading by byte range obeys, or that mean nothing to a format that is read so. */
const SPLIT_OPTIONS = /^(name|format|problem|encoding|decimal|(set|element|weight|source|target)Column)$/;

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

/** An input that was deleted has no successor, so its run may finish. */
export async function checkStillNewest(store: Store, { key, upload }: Job): Promise<void> {
  const info = await store.head(key);
  if (info && uploadId(key, info) !== upload) throw replaced();
}

/** How the input splits by byte range; undefined if it must be read as one stream. */
export async function splitOf(store: Store, job: Job, read: ReadOptions): Promise<SplitPlan | undefined> {
  if (!Object.keys(read).every((option) => SPLIT_OPTIONS.test(option))) return undefined;
  const head = await buffer(fetcher(store, job)(0, Math.min(job.size, HEAD_BYTES)));
  const split = await inFile(read.name, async () => planSplit(head, job.size, read));
  return split?.isGuess && job.size <= GUESS_FROM_BYTES ? undefined : split;
}

const REMEDY =
  'Shards read rail, DIMACS, PACE and binary files of any size, if not gzipped and with no reading option ' +
  'but format and problem: snc-cover convert FILE --to binary makes one';

const tooLarge = (name: string | undefined, found: string): SncCoverError =>
  new SncCoverError('TOO_LARGE', `${name}: found ${found}. ${REMEDY}`);

/** What a text takes in memory depends on its shape, so the reader is watched, and stopped before Lambda kills it. */
async function* whileMemoryLasts(chunks: AsyncIterable<Uint8Array>, bytes: number, refusal: Error): ReturnType<Fetch> {
  for await (const chunk of chunks) {
    yield chunk;
    if (holdsMoreThan(bytes)) throw refusal;
  }
}

export async function readWhole({ store, memoryMb }: Environment, job: Job, read: ReadOptions): Promise<Instance> {
  const maxBytes = streamLimit(memoryMb);
  const mebibytes = Math.floor(maxBytes / 2 ** 20);
  const tooLong = tooLarge(read.name, `more than ${mebibytes} MiB, once unpacked, which is all that one Lambda reads`);
  if (job.size > maxBytes) throw tooLong;
  const tooMany = tooLarge(read.name, `more sets and elements than one Lambda of ${memoryMb} MB can hold`);
  const chunks = whileMemoryLasts(fetcher(store, job)(0, job.size), readerLimit(memoryMb), tooMany);
  return readInstance(chunks, { ...read, maxBytes }).catch((error) => {
    throw error.code === 'TOO_LARGE' && error.message.includes(`${maxBytes} bytes`) ? tooLong : error;
  });
}
