// A table of the answer as the bytes of a file, some rows at a time.
import { stringify } from 'csv-stringify/sync';
import type { SchemaElement } from 'hyparquet-writer';
import type { AnswerColumn, Cell, TableContent } from './columns.ts';
import type { TableFormat } from './names.ts';

const TEXT_ROWS = 2 ** 12;
const ROW_GROUP_ROWS = 2 ** 16;
const PARQUET_TYPES = { text: 'BYTE_ARRAY', count: 'INT32', number: 'DOUBLE' } as const;

/** What `describe` makes of each row, in lists of at most `most`. */
function* batches<Item>(rows: number, most: number, describe: (row: number) => Item): Iterable<Item[]> {
  for (let first = 0; first < rows; first += most)
    yield Array.from({ length: Math.min(most, rows - first) }, (_, i) => describe(first + i));
}

function hasOnlyAscii({ rows, columns }: TableContent): boolean {
  for (const { at } of columns.filter(({ type }) => type === 'text')) {
    for (let row = 0; row < rows; row++) if (/\P{ASCII}/u.test(String(at(row)))) return false;
  }
  return true;
}

/** An id that a spreadsheet would run as a formula gets an apostrophe. Excel needs the byte-order mark for accents. */
function* csv(table: TableContent): Iterable<string> {
  const { rows, columns } = table;
  yield stringify([columns.map(({ name }) => name)], { bom: !hasOnlyAscii(table) });
  for (const cells of batches(rows, TEXT_ROWS, (row) => columns.map(({ at }) => at(row))))
    yield stringify(cells, { escape_formulas: true, quoted_match: /[\r\n]|^\s|\s$/ });
}

function* geojson({ rows, columns, pointAt }: TableContent): Iterable<string> {
  const featureOf = (row: number): string => {
    const properties = Object.fromEntries(columns.map(({ name, at }) => [name, at(row)]));
    const feature = { type: 'Feature', geometry: { type: 'Point', coordinates: pointAt?.(row) }, properties };
    return `${row > 0 ? ',' : ''}\n${JSON.stringify(feature)}`;
  };
  yield '{"type":"FeatureCollection","features":[';
  for (const features of batches(rows, TEXT_ROWS, featureOf)) yield features.join('');
  yield '\n]}\n';
}

const schemaOf = ({ name, type }: AnswerColumn): SchemaElement => ({
  name,
  type: PARQUET_TYPES[type],
  repetition_type: 'OPTIONAL',
  ...(type === 'text' && { converted_type: 'UTF8', logical_type: { type: 'STRING' } }),
});

async function* parquet({ rows, columns }: TableContent): AsyncIterable<Uint8Array> {
  const { ByteWriter, ParquetWriter } = await import('hyparquet-writer');
  const writer = new ByteWriter();
  const schema = [{ name: 'root', num_children: columns.length }, ...columns.map(schemaOf)];
  const file = new ParquetWriter({ writer, schema, createdBy: 'snc-cover' });
  const written = (): Uint8Array => {
    const bytes = writer.getBytes().slice();
    writer.index = 0;
    return bytes;
  };
  for (const group of batches(rows, ROW_GROUP_ROWS, Number)) {
    const columnData = columns.map(({ name, at }) => ({ name, data: group.map(at) as Cell[], offsetIndex: false }));
    await file.write({ columnData, rowGroupSize: ROW_GROUP_ROWS });
    yield written();
  }
  await file.finish();
  yield written();
}

export async function* tableBytes(table: TableContent, format: TableFormat): AsyncGenerator<Uint8Array> {
  if (format === 'parquet') return yield* parquet(table);
  for (const text of (format === 'csv' ? csv : geojson)(table)) yield Buffer.from(text);
}
