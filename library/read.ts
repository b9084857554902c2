import { availableParallelism } from 'node:os';
import { fileURLToPath } from 'node:url';
import { InputError } from '../core/base/errors.ts';
import { ThreadPool } from '../core/engine/threads.ts';
import { parseReadOptions } from '../core/formats/options.ts';
import { readInstance as readContent } from '../core/formats/read.ts';
import { overriding } from '../core/job-file.ts';
import { readLocalJob } from '../core/local-job.ts';
import { readEarlierAt } from '../core/result/earlier.ts';
import { handleOf } from './instance.ts';
import type { ReadOptions, Source } from './read-options.ts';
import { inLibraryWords } from './spelling.ts';
import type { Instance } from './types.ts';

/** A stream whose encoding was set gives text. */
async function* asBytes(chunks: AsyncIterable<Uint8Array | string>): AsyncGenerator<Uint8Array> {
  for await (const chunk of chunks) yield typeof chunk === 'string' ? Buffer.from(chunk) : chunk;
}

function sourceOf(source: Source): string | Uint8Array | AsyncIterable<Uint8Array> {
  if (typeof source === 'string' || source instanceof Uint8Array) return source;
  if (source instanceof URL && source.protocol === 'file:') return fileURLToPath(source);
  if (Symbol.asyncIterator in Object(source)) return asBytes(source as AsyncIterable<Uint8Array | string>);
  throw new InputError('expected a path, a file: URL, bytes or a stream');
}

/**
 * Reads an instance in any supported format, packed or not, a folder or a job, to solve or verify as often as you like.
 * A job's options hold wherever none is given, here and in `solve`.
 */
export async function readInstance(source: Source, options: ReadOptions = {}): Promise<Instance> {
  const given = parseReadOptions(options);
  const pool = new ThreadPool(availableParallelism());
  return inLibraryWords(async () => {
    const own = sourceOf(source);
    const job = typeof own === 'string' ? await readLocalJob(own) : undefined;
    if (!job) return handleOf(await readContent(own, { ...given, pool }));
    const read = overriding(job.read, given);
    const start = job.start === undefined ? undefined : await readEarlierAt(job.start, read.encoding);
    return handleOf(await readContent(job.input, { ...read, pool }), { ...job.settings, tables: job.tables, start });
  }).finally(() => pool.close());
}
