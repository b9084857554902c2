// Whether a file whose ids are numbers can be read in ranges, and how. `split.ts` reads them.
import { bytesOf } from '../base/arrays.ts';
import { SncCoverError } from '../base/errors.ts';
import type { Problem } from '../model/instance.ts';
import { checkSize, decodeHeader, isBinary } from './binary/layout.ts';
import { problemOf } from './binary/read.ts';
import { packingOf } from './input/compression.ts';
import { byteOrderMarkLength, wideEncodingOf } from './input/encoding.ts';
import { guessLineFormat } from './numeric/guess.ts';
import { readHeader } from './numeric/line-formats.ts';
import { isPositional } from './numeric/ranges.ts';
import type { Header, LineFormatName } from './numeric/records.ts';
import { type Sample, sampleOf } from './numeric/sample.ts';
import type { ReadOptions } from './options.ts';
import { REGISTRY, sniffed } from './registry.ts';
import { DOCUMENT_BYTES, isParquet } from './sniff.ts';
import { HEAD_BYTES, offsetAfterLines, type SplitPlan } from './split.ts';

function planBinary(head: Buffer, size: number, asked: Problem | undefined): SplitPlan {
  const binary = decodeHeader(head);
  checkSize(binary, size);
  const { setCount, elementCount } = binary;
  const counts = { setCount, elementCount, size, needsCount: false, isGuess: false };
  return { format: 'binary', problem: problemOf(binary, asked), layout: 'elements', ...counts, binary };
}

/** A guess that cannot state the problem says nothing of the file, which another format may read. */
function headerOf(format: LineFormatName, sample: Sample, options: ReadOptions, isGuess: boolean): Header | undefined {
  try {
    return readHeader(format, sample, options);
  } catch (error) {
    if (isGuess && error instanceof SncCoverError && error.code === 'BAD_OPTION') return undefined;
    throw error;
  }
}

function planText(head: Buffer, size: number, options: ReadOptions): SplitPlan | undefined {
  const content = head.subarray(byteOrderMarkLength(head));
  // Ranges are cut at LF, so lines that end in CR alone do not split.
  if (/\r[^\n]/.test(content.toString('latin1'))) return undefined;
  const sample = sampleOf(content, head.length >= size);
  const start = content.toString('latin1', 0, DOCUMENT_BYTES);
  const declared =
    options.format ??
    sniffed(({ document }) => document?.(start, options)) ??
    sniffed(({ lines }) => lines?.(sample, options));
  const format = declared ?? guessLineFormat(sample, options.problem);
  if (format === undefined || REGISTRY[format].split !== 'numbered' || sample.words.length === 0) return undefined;
  const bodyOffset = offsetAfterLines(head, sample.line);
  if (bodyOffset === undefined) return undefined;
  const isGuess = declared === undefined;
  const text = headerOf(format as LineFormatName, sample, options, isGuess);
  if (!text) return undefined;
  const { problem, layout, setCount, elementCount } = text;
  const needsCount = isPositional(text);
  return {
    format,
    problem,
    layout,
    setCount,
    elementCount,
    size,
    needsCount,
    isGuess,
    notes: text.notes,
    text,
    bodyOffset,
  };
}

/**
 * The plan for a file of `size` bytes that starts with `head`; undefined if it can only be read as one stream. The
 * options that change an instance once it is read, such as `weights`, are the caller's to apply.
 */
export function planSplit(head: Uint8Array, size: number, options: ReadOptions = {}): SplitPlan | undefined {
  const bytes = bytesOf(head).subarray(0, HEAD_BYTES);
  if (packingOf(bytes) || isParquet(bytes) || options.directed) return undefined;
  if (options.format ? options.format === 'binary' : isBinary(bytes)) return planBinary(bytes, size, options.problem);
  return wideEncodingOf(bytes) || options.encoding ? undefined : planText(bytes, size, options);
}
