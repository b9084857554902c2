// JSON records as a grid: the keys are the header, and each record is a row. They stand in a list, or one on each line.
import { SncCoverError } from '../../base/errors.ts';
import type { DecimalMark } from '../../model/schema.ts';
import { mismatch, quote } from '../faults.ts';
import { type Chunks, chunksOf, copies, type Lookahead } from '../input/chunks.ts';
import { MAX_HEAD_BYTES } from '../limits.ts';
import { type Grid, SAMPLE_BYTES, SAMPLE_ROWS, type Start } from '../tables/cells/grid.ts';
import {
  gridOfRecords,
  ITEM_MARK,
  itemWithMark,
  NESTED_CELL,
  type Need,
  needsOf,
  unfitColumn,
  withMark,
} from '../tables/cells/records.ts';
import { Row, type TakeRow } from '../tables/cells/row.ts';
import { type Framing, streamInto } from './stream.ts';
import { describe, type Fields, isRecord, isScalar, SpelledNumber } from './values.ts';

export type RecordsFormat = 'json' | 'jsonl';

/** The keys that a table's records may have. */
export interface RecordKeys {
  readonly names: readonly string[];
  /** The part whose first records have them, where the table has several. */
  readonly part?: string;
}

function forEachRecord(chunks: Chunks, framing: Framing, take: (record: Fields, line: number) => void): Promise<void> {
  const item = (record: unknown, line = 1): void => {
    if (!isRecord(record)) throw mismatch(describe(record), 'a record like the first', line);
    take(record, line);
  };
  const refuse = (): never => {
    throw mismatch('an object', 'a list of records', 1);
  };
  return streamInto({ value: refuse, list: (key) => key === undefined || refuse(), item }, chunks, framing);
}

function scalarText(value: unknown, mark?: DecimalMark): string {
  if (typeof value === 'string') return value;
  return withMark(value instanceof SpelledNumber ? value.text : String(value ?? ''), mark);
}

function cellOf(record: Fields, key: string, need: Need, line: number, mark?: DecimalMark): string {
  if (need === 'nothing' || !Object.hasOwn(record, key)) return '';
  const value = record[key];
  if (isScalar(value)) return scalarText(value, mark);
  const isList = Array.isArray(value) && value.every(isScalar);
  if (need === 'value' || (need === 'list' && !isList)) throw unfitColumn(key, isList ? 'list' : 'nested', need, line);
  if (!isList) return NESTED_CELL;
  const items = value.filter((item) => item !== null).map((item) => scalarText(item, mark));
  if (items.some((item) => item.includes(ITEM_MARK))) throw itemWithMark(line);
  return items.map((item) => ITEM_MARK + item).join('');
}

/** Hands over each record that is not blank. A record may lack keys, as Spark leaves out those that are null. */
export function scanRecords(
  text: Chunks,
  framing: Framing,
  { names, part }: RecordKeys,
  start: Start,
  take: TakeRow,
): Promise<void> {
  const row = new Row();
  const known = new Set(names);
  const needs = needsOf(start, names.length);
  const expected = `only the keys that the first records${part === undefined ? '' : ` of ${part}`} have`;
  return forEachRecord(copies(text), framing, (record, line) => {
    for (const key in record) if (!known.has(key)) throw mismatch(`the key ${quote(key)}`, expected, line);
    const cells = names.map((key, column) => cellOf(record, key, needs[column], line, start.decimal));
    if (row.setTo({ cells, line }).firstFilled() >= 0) take(row);
  });
}

/** The records in the text's start, which is made longer until it holds one. */
async function firstRecords(text: Lookahead, framing: Framing): Promise<[Fields, number][]> {
  const first: [Fields, number][] = [];
  const keep = (record: Fields, line: number): void => {
    if (first.length < SAMPLE_ROWS) first.push([record, line]);
  };
  for (let length = SAMPLE_BYTES; ; length *= 4) {
    const head = await text.peek(length);
    const isLast = head.length < length || length >= MAX_HEAD_BYTES;
    await forEachRecord(chunksOf(head), framing, keep).catch((error) => {
      // The sample may end inside a record. A real fault comes up again in the scan.
      if (!(error instanceof SncCoverError) || (first.length === 0 && isLast)) throw error;
    });
    if (first.length > 0 || isLast) return first;
  }
}

export async function recordsGrid(text: Lookahead, format: RecordsFormat, mark?: DecimalMark): Promise<Grid> {
  const framing = { isLines: format === 'jsonl' };
  const first = await firstRecords(text, framing);
  const names = [...new Set(first.flatMap(([record]) => Object.keys(record)))];
  const rows = first.map(([record, line]) => ({
    cells: names.map((key) => cellOf(record, key, 'any', line, mark)),
    line,
  }));
  return gridOfRecords(format, names, rows, (start, take) => scanRecords(text, framing, { names }, start, take));
}
