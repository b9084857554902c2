// An edge list with no header, range by range. Each range's reader sees the file's first edge first, and so expects the
// same columns of every line.
import { type Note, NoteList } from '../../base/notes.ts';
import { EDGE_DATA_NOTE } from '../build.ts';
import { quote } from '../faults.ts';
import { chunksOf } from '../input/chunks.ts';
import { forEachBlock, wholeLinesLength } from '../input/whole-lines.ts';
import { doubtAbout } from '../numeric/doubts.ts';
import { snapReader } from '../numeric/edge-lists.ts';
import { headerlessFormat } from '../numeric/headerless.ts';
import { Lines } from '../numeric/lines.ts';
import { readNumeric } from '../numeric/read.ts';
import { outlineOf, resemblanceOf } from '../numeric/resemblance.ts';
import { type Sample, sampleOf } from '../numeric/sample.ts';
import type { ReadOptions } from '../options.ts';
import { offsetAfterLines } from '../split.ts';
import { type Labelled, type LocalRecords, NO_IDS, type Stretch, unsplittable } from './range.ts';

export interface LabelledSnap extends Labelled {
  readonly table?: undefined;
  /** The words of the first line of data, which lies before the ranges. */
  readonly firstEdge: readonly string[];
  readonly allowsText: boolean;
  readonly isNamed: boolean;
  /** What the file's start shows. */
  readonly notes: readonly Note[];
}

export interface SnapAccount {
  readonly edges: number;
  readonly hasEdgeData: boolean;
}

/** Whether lines of bare numbers are edges, with no sign of any other format. */
export function seemsSnap(sample: Sample, { problem }: ReadOptions): boolean {
  const outline = outlineOf(sample);
  const resemblance = resemblanceOf(outline, problem);
  if (resemblance.certain || resemblance.likely.length > 0) return false;
  const format = headerlessFormat(sample, outline, resemblance, problem);
  return format === 'snap' && !doubtAbout(format, sample, outline, resemblance, problem);
}

/** `head` is the file's start as it is stored, and `content` the same without a byte-order mark. */
export async function planSnap(
  { head, content, sample }: { readonly head: Buffer; readonly content: Buffer; readonly sample: Sample },
  allowsText: boolean,
  options: ReadOptions,
): Promise<LabelledSnap | undefined> {
  const bodyOffset = offsetAfterLines(head, sample.line);
  if (bodyOffset === undefined) return undefined;
  const isNamed = options.format !== undefined;
  const text = chunksOf(content.subarray(0, wholeLinesLength(content)));
  const file = { text, sample, bytes: content.length, problem: options.problem, allowsText, isNamed };
  const { problem, notes = [] } = await readNumeric('snap', file);
  const layout = problem === 'dominating-set' ? 'neighbours' : 'edges';
  const place = { bodyOffset, headLines: sample.line };
  return { format: 'snap', problem, layout, ...place, firstEdge: sample.words, allowsText, isNamed, notes };
}

export async function readSnapRange(plan: LabelledSnap, stretch: Stretch): Promise<LocalRecords<SnapAccount>> {
  const { text, bytes, linesBefore, isFirst } = stretch;
  const firstLine = Buffer.from(`${plan.firstEdge.join(' ')}\n`);
  const sample = sampleOf(firstLine, true);
  const reader = snapReader({
    text,
    sample,
    bytes,
    problem: 'vertex-cover',
    allowsText: plan.allowsText,
    isNamed: true,
  });
  const lines = new Lines();
  const add = (block: Buffer): void => {
    lines.scan(block);
    reader.add(lines);
  };
  add(firstLine);
  lines.before = linesBefore - lines.count;
  await forEachBlock(text, add);
  const { system, setNames, setCount, notes = [] } = reader.finish(lines.before + lines.count).instance;
  const { elementStart, elementSets } = system;
  const skipped = isFirst ? 0 : 1;
  const items = new Int32Array(2 * (system.elementCount - skipped));
  for (let edge = skipped, at = 0; at < items.length; edge++) {
    items[at++] = elementSets[elementStart[edge]];
    items[at++] = elementSets[elementStart[edge + 1] - 1];
  }
  const account = { edges: items.length / 2, hasEdgeData: notes.some(({ code }) => code === EDGE_DATA_NOTE.code) };
  return { items, set: { names: setNames, count: setCount }, element: NO_IDS, account };
}

/** The notes of the whole file. Throws where its first line may be a header, which only a reader of all can rule out. */
export function snapNotes(plan: LabelledSnap, accounts: readonly SnapAccount[]): Note[] {
  const { firstEdge, isNamed, headLines, notes } = plan;
  const others = accounts.reduce((sum, { edges }) => sum + edges, -1);
  if (!isNamed && firstEdge.slice(0, 2).some((word) => Number(word) === others)) {
    const found = `${quote(firstEdge.join(' '))}, which may count the other lines`;
    throw unsplittable(found, 'name its format, which is snap if that line is an edge', headLines);
  }
  return new NoteList()
    .add(...(accounts.some(({ hasEdgeData }) => hasEdgeData) ? [EDGE_DATA_NOTE] : []), ...notes)
    .all();
}
