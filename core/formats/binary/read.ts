import { sharedBytes } from '../../base/arrays.ts';
import type { Instance, Problem } from '../../model/instance.ts';
import { buildInstance } from '../build.ts';
import { chooseProblem } from '../faults.ts';
import type { Lookahead } from '../input/chunks.ts';
import {
  type BinaryHeader,
  checkSize,
  decodeHeader,
  MOST_HEADER_BYTES,
  offsetOf,
  type Section,
  STORED_PROBLEMS,
  sectionLengths,
} from './layout.ts';
import { BinarySlices, type Load } from './slices.ts';

/** A section being filled. It takes no more memory than the file's own size, or the bytes that came, justify. */
class Filling {
  readonly offset: number;
  private readonly length: number;
  bytes: Uint8Array = sharedBytes(0);

  constructor(offset: number, length: number) {
    this.offset = offset;
    this.length = length;
  }

  /** Takes its part of a chunk that starts at `at` in a file of about `size` bytes. */
  take(chunk: Buffer, at: number, size: number): void {
    const from = Math.max(at, this.offset);
    const to = Math.min(at + chunk.length, this.offset + this.length);
    if (from >= to) return;
    if (to - this.offset > this.bytes.length) {
      const larger = sharedBytes(Math.min(this.length, Math.max(size, 4 * (to - this.offset))));
      larger.set(this.bytes);
      this.bytes = larger;
    }
    this.bytes.set(chunk.subarray(from - at, to - at), from - this.offset);
  }
}

/** Copies each section into an array of its own: together they may be longer than any one array can be. */
async function loadSections(header: BinaryHeader, file: Lookahead, size: number): Promise<Load> {
  const lengths = Object.entries(sectionLengths(header)) as [Section, number][];
  const sections = lengths.map(([section, length]) => new Filling(offsetOf(header, section), length));
  let at = 0;
  for await (const chunk of file) {
    for (const section of sections) section.take(chunk, at, size);
    at += chunk.length;
    if (at > offsetOf(header)) break;
  }
  checkSize(header, at);
  return async (from, to) =>
    sections.find(({ offset, bytes }) => offset === from && bytes.length === to - from)?.bytes ?? sharedBytes(0);
}

export const problemOf = (header: BinaryHeader, asked: Problem | undefined): Problem =>
  chooseProblem('binary', [STORED_PROBLEMS[header.problem]], asked);

export async function readBinary(file: Lookahead, size: number, asked: Problem | undefined): Promise<Instance> {
  const header = decodeHeader(await file.peek(MOST_HEADER_BYTES));
  const problem = problemOf(header, asked);
  const { setCount, elementCount } = header;
  const slices = new BinarySlices(header, await loadSections(header, file, size));
  const setNames = await slices.names('set', 0, setCount);
  const elementNames = await slices.names('element', 0, elementCount);
  const rows = await slices.rows(0, elementCount);
  const description = { format: 'binary', problem, setNames, elementNames };
  const instance = buildInstance(await slices.weights(0, setCount), { layout: 'elements', rows }, description);
  return { ...instance, ...(await slices.constraints()), ...(await slices.goal(0, elementCount)) };
}
