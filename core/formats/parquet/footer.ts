// A Parquet file's footer: its columns, and where each row group keeps them.
import type { ColumnChunk, CompressionCodec, FileMetaData, SchemaElement, SchemaTree } from 'hyparquet';
import { parquetMetadata, parquetSchema } from 'hyparquet/src/metadata.js';
import { mismatch } from '../faults.ts';
import { bytesAt, type StoredFile } from '../input/stored.ts';
import { checkCount, MAX_EXPANSION, tooLarge } from '../limits.ts';
import { checkStruct } from './claims.ts';
import { damaged, decoding } from './faults.ts';

const MAX_FOOTER_BYTES = 2 ** 26;
/** Most footers lie within this many last bytes, which then take one request. */
const TAIL_BYTES = 2 ** 16;
/** The footer's length, and the signature. */
const TRAILER_BYTES = 8;
const SIGNATURE_BYTES = 4;
/** A column may have this many values, and for each byte of the file as many as packed text could have rows. */
const FREE_VALUES = 10_000_000;
const VALUES_PER_BYTE = MAX_EXPANSION / 4;

/** A field at the top of the file's schema. A `nested` one, such as a struct, a map or a list of lists, is not read. */
export interface ParquetColumn {
  readonly name: string;
  readonly shape: 'value' | 'list' | 'nested';
  /** The type of its values, and the position of their chunk in each row group. */
  readonly element: SchemaElement;
  readonly leaf: number;
  /** The definition level of a value that is there. */
  readonly maxDefinition: number;
}

/** The pages of one column in one row group. */
export interface Chunk {
  readonly from: number;
  readonly to: number;
  readonly codec: CompressionCodec;
  /** NULLs and empty lists included. */
  readonly values: number;
}

export interface RowGroup {
  readonly rows: number;
  readonly rowsBefore: number;
  /** By leaf. */
  readonly chunks: readonly Chunk[];
}

export interface Footer {
  readonly columns: readonly ParquetColumn[];
  readonly groups: readonly RowGroup[];
  readonly rows: number;
}

const encrypted = (): Error => mismatch('an encrypted Parquet file', 'one that is not: export it without encryption');

const leafCount = ({ children }: SchemaTree): number =>
  children.length === 0 ? 1 : children.reduce((sum, child) => sum + leafCount(child), 0);

function columnOf(field: SchemaTree, leaf: number): ParquetColumn {
  const path = [field];
  while (path[path.length - 1].children.length === 1) path.push(path[path.length - 1].children[0]);
  const { element, children } = path[path.length - 1];
  const countOf = (kind: string): number => path.filter((node) => node.element.repetition_type === kind).length;
  const isList = children.length === 0 && countOf('REPEATED') === 1 && path.length <= 3;
  const shape = isList ? 'list' : path.length === 1 && children.length === 0 ? 'value' : 'nested';
  return { name: field.element.name, shape, element, leaf, maxDefinition: path.length - countOf('REQUIRED') };
}

/** pandas stores a frame's index last. It is put first, and has no header if it has no name, as in pandas' CSV. */
function withIndexFirst(columns: readonly ParquetColumn[], metadata: FileMetaData): ParquetColumn[] {
  const pandas = metadata.key_value_metadata?.find(({ key }) => key === 'pandas')?.value ?? '';
  const index = /"index_columns":\s*\[[^\]{]*\]/.exec(pandas)?.[0] ?? '';
  const isIndex = ({ name }: ParquetColumn): boolean => index.includes(JSON.stringify(name));
  return [...columns.filter(isIndex), ...columns.filter((column) => !isIndex(column))].map((column) =>
    /^__index_level_\d+__$/.test(column.name) ? { ...column, name: '' } : column,
  );
}

function columnsOf(metadata: FileMetaData): ParquetColumn[] {
  let leaves = 0;
  const columns = parquetSchema(metadata).children.map((field) => {
    leaves += leafCount(field);
    return columnOf(field, leaves - leafCount(field));
  });
  if (columns.some(({ name }) => typeof name !== 'string')) throw damaged('a column has no name');
  if (metadata.row_groups.some((group) => group.columns.length !== leaves))
    throw damaged('a row group has other columns than the file');
  return withIndexFirst(columns, metadata);
}

function chunkOf({ meta_data: chunk, crypto_metadata, file_path }: ColumnChunk, size: number): Chunk {
  if (crypto_metadata || !chunk) throw encrypted();
  if (file_path) throw mismatch('a summary of other Parquet files', 'those files, or their folder');
  // Where there is no dictionary, some writers give its offset as 0.
  const from = Number(chunk.dictionary_page_offset || chunk.data_page_offset);
  const to = from + Number(chunk.total_compressed_size);
  const values = Number(chunk.num_values);
  if (!(values >= 0 && from >= 0 && from <= to && to <= size)) throw damaged('a column lies outside the file');
  return { from, to, codec: chunk.codec, values };
}

/** Runs of one value take no room, so a few bytes could otherwise claim all of memory. */
function checkValues({ columns, groups, rows }: Footer, size: number): void {
  const most = FREE_VALUES + VALUES_PER_BYTE * size;
  const counts = columns.map(({ leaf }) => groups.reduce((sum, { chunks }) => sum + chunks[leaf].values, 0));
  const claimed = counts.reduce((largest, count) => Math.max(largest, count), rows);
  if (claimed > most) {
    const remedy = 'if that is right, export it without repeated rows, or as CSV';
    throw tooLarge(`found ${claimed} rows or items in ${size} bytes of Parquet, expected at most ${most}: ${remedy}`);
  }
  checkCount(rows, 'rows in one file');
}

function footerOf(metadata: FileMetaData, size: number): Footer {
  const columns = columnsOf(metadata);
  let rows = 0;
  const groups = metadata.row_groups.map((group) => {
    const rowsBefore = rows;
    rows += Number(group.num_rows);
    return { rows: rows - rowsBefore, rowsBefore, chunks: group.columns.map((chunk) => chunkOf(chunk, size)) };
  });
  if (rows !== Number(metadata.num_rows) || groups.some((group) => group.rows < 0))
    throw damaged('its row groups do not add up to its rows');
  return { columns, groups: groups.filter((group) => group.rows > 0), rows };
}

export async function readFooter(file: StoredFile): Promise<Footer> {
  const { size } = file;
  const tail = await bytesAt(file, Math.max(0, size - TAIL_BYTES), size);
  const signature = tail.toString('latin1', Math.max(0, tail.length - SIGNATURE_BYTES));
  if (signature === 'PARE') throw encrypted();
  if (signature !== 'PAR1' || size < SIGNATURE_BYTES + TRAILER_BYTES)
    throw mismatch('no Parquet footer', 'one at the end of the file: is it cut short?');
  const length = TRAILER_BYTES + tail.readUInt32LE(tail.length - TRAILER_BYTES);
  if (length > size) throw damaged('its footer is longer than the file');
  if (length > MAX_FOOTER_BYTES)
    throw tooLarge(`found a Parquet footer of ${length} bytes, expected at most ${MAX_FOOTER_BYTES}: write parts`);
  const bytes = length <= tail.length ? tail : await bytesAt(file, size - length, size);
  const footer = decoding('the footer', () => {
    checkStruct(bytes.subarray(-length));
    return footerOf(parquetMetadata(bytes, { geoparquet: false }), size);
  });
  checkValues(footer, size);
  return footer;
}
