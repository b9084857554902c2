import type { Stats } from 'node:fs';
import { stat } from 'node:fs/promises';
import type { Instance } from '../model/instance.ts';
import { amendInstance } from './amend.ts';
import { isBinary } from './binary/layout.ts';
import { readBinary } from './binary/read.ts';
import { detectDocument, detectFormat, isSqlite, takeSample } from './detect.ts';
import { inFile } from './faults.ts';
import type { Format } from './format-names.ts';
import { copies, Lookahead } from './input/chunks.ts';
import { decodeText, SIGNATURE_BYTES, withBytes } from './input/open.ts';
import { readNumeric } from './numeric/read.ts';
import { readBareNumbers } from './numeric/trial.ts';
import { closeUpTuples, startsWithTuples } from './numeric/tuples.ts';
import type { ReadOptions, Source } from './options.ts';
import { readOnThreads } from './parallel.ts';
import { isZip } from './workbook/signature.ts';

/** What a stream is taken to hold. Lists grow past it. */
const STREAM_BYTES = 2 ** 20;

type TextFormat = Exclude<Format, 'binary' | 'xlsx'>;

// All but the formats of numbers are loaded on first use, since start-up is most of what a small file costs.
async function readText(
  text: Lookahead,
  bytes: number,
  named: TextFormat | undefined,
  options: ReadOptions,
): Promise<Instance> {
  const known = named ?? (await detectDocument(text));
  if (known === 'json') return (await import('./json/read.ts')).readJson(copies(text), options);
  if (known === 'coverage-py') return (await import('./suites/reports.ts')).readPythonReport(text, options);
  if (known === 'lp' || known === 'mps') return (await import('./mip/covering.ts')).readProgram(known, text, options);
  const sample = await takeSample(text);
  if (startsWithTuples(sample) && (!named || named === 'snap' || named === 'adjlist')) {
    return readText(new Lookahead(closeUpTuples(text)), bytes, named, options);
  }
  const format = known ?? detectFormat(sample, options);
  if (format === 'lcov') return (await import('./suites/lcov.ts')).readLcov(text, options);
  if (format === 'csv' || format === 'tsv') return (await import('./tables/read.ts')).readTable(text, sample, options);
  const { problem, directed } = options;
  const file = { text, sample, bytes, problem, directed, allowsText: false, isNamed: named !== undefined };
  if (format === 'numbers') return readBareNumbers(file);
  // Below a comment alone, a word among lines of numbers is more likely damage than a label.
  const isPlainEdge =
    format === 'snap' && sample.words.length === 2 && sample.words.every((word) => /^\d+$/.test(word));
  return readNumeric(format, { ...file, allowsText: file.isNamed || !isPlainEdge });
}

async function readBytes(bytes: Lookahead, size: number, options: ReadOptions): Promise<Instance> {
  const { format, problem, encoding } = options;
  const head = await bytes.peek(SIGNATURE_BYTES);
  if (format === 'binary' || (!format && isBinary(head))) return readBinary(bytes, size, problem);
  if (isSqlite(head) && (!format || format === 'coverage-py')) {
    return (await import('./suites/coverage-database.ts')).readDatabase(bytes, options);
  }
  if (format === 'xlsx' || (await isZip(bytes)))
    return (await import('./workbook/read.ts')).readWorkbook(bytes, options);
  return readText(await decodeText(bytes, encoding), size, format, options);
}

async function readPath(path: string, stats: Stats | undefined, options: ReadOptions): Promise<Instance> {
  if (stats?.isDirectory()) return (await import('./suites/folder.ts')).readFolder(path, options);
  const size = stats?.isFile() ? stats.size : 0;
  const instance = await readOnThreads(path, size, options);
  return instance ?? withBytes(path, options.maxBytes, (bytes) => readBytes(bytes, size || STREAM_BYTES, options));
}

async function readAsStated(source: Source, options: ReadOptions): Promise<Instance> {
  if (typeof source === 'string') return readPath(source, await stat(source).catch(() => undefined), options);
  const size = (source instanceof Uint8Array && source.length) || STREAM_BYTES;
  return withBytes(source, options.maxBytes, (bytes) => readBytes(bytes, size, options));
}

/** Reads an instance in any format, gzipped or not. A string is the path of a file or of a folder. */
export async function readInstance(source: Source, options: ReadOptions = {}): Promise<Instance> {
  const name = options.name ?? (typeof source === 'string' ? source : undefined);
  const stated = await inFile(name, () => readAsStated(source, { ...options, name }));
  return amendInstance(stated, options);
}
