// An edge list with no header, range by range. Each range's reader sees the file's first edge first, and so expects the
// same columns of every line.
import { type Note, NoteList } from '../../base/notes.ts';
import { EDGE_DATA_NOTE } from '../build.ts';
import { quote } from '../faults.ts';
import { chunksOf, Lookahead } from '../input/chunks.ts';
import { type Piece, type Stretch, unsplittable, withStretch } from '../input/pieces.ts';
import { forEachBlock, wholeLinesLength } from '../input/whole-lines.ts';
import { doubtAbout } from '../numeric/doubts.ts';
import { snapReader } from '../numeric/edge-lists.ts';
import { headerlessFormat } from '../numeric/headerless.ts';
import { Lines } from '../numeric/lines.ts';
import { readNumeric } from '../numeric/read.ts';
import type { NumericFile } from '../numeric/reader.ts';
import { outlineOf, resemblanceOf } from '../numeric/resemblance.ts';
import { type Sample, sampleOf } from '../numeric/sample.ts';
import type { ReadOptions } from '../options.ts';
import { HEAD_BYTES } from '../split.ts';
import { type Labelled, type LocalRecords, NO_IDS } from './range.ts';

export interface LabelledSnap extends Labelled {
  readonly table?: undefined;
  /** The words of the first line of data, and its number. */
  readonly firstEdge: readonly string[];
  readonly firstLine: number;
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

export async function planSnap(file: NumericFile): Promise<LabelledSnap | undefined> {
  const { sample, allowsText, isNamed } = file;
  const head = await new Lookahead(file.text).peek(HEAD_BYTES);
  const lines = head.length < HEAD_BYTES ? head : head.subarray(0, wholeLinesLength(head));
  if (sampleOf(lines, true).words.length === 0) return undefined;
  const { problem, notes = [] } = await readNumeric('snap', { ...file, text: chunksOf(lines), bytes: lines.length });
  const layout = problem === 'dominating-set' ? 'neighbours' : 'edges';
  return {
    format: 'snap',
    problem,
    layout,
    firstEdge: sample.words,
    firstLine: sample.line,
    allowsText,
    isNamed,
    notes,
  };
}

export async function readSnapRange(
  plan: LabelledSnap,
  [piece]: readonly (Piece | undefined)[],
  options: ReadOptions,
): Promise<LocalRecords<SnapAccount>> {
  const firstLine = Buffer.from(`${plan.firstEdge.join(' ')}\n`);
  const sample = sampleOf(firstLine, true);
  const reader = snapReader({
    text: chunksOf(firstLine),
    sample,
    bytes: piece ? piece.to - piece.from : 0,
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
  const addAll = ({ text, linesBefore }: Stretch): Promise<void> => {
    lines.before = linesBefore - lines.count;
    return forEachBlock(text, add);
  };
  if (piece) await withStretch(piece, options, addAll);
  const { system, setNames, setCount, notes = [] } = reader.finish(lines.before + lines.count).instance;
  const { elementStart, elementSets } = system;
  const items = new Int32Array(2 * (system.elementCount - 1));
  for (let edge = 1, at = 0; at < items.length; edge++) {
    items[at++] = elementSets[elementStart[edge]];
    items[at++] = elementSets[elementStart[edge + 1] - 1];
  }
  const account = { edges: items.length / 2, hasEdgeData: notes.some(({ code }) => code === EDGE_DATA_NOTE.code) };
  return { items, set: { names: setNames, count: setCount }, element: NO_IDS, account };
}

/** The notes of the whole file. Throws where its first line may be a header, which only a reader of all can rule out. */
export function snapNotes(plan: LabelledSnap, accounts: readonly SnapAccount[]): Note[] {
  const { firstEdge, isNamed, firstLine, notes } = plan;
  const others = accounts.reduce((sum, { edges }) => sum + edges, -1);
  if (!isNamed && firstEdge.slice(0, 2).some((word) => Number(word) === others)) {
    const found = `${quote(firstEdge.join(' '))}, which may count the other lines`;
    throw unsplittable(found, 'name its format, which is snap if that line is an edge', firstLine);
  }
  return new NoteList()
    .add(...(accounts.some(({ hasEdgeData }) => hasEdgeData) ? [EDGE_DATA_NOTE] : []), ...notes)
    .all();
}
