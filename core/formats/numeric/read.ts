import type { Instance } from '../../model/instance.ts';
import type { Chunks } from '../input/chunks.ts';
import { forEachBlock } from '../input/whole-lines.ts';
import { adjlistReader, snapReader } from './edge-lists.ts';
import { fimiReader } from './fimi.ts';
import { lineReader, readHeader } from './line-formats.ts';
import { Lines } from './lines.ts';
import { OrlibReader } from './orlib.ts';
import type { NumericFile, Reader } from './reader.ts';
import type { LineFormatName } from './records.ts';

export type NumericFormat = LineFormatName | 'orlib' | 'snap' | 'adjlist' | 'fimi' | 'weighted-fimi';

export function readerFor(format: NumericFormat, file: NumericFile): Reader {
  if (format === 'orlib') return new OrlibReader(file.problem, file.bytes);
  if (format === 'snap') return snapReader(file);
  if (format === 'adjlist') return adjlistReader(file);
  if (format === 'fimi' || format === 'weighted-fimi') return fimiReader(format, file);
  return lineReader(readHeader(format, file.sample, file), file.bytes);
}

/** Hands each block of the text to `take`, cut into tokens. Returns the number of lines. */
export async function scanLines(text: Chunks, take: (lines: Lines) => void): Promise<number> {
  const lines = new Lines();
  await forEachBlock(text, (block) => {
    lines.scan(block);
    take(lines);
  });
  return lines.before + lines.count;
}

export async function readNumeric(format: NumericFormat, file: NumericFile): Promise<Instance> {
  const reader = readerFor(format, file);
  return reader.finish(await scanLines(file.text, (lines) => reader.add(lines))).instance;
}
