// Tables whose columns have names and types of their own: Parquet, and JSON's records. Their values are spelled as
// text.
import { option, phrase } from '../../../base/phrase.ts';
import type { DecimalMark, TableSchema } from '../../../model/schema.ts';
import { mismatch, quote } from '../../faults.ts';
import { type Grid, gridOfHead, type Start } from './grid.ts';
import { Row, type TakeRow, type TextRow } from './row.ts';

/** A list is one cell, with this character, the unit separator, before each item. */
export const ITEM_MARK = '\x1f';
export const ITEM_BYTE = ITEM_MARK.charCodeAt(0);
/** What inference sees of a value that is neither plain nor a list of plain ones. */
export const NESTED_CELL = '{…}';

export const isRecords = ({ delimiter, sheet }: Pick<TableSchema, 'delimiter' | 'sheet'>): boolean =>
  delimiter === undefined && sheet === undefined;

/** A number, spelled with the mark by which the table's cells will be read. */
export const withMark = (number: string, mark?: DecimalMark): string =>
  mark === 'comma' ? number.replace('.', ',') : number;

/** What the reader needs of a column. A column of lists may hold a plain value too. */
export type Need = 'nothing' | 'value' | 'list' | 'any';

export function needsOf({ columns = [] }: Start, width: number): Need[] {
  const needs = new Array<Need>(width).fill('value');
  for (const { index, role } of columns) if (role === 'unused') needs[index] = 'nothing';
  for (const { index, role, separator } of columns) {
    if (role !== 'unused') needs[index] = role === 'empty' ? 'any' : separator === ITEM_MARK ? 'list' : 'value';
  }
  return needs.slice(0, width);
}

export function unfitColumn(name: string, found: 'list' | 'nested', need: Need, line?: number): Error {
  const expected = need === 'list' ? 'a list of ids' : 'text, a number, true, false or null';
  const remedy = phrase`${option('ignoreColumns', quote(name))} leaves the column out`;
  const what = found === 'list' ? 'a list' : 'a nested value';
  return mismatch(`${what} under ${quote(name)}`, phrase`${expected}: ${remedy}`, line);
}

export const itemWithMark = (line?: number): Error =>
  mismatch("the control character U+001F in a list's item", 'an id without it', line);

/** `scanBody` hands over the rows below the header. */
export function gridOfRecords(
  format: string,
  names: readonly string[],
  firstRows: readonly TextRow[],
  scanBody: (start: Start, take: TakeRow) => Promise<void>,
): Grid {
  const header = { cells: names, line: 1 };
  return {
    ...gridOfHead([header, ...firstRows.filter(({ cells }) => cells.some(Boolean))]),
    format,
    names,
    async scan(start, take) {
      take(new Row().setTo(header));
      await scanBody(start, take);
      return [];
    },
  };
}
