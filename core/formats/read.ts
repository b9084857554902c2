import { stat } from 'node:fs/promises';
import type { Instance } from '../model/instance.ts';
import { isBinary } from './binary/layout.ts';
import { readBinary } from './binary/read.ts';
import { detectFormat, isJson, takeSample } from './detect.ts';
import { inFile } from './faults.ts';
import type { Format } from './format-names.ts';
import { copies, type Lookahead } from './input/chunks.ts';
import { decodeText, SIGNATURE_BYTES, withBytes } from './input/open.ts';
import { readLcov } from './lcov.ts';
import { readNumeric } from './numeric/read.ts';
import { numberOf } from './numeric/sample.ts';
import { readBareNumbers } from './numeric/trial.ts';
import type { ReadOptions, Source } from './options.ts';
import { readOnThreads } from './parallel.ts';

/** What a stream is taken to hold. Lists grow past it. */
const STREAM_BYTES = 2 ** 20;

/** 0 for a stream or a pipe, and for a file that is not there. */
async function sizeOf(source: Source): Promise<number> {
  if (typeof source !== 'string') return source instanceof Uint8Array ? source.length : 0;
  const stats = await stat(source).catch(() => undefined);
  return stats?.isFile() ? stats.size : 0;
}

// JSON's and CSV's libraries are loaded on first use, since start-up is most of what a small file costs.
async function readText(
  text: Lookahead,
  bytes: number,
  given: Exclude<Format, 'binary'> | undefined,
  options: ReadOptions,
): Promise<Instance> {
  if (given === 'json' || (!given && (await isJson(text)))) {
    return (await import('./json/read.ts')).readJson(copies(text), options);
  }
  const sample = await takeSample(text);
  const format = given ?? detectFormat(sample);
  if (format === 'lcov') return readLcov(text, options.problem);
  if (format === 'csv' || format === 'tsv') return (await import('./tables/read.ts')).readTable(text, sample, options);
  const file = { text, sample, bytes, problem: options.problem, allowsText: false };
  if (format === 'numbers') return readBareNumbers(file);
  const startsWithText = sample.words.some((word) => Number.isNaN(numberOf(word)));
  return readNumeric(format, { ...file, allowsText: given !== undefined || startsWithText });
}

async function readAsStated(source: Source, options: ReadOptions): Promise<Instance> {
  const size = await sizeOf(source);
  const instance = typeof source === 'string' ? await readOnThreads(source, size, options) : undefined;
  if (instance) return instance;
  const { format, problem, encoding, maxBytes } = options;
  return withBytes(source, maxBytes, async (bytes) => {
    if (format === 'binary' || (!format && isBinary(await bytes.peek(SIGNATURE_BYTES)))) {
      return readBinary(bytes, size || STREAM_BYTES, problem);
    }
    return readText(await decodeText(bytes, encoding), size || STREAM_BYTES, format, options);
  });
}

/** Applies `weights`, `required`, `forbidden` and `universe` to an instance from anywhere. */
export async function amendInstance(stated: Instance, options: ReadOptions): Promise<Instance> {
  const { weights, required, forbidden, universe } = options;
  let instance = stated;
  if (weights !== undefined)
    instance = await (await import('./tables/weights.ts')).applyWeights(instance, weights, options);
  if (required?.length || forbidden?.length) instance = (await import('./restrict.ts')).constrain(instance, options);
  return universe ? (await import('./restrict.ts')).narrowUniverse(instance, universe) : instance;
}

/** Reads an instance in any format, gzipped or not. A string is a file's path. */
export async function readInstance(source: Source, options: ReadOptions = {}): Promise<Instance> {
  const name = options.name ?? (typeof source === 'string' ? source : undefined);
  return amendInstance(await inFile(name, () => readAsStated(source, { ...options, name })), options);
}
