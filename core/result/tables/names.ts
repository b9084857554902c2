// The tables of an answer, and the names of their files.
import * as z from 'zod/mini';
import { badOption } from '../../base/errors.ts';
import { option, phrase } from '../../base/phrase.ts';

export const TABLE_FORMATS = ['csv', 'parquet', 'geojson'] as const;
export type TableFormat = (typeof TABLE_FORMATS)[number];

export const ANSWER_TABLES = ['chosen', 'assignments'] as const;
export type AnswerTable = (typeof ANSWER_TABLES)[number];

const format = z.enum(TABLE_FORMATS, { error: `${TABLE_FORMATS.join(', ')}, or several with commas` });
const listed = (given: unknown): unknown =>
  typeof given === 'string' ? [...new Set(given.split(',').map((name) => name.trim()))] : given;

/** The option `tables`: a list of formats, or their names with commas between. */
export const tablesSchema = z.pipe(z.transform(listed), z.array(format, { error: 'a list of formats' }));

export const tableFile = (table: AnswerTable, format: TableFormat): string => `${table}.${format}`;

/** What one shard writes of a table. */
export const tablePart = (table: AnswerTable, format: TableFormat, shard: number): string =>
  `${table}/part-${String(shard).padStart(5, '0')}.${format}`;

export const tableFiles = (formats: readonly TableFormat[] = []): string[] =>
  formats.flatMap((format) => ANSWER_TABLES.map((table) => tableFile(table, format)));

/** Whether a result may have a file of this name, or a folder where it ends in a slash. */
export const isTableName = (name: unknown): name is string =>
  typeof name === 'string' && /^(chosen|assignments)(\.(csv|parquet|geojson)|\/(part-\d+\.(csv|parquet))?)$/.test(name);

/** Fails before the solve if the tables cannot be made. */
export function checkTables(formats: readonly TableFormat[] | undefined, hasCoordinates: boolean): void {
  if (!formats?.includes('geojson') || hasCoordinates) return;
  const expected = 'an input with latitude and longitude, or x and y: csv and parquet need none';
  throw badOption(phrase`found ${option('tables', 'geojson')}, expected ${expected}`);
}
