// How large a labelled input is likely to be, from some stretches all over it.
import { unlessOurs } from '../../base/errors.ts';
import { NameTable, viewOf } from '../../model/name-table.ts';
import { withInput } from '../input/input.ts';
import { isPlainText, type Piece, piecesOf, wholePiece } from '../input/pieces.ts';
import { type Part, sizeOf, storedBytes } from '../input/stored.ts';
import { wholeLinesLength } from '../input/whole-lines.ts';
import type { ReadOptions } from '../options.ts';
import { asText } from './numbering.ts';
import { type LabelledPlan, readPieces } from './plan.ts';
import type { LocalRecords, Side } from './range.ts';

const STRETCHES = 16;
const STRETCH_BYTES = 2 ** 18;
const STRETCH_ROWS = 2 ** 14;
/** Fewer stretches than this are each cut into several samples, with gaps between. */
const FEWEST_SAMPLES = 8;
/** Two samples that share this many times the usual number of ids are not independent. */
const ECHO = 10;

/** The most text that one stretch of a packed part is made into. */
const MAX_UNPACKED_BYTES = 2 ** 24;
/** Where no stretch can be read on its own. */
const BLIND = { bytesPerRow: 40, set: { perRow: 0.2, bytes: 16 }, element: { perRow: 0.5, bytes: 16 } };

/** What the stretches suggest of the sets' ids, or of the elements'. */
export interface LikelyIds {
  readonly count: number;
  /** The mean length of one. */
  readonly bytes: number;
  /** How many ids a few rows that follow each other name, for each pair or edge. Sorted rows name fewer. */
  readonly perRow: number;
}

export interface Likely extends Record<Side, LikelyIds> {
  /** Pairs or edges. */
  readonly rows: number;
}

/** A piece to read, and how many of the input's bytes it stands for. */
interface Stretch {
  readonly piece: Piece;
  readonly bytes: number;
}

/** The first rows of the row groups at these places. The footer tells how many rows the file's bytes hold. */
async function inParquet(part: Part, places: readonly number[]): Promise<Stretch[]> {
  const { groups, rows } = await (await import('../parquet/grid.ts')).readFooter(part);
  const bytesPerRow = part.size / rows;
  const found = new Set(
    places.flatMap((at) => groups.findLast(({ rowsBefore }) => rowsBefore * bytesPerRow <= at) ?? []),
  );
  const mostRows = Math.ceil((STRETCH_ROWS * places.length) / found.size);
  return [...found].map((group) => {
    const [from, to] = [group.rowsBefore, group.rowsBefore + group.rows].map((row) => row * bytesPerRow);
    return { piece: { part, from, to, mostRows }, bytes: Math.min(group.rows, mostRows) * bytesPerRow };
  });
}

/** The whole lines in the first `size` bytes of a part that can only be read from its start. */
async function inPacked(part: Part, size: number, options: ReadOptions): Promise<Stretch[]> {
  const chunks: Buffer[] = [];
  let length = 0;
  await withInput({ ...part, size }, options, async (input) => {
    for await (const chunk of await input.text()) {
      if (length < MAX_UNPACKED_BYTES) chunks.push(Buffer.from(chunk));
      length += chunk.length;
    }
  }).catch(unlessOurs);
  const text = Buffer.concat(chunks);
  const lines = text.subarray(0, wholeLinesLength(text));
  const piece = wholePiece({ ...storedBytes(lines, part.name), id: part.id });
  return lines.length > 0 ? [{ piece, bytes: (size * lines.length) / length }] : [];
}

async function stretchesIn(plan: LabelledPlan, part: Part, places: number[], options: ReadOptions): Promise<Stretch[]> {
  if (plan.format === 'parquet') return inParquet(part, places);
  if (!(await isPlainText(part, options)))
    return inPacked(part, Math.min(part.size, STRETCH_BYTES * places.length), options);
  if (plan.format === 'json') return [];
  return places.map((from, i) => {
    const to = Math.min(places[i + 1] ?? part.size, from + STRETCH_BYTES);
    return { piece: { part, from, to }, bytes: to - from };
  });
}

/** The items of some rows that follow each other, and the ids that those number. */
interface Sample {
  readonly records: LocalRecords<unknown>;
  readonly items: Int32Array;
}

function samplesOf(all: readonly LocalRecords<unknown>[]): Sample[] {
  if (all.length >= FEWEST_SAMPLES) return all.map((records) => ({ records, items: records.items }));
  return all.flatMap((records) => {
    const length = 2 * Math.floor(records.items.length / (4 * FEWEST_SAMPLES));
    const cut = (i: number): Int32Array => records.items.subarray(2 * i * length, (2 * i + 1) * length);
    return Array.from({ length: FEWEST_SAMPLES }, (_, i) => ({ records, items: cut(i) }));
  });
}

/**
 * A table may list its ids in one order several times, and two samples may meet the same run of them. That would pass
 * for a sign of few ids. So a sample is dropped if it shares far more with an earlier one than most samples do.
 */
function withoutEchoes<Drawn extends { readonly ids: readonly number[] }>(
  samples: readonly Drawn[],
  idCount: number,
): Drawn[] {
  const overlaps = samples.map((sample, index) => {
    const has = new Uint8Array(idCount);
    for (const id of sample.ids) has[id] = 1;
    return samples.slice(0, index).map(({ ids }) => ids.reduce((sum, id) => sum + has[id], 0));
  });
  const sorted = overlaps.flat().sort((one, other) => one - other);
  const most = ECHO * (1 + sorted[sorted.length >> 1]);
  return samples.filter((_, index) => overlaps[index].every((shared) => shared <= most));
}

/**
 * By Chao and Lin's estimator for samples that are drawn without replacement: from the ids that one sample has and
 * those that two have. It also suits sorted rows, where no two samples share an id.
 */
function likelyIds({ layout }: LabelledPlan, side: Side, all: readonly Sample[], rows: number): LikelyIds {
  const ids = new NameTable();
  const sampled = all.map(({ records, items }) => {
    const { bytes, start } = asText(records[side]);
    const text = viewOf(bytes);
    const own = new Set(
      items.filter((_, i) => (layout === 'pairs' ? i % 2 === Number(side === 'set') : side === 'set')),
    );
    return { rows: items.length / 2, ids: Array.from(own, (id) => ids.internBytes(text, start[id], start[id + 1])) };
  });
  const samples = withoutEchoes(sampled, ids.size);
  const inSamples = new Int32Array(ids.size);
  for (const sample of samples) for (const id of sample.ids) inSamples[id]++;
  const sampledRows = samples.reduce((sum, sample) => sum + sample.rows, 0);
  const named = samples.reduce((sum, sample) => sum + sample.ids.length, 0);
  const [once, twice] = [1, 2].map((times) => inSamples.filter((count) => count === times).length);
  const share = sampledRows / rows;
  const pairsOfSamples = (2 * twice * samples.length) / Math.max(1, samples.length - 1);
  const unseen = once > 0 && share < 1 ? once ** 2 / (pairsOfSamples + (once * share) / (1 - share)) : 0;
  const idBytes = asText({ names: ids.names(), count: ids.size }).bytes.length;
  return { count: Math.ceil(ids.size + unseen), bytes: idBytes / (ids.size || 1), perRow: named / (sampledRows || 1) };
}

export async function likelyContent(plan: LabelledPlan, parts: readonly Part[], options: ReadOptions): Promise<Likely> {
  const total = sizeOf(parts);
  const starts = Array.from(
    { length: STRETCHES },
    (_, index) => piecesOf(parts, { index, count: STRETCHES }, false)[0],
  );
  const read: LocalRecords<unknown>[] = [];
  let bytes = 0;
  for (const part of new Set(starts.filter(Boolean).map((piece) => piece.part))) {
    const places = starts.filter((piece) => piece?.part === part).map(({ from }) => from);
    for (const stretch of (await stretchesIn(plan, part, places, options).catch(unlessOurs)) ?? []) {
      const records = await readPieces(plan, [stretch.piece], options).catch(unlessOurs);
      if (records) read.push(records);
      if (records) bytes += stretch.bytes;
    }
  }
  const sampled = read.reduce((sum, { items }) => sum + items.length / 2, 0);
  const rows = Math.ceil(sampled > 0 ? (sampled * total) / bytes : total / BLIND.bytesPerRow);
  const samples = samplesOf(read);
  const idsOf = (side: Side): LikelyIds =>
    sampled > 0
      ? likelyIds(plan, side, samples, rows)
      : { ...BLIND[side], count: Math.ceil(rows * BLIND[side].perRow) };
  return { rows, set: idsOf('set'), element: idsOf('element') };
}
