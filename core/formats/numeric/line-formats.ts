// What the formats with a header and one record a line share, whether a file is read whole or range by range.
import { sharedFloats } from '../../base/arrays.ts';
import { buildInstance, DIRECTION_NOTE, type Memberships } from '../build.ts';
import { mismatch } from '../faults.ts';
import { checkClaim } from '../limits.ts';
import { unitWeights } from '../weight-list.ts';
import { dimacs, paceDs, paceGr } from './dimacs.ts';
import { hmetis, paceHgr, steiner } from './hypergraph.ts';
import { metis } from './metis.ts';
import { mtx } from './mtx.ts';
import { rail } from './rail.ts';
import type { Question, Reader } from './reader.ts';
import { cutShort, type Header, type LineFormat, type LineFormatName, type Records, type Totals } from './records.ts';
import { type Sample, saysDirected } from './sample.ts';
import { weightedSets } from './weighted-sets.ts';

export const LINE_FORMATS: Readonly<Record<LineFormatName, LineFormat>> = {
  rail,
  'weighted-sets': weightedSets,
  steiner,
  dimacs,
  'pace-gr': paceGr,
  'pace-ds': paceDs,
  metis,
  mtx,
  'pace-hgr': paceHgr,
  hmetis,
};

export function readHeader(format: LineFormatName, sample: Sample, { problem, directed }: Question): Header {
  const header = LINE_FORMATS[format].readHeader(sample, problem);
  // METIS and a symmetric matrix state each edge in both directions.
  if (header.layout !== 'neighbours' || format === 'metis' || header.symmetric) return header;
  if (directed) return { ...header, layout: 'arcs' };
  const maybeDirected = directed === undefined && (format === 'mtx' || saysDirected(sample));
  return maybeDirected ? { ...header, notes: [...(header.notes ?? []), DIRECTION_NOTE] } : header;
}

/** Checks a whole body against its header. Only then may anything of the header's sizes be allocated. */
export function checkBody(header: Header, totals: Totals): void {
  const { recordCount, recordNoun, edgeCount, line } = header;
  // The blank line of a last, isolated vertex vanishes with the file's final newline.
  const lacksBlankLine = edgeCount === totals.rowCount && !header.vertexWeights && totals.checksum === 0;
  if (totals.recordCount < recordCount - Number(lacksBlankLine)) {
    throw cutShort(totals.recordCount, recordCount, recordNoun, line + totals.lineCount);
  }
  if (totals.recordCount > recordCount) {
    throw mismatch(`${totals.recordCount} ${recordNoun}`, `${recordCount}, as the header says`, line);
  }
  if (totals.checksum !== 0) throw mismatch("an edge on one end's line only", 'every edge on the lines of both ends');
  if (edgeCount !== undefined && totals.rowCount !== edgeCount) {
    throw mismatch(`${totals.rowCount} edges`, `${edgeCount}, as the header says`, line);
  }
  checkClaim(header.setCount, 'sets', totals.itemCount, line);
  checkClaim(header.elementCount, 'elements', totals.itemCount, line);
}

type LineOfWeight = (position: number) => number | undefined;

/** The weights of `count` sets from `first` on, given those that the file states for them. */
export function placeWeights(
  { weightedSets: sets, weights }: Pick<Records, 'weightedSets' | 'weights'>,
  first: number,
  count: number,
  lineOf?: LineOfWeight,
): Float64Array {
  if (weights.length === 0) return unitWeights(count);
  const placed = sharedFloats(count).fill(-1);
  for (let i = 0; i < weights.length; i++) {
    const set = sets[i] - first;
    if (placed[set] >= 0 && placed[set] !== weights[i]) {
      throw mismatch(`a second weight, ${weights[i]}, for vertex ${first + set + 1}`, `${placed[set]}`, lineOf?.(i));
    }
    placed[set] = weights[i];
  }
  for (let set = 0; set < count; set++) if (placed[set] < 0) placed[set] = 1;
  return placed;
}

function membershipsOf({ layout, elementCount }: Header, { start, items }: Records): Memberships {
  if (layout !== 'elements' && layout !== 'sets') return { layout, items, elementCount };
  return { layout, rows: { start: start as Int32Array, items }, elementCount };
}

/** The weights and memberships that a whole body's records spell. */
export function contentOfBody(header: Header, body: Records, lineOf?: LineOfWeight): [Float64Array, Memberships] {
  checkBody(header, body.totals);
  const weight = header.layout === 'sets' ? body.weights : placeWeights(body, 0, header.setCount, lineOf);
  return [weight, membershipsOf(header, body)];
}

/** Reads a file of about `bytes` bytes as one range. */
export function lineReader(header: Header, bytes: number): Reader {
  const parser = new LINE_FORMATS[header.format].Parser(header, { bytes, firstRecord: 0 });
  return {
    add: (lines) => parser.add(lines, Math.max(0, header.line - lines.before)),
    finish(lineCount) {
      const body = parser.close(lineCount - header.line);
      parser.checkWhole();
      const instance = buildInstance(
        ...contentOfBody(header, body, (position) => parser.lineOfWeight(position)),
        header,
      );
      return { instance, hasRepeats: instance.pairCount < body.totals.itemCount };
    },
  };
}
