import { IntList } from '../../base/arrays.ts';
import type { Note } from '../../base/notes.ts';
import type { Problem } from '../../model/instance.ts';
import type { Memberships } from '../build.ts';
import { mismatch } from '../faults.ts';
import { checkCount } from '../limits.ts';
import { WeightList } from '../weight-list.ts';
import type { Lines } from './lines.ts';
import type { Sample } from './sample.ts';

export type LineFormatName =
  'rail' | 'weighted-sets' | 'steiner' | 'dimacs' | 'pace-gr' | 'pace-ds' | 'metis' | 'mtx' | 'pace-hgr' | 'hmetis';

/** What a file's header says. Plain JSON. */
export interface Header {
  readonly format: LineFormatName;
  readonly problem: Problem;
  /** What the rows of its {@link Records} mean. */
  readonly layout: Memberships['layout'];
  readonly setCount: number;
  readonly elementCount: number;
  /** How many records the body must hold: edges, sets, vertices' lines, or hyperedges and weights. */
  readonly recordCount: number;
  /** What a message calls them. */
  readonly recordNoun: string;
  /** The header's own line; the body starts on the next. */
  readonly line: number;
  /** METIS: the edges that the lines must add up to. */
  readonly edgeCount?: number;
  /** METIS and hMETIS: which numbers are no ids. */
  readonly vertexSizes?: boolean;
  readonly vertexWeights?: boolean;
  readonly edgeWeights?: boolean;
  /** Matrix Market: each entry stands for its mirror image too. */
  readonly symmetric?: boolean;
  /** What the reading assumes or leaves out. */
  readonly notes?: readonly Note[];
}

/** What is checked against the header, summed over the ranges of a file. Plain JSON. */
export interface Totals {
  readonly lineCount: number;
  readonly recordCount: number;
  readonly rowCount: number;
  readonly itemCount: number;
  /** 0, as a 32-bit sum, where every edge of a METIS file is listed from both ends. */
  readonly checksum: number;
}

/** What some whole lines hold. Ids count from 0; rows count from the first of these lines, and may hold repeats. */
export interface Records {
  readonly totals: Totals;
  /** [rows + 1] row r is `items[start[r]..start[r + 1])`. Absent where the layout has two items a row. */
  readonly start?: Int32Array;
  readonly items: Int32Array;
  /** In the layout `sets`, one for each row; else one for each of `weightedSets`. Other sets weigh 1. */
  readonly weights: Float64Array;
  readonly weightedSets: Int32Array;
}

/** A format with a header, and then one record a line. */
export interface LineFormat {
  readHeader(sample: Sample, problem: Problem | undefined): Header;
  readonly Parser: new (header: Header, range: Range) => LineParser;
}

/** The lines that one parser is given. */
export interface Range {
  /** About how many bytes they take, so that lists need not grow. */
  readonly bytes: number;
  /** How many records lie before them. It matters only where a record's meaning depends on its position. */
  readonly firstRecord: number;
}

/** Reserved memory costs nothing until it is written, but a machine may refuse too much of it. */
const MAX_RESERVED = 2 ** 28;

/** Room for `wanted` numbers, or for as many as the bytes can spell: a header's word is not taken. */
export const roomFor = (wanted: number, bytes: number): number => Math.ceil(Math.min(wanted, bytes / 2, MAX_RESERVED));

/** Makes room for each token of a block, so that a hot loop may write to the list unchecked. */
export function reserveFor(list: IntList, lines: Lines, perToken = 1): void {
  const extra = perToken * lines.start[lines.count];
  checkCount(list.length + extra, 'pairs');
  list.reserve(extra);
}

/** A block's tokens may be reserved beyond the last id. */
const SLACK = 2 ** 16;

/** Turns lines into {@link Records}: all of a file's body, or one range of it. */
export abstract class LineParser {
  protected readonly header: Header;
  protected readonly items: IntList;
  protected readonly start?: IntList;
  protected readonly weights: WeightList;
  protected readonly weightedSets: IntList;
  /** The position in the file of the next record. */
  protected record: number;
  protected checksum = 0;
  private readonly firstRecord: number;

  constructor(header: Header, { bytes, firstRecord }: Range) {
    this.header = header;
    this.record = firstRecord;
    this.firstRecord = firstRecord;
    if (header.layout === 'elements' || header.layout === 'sets') {
      this.start = new IntList(roomFor(header.recordCount, bytes) + 1);
      this.start.push(0);
    }
    const itemCount = this.start ? bytes : 2 * (header.edgeCount ?? header.recordCount) + SLACK;
    this.items = new IntList(roomFor(itemCount, 2 * bytes));
    this.weights = new WeightList(roomFor(header.setCount, bytes / 2));
    this.weightedSets = new IntList(roomFor(header.setCount, bytes / 2));
  }

  /** Reads the block's lines from `from` on. */
  abstract add(lines: Lines, from: number): void;

  /** Ends the range, which held `lineCount` lines. */
  close(lineCount: number): Records {
    const { items, start, checksum } = this;
    const rowCount = start ? start.length - 1 : items.length / 2;
    return {
      totals: { lineCount, recordCount: this.record - this.firstRecord, rowCount, itemCount: items.length, checksum },
      start: start?.view(),
      items: items.view(),
      weights: this.weights.view(),
      weightedSets: this.weightedSets.view(),
    };
  }

  /** Checks what only a parser that saw the whole file can place on a line. */
  checkWhole(): void {}

  /** The line that gave one of `weights`, in a format where a set can be given two. */
  lineOfWeight(_position: number): number | undefined {
    return undefined;
  }

  /** Counts the line as a record, and returns the record's position. */
  protected nextRecord(lines: Lines, line: number): number {
    const { recordCount, recordNoun } = this.header;
    if (this.record < recordCount) return this.record++;
    throw lines.unexpected(line, `the end of the file: the header says ${recordCount} ${recordNoun}`);
  }

  /** Appends the line's tokens from `from` on, which are ids from 1 to `count`. Their room must be reserved. */
  protected pushIds(lines: Lines, line: number, from: number, count: number, noun: string): void {
    const { tokens } = lines;
    const { data } = this.items;
    let length = this.items.length;
    for (let i = from, to = lines.start[line + 1]; i < to; i++) {
      const id = tokens[i];
      data[length++] = id > 0 && id <= count ? id - 1 : lines.id(i, line, count, noun);
    }
    this.items.length = length;
  }

  protected endRow(): void {
    this.start?.push(this.items.length);
  }

  protected weigh(set: number, weight: number): void {
    this.weightedSets.push(set);
    this.weights.push(weight);
  }
}

export const cutShort = (found: number, expected: number, noun: string, line: number): Error =>
  mismatch(`the end of the file after ${found} ${noun}`, `${expected}, as the header says: it is cut short`, line);
