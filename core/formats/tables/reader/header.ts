// The rows of a header, put together and held against the schema.
import { option, phrase } from '../../../base/phrase.ts';
import { isMatrix, type TableSchema } from '../../../model/schema.ts';
import { mismatch } from '../../faults.ts';
import type { TextRow } from '../cells/row.ts';
import { describeHeader, type NamedColumn, quoteColumn } from '../faults.ts';

/** Each column's header. `rows` are the header's; where there is none, the first row of data, and the columns are numbered. */
export function namesOf({ header }: Pick<TableSchema, 'header'>, rows: readonly TextRow[]): string[] {
  const names = rows[0].cells.map((cell, index) => (header.length === 0 ? String(index + 1) : cell));
  for (const [row, { cells }] of rows.entries()) {
    if (row === 0 || header[row] !== 'names') continue;
    for (const [index, cell] of cells.entries()) names[index] = cell || (names[index] ?? '');
  }
  return names;
}

/** Returns the columns that the schema does not list, which only a matrix may have. */
export function checkHeader(schema: TableSchema, rows: readonly TextRow[]): NamedColumn[] {
  const names = namesOf(schema, rows);
  const fault = (expected: string): Error =>
    mismatch(
      describeHeader(names),
      phrase`${expected}, as the schema says: without ${option('schema')}, the table is read as it is now`,
      schema.line,
    );
  for (const column of schema.columns) {
    const { index, name } = column;
    const isThere = name === (names[index] ?? '') || rows.some(({ cells }) => cells[index] === name);
    if (!isThere) throw fault(`${quoteColumn(column)} as column ${index + 1}`);
  }
  const isListed = new Set(schema.columns.map(({ index }) => index));
  const others = names.flatMap((name, index) => (isListed.has(index) || name === '' ? [] : [{ index, name }]));
  if (others.length > 0 && !isMatrix(schema.layout)) throw fault(`no column ${quoteColumn(others[0])}`);
  return others;
}
