// A JSON list of flat records as a grid: the keys are the header, and each record is a row.
import { SncCoverError } from '../../base/errors.ts';
import { mismatch, quote } from '../faults.ts';
import { chunksOf, copies, type Lookahead } from '../input/chunks.ts';
import { type Grid, gridOfHead, SAMPLE_BYTES, SAMPLE_ROWS } from '../tables/cells/grid.ts';
import { Row, type TextRow } from '../tables/cells/row.ts';
import { streamInto } from './stream.ts';
import { describe, type Fields, isRecord, isScalar, SpelledNumber } from './values.ts';

function forEachRecord(chunks: AsyncIterable<Uint8Array>, take: (record: Fields, line: number) => void): Promise<void> {
  const item = (record: unknown, line = 1): void => {
    if (!isRecord(record)) throw mismatch(describe(record), 'a record like the first', line);
    take(record, line);
  };
  return streamInto({ value: () => {}, list: () => {}, item }, chunks);
}

function rowOf(record: Fields, line: number, keys: readonly string[]): TextRow {
  const stranger = Object.keys(record).find((key) => !keys.includes(key));
  if (stranger !== undefined)
    throw mismatch(`the key ${quote(stranger)}`, 'only the keys that the first records have', line);
  const cells = keys.map((key) => {
    const value = Object.hasOwn(record, key) ? record[key] : null;
    if (!isScalar(value))
      throw mismatch(`${describe(value)} for ${quote(key)}`, 'text, a number, true, false or null', line);
    return value instanceof SpelledNumber ? value.text : String(value ?? '');
  });
  return { cells, line };
}

export async function recordsGrid(text: Lookahead): Promise<Grid> {
  const first: [Fields, number][] = [];
  const keep = (record: Fields, line: number): void => {
    if (first.length < SAMPLE_ROWS) first.push([record, line]);
  };
  await forEachRecord(chunksOf(await text.peek(SAMPLE_BYTES)), keep).catch((error) => {
    // The sample may end inside a record. A real fault comes up again in the scan.
    if (!(error instanceof SncCoverError) || first.length === 0) throw error;
  });
  const keys = [...new Set(first.flatMap(([record]) => Object.keys(record)))];
  const header = { cells: keys, line: 1 };
  return {
    ...gridOfHead([header, ...first.map(([record, line]) => rowOf(record, line, keys))]),
    format: 'json',
    isHeaded: true,
    async scan(_, take) {
      const row = new Row();
      take(row.setTo(header));
      await forEachRecord(copies(text), (record, line) => {
        if (row.setTo(rowOf(record, line, keys)).firstFilled() >= 0) take(row);
      });
      return [];
    },
  };
}
