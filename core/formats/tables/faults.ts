// How errors and notes name a table's columns and cells.
import { InputError } from '../../base/errors.ts';
import { type Phrase, phrase } from '../../base/phrase.ts';
import type { SchemaColumn, TableSchema } from '../../model/schema.ts';
import { quote, quoteSome } from '../faults.ts';
import { columnLetters } from './cells/row.ts';

const MAX_LISTED_COLUMNS = 12;

export type NamedColumn = Pick<SchemaColumn, 'index' | 'name'>;

/** A column's header, or else its position. Either names it in an option. */
export const headerOf = ({ index, name }: NamedColumn): string => name || `column ${index + 1}`;

export const quoteColumn = (column: NamedColumn): string => quote(headerOf(column));

/** A whole header, as in: the columns "site" and "town". */
export const describeHeader = (names: readonly string[]): string =>
  `the columns ${quoteSome(names.filter(Boolean), MAX_LISTED_COLUMNS)}`;

export function badCell(
  { sheet }: Pick<TableSchema, 'sheet'>,
  column: NamedColumn,
  { cell, line }: { readonly cell: string; readonly line: number },
  expected: Phrase,
): InputError {
  const place = sheet === undefined ? '' : ` in cell ${columnLetters(column.index)}${line}`;
  const found = cell === '' ? 'an empty cell' : quote(cell);
  return new InputError(phrase`found ${found} under ${quoteColumn(column)}${place}, expected ${expected}`, { line });
}
