import type { Instance, Problem } from '../../model/instance.ts';
import type { Chunks } from '../input/chunks.ts';
import { forEachBlock } from '../input/whole-lines.ts';
import { fimiReader, snapReader } from './labelled.ts';
import { LINE_FORMATS, lineReader } from './line-formats.ts';
import { Lines } from './lines.ts';
import { OrlibReader } from './orlib.ts';
import type { Reader } from './reader.ts';
import type { LineFormatName } from './records.ts';
import type { Sample } from './sample.ts';

export type NumericFormat = LineFormatName | 'orlib' | 'snap' | 'fimi';

/** A text file of numbers, about to be read. */
export interface NumericFile {
  readonly text: Chunks;
  readonly sample: Sample;
  /** About how long it is. */
  readonly bytes: number;
  readonly problem?: Problem;
  /** Whether SNAP's and FIMI's labels may be more than digits. */
  readonly allowsText: boolean;
}

export function readerFor(format: NumericFormat, file: NumericFile): Reader {
  if (format === 'orlib') return new OrlibReader(file.problem, file.bytes);
  if (format === 'snap') return snapReader(file);
  if (format === 'fimi') return fimiReader(file);
  return lineReader(LINE_FORMATS[format].readHeader(file.sample, file.problem), file.bytes);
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
