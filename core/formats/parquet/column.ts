// One column of one row group, as cells of text. A dictionary is spelled once, and its pages stay positions in it.
import type { Encoding, SchemaElement, SchemaTree } from 'hyparquet';
import { readDataPage } from 'hyparquet/src/datapage.js';
import { deltaBinaryUnpack } from 'hyparquet/src/delta.js';
import { readRleBitPackedHybrid } from 'hyparquet/src/encoding.js';
import { viewOf } from '../../model/name-table.ts';
import type { DecimalMark } from '../../model/schema.ts';
import { mismatch } from '../faults.ts';
import { MAX_PAGE_BYTES, tooLarge } from '../limits.ts';
import { ITEM_BYTE, itemWithMark } from '../tables/cells/records.ts';
import type { Texts } from '../tables/cells/row.ts';
import { checkDeltas, checkRuns } from './claims.ts';
import { damaged, decoding } from './faults.ts';
import type { Chunk, ParquetColumn } from './footer.ts';
import type { Page, PageReader } from './pages.ts';
import { type Scalar, spellBytes, spellScalars } from './spelling.ts';
import { TextList } from './text-list.ts';

/** The library unpacks no wider positions, so a dictionary has at most 2^24 entries. */
const MAX_CODE_BITS = 24;
const MAX_PAGE_VALUES = MAX_PAGE_BYTES / 4;
const LENGTH_BYTES = 4;
/** Lists are handed on once their text is this long. */
const LIST_BYTES = 2 ** 20;
const NULL = -1;

/** The cells of some rows that follow each other. */
export interface Cells {
  readonly texts: Texts;
  /** For each row, the position of its cell among the texts, or -1 for NULL. */
  readonly codes: Int32Array;
  /** Whether the texts are the chunk's dictionary, which later cells use too. */
  readonly isDictionary: boolean;
}

/** A page's values. In a list, those with a repetition level of 0 start a row. */
interface Values extends Cells {
  readonly repetition?: Uint8Array;
}

export interface ColumnSource {
  readonly reader: PageReader;
  readonly column: ParquetColumn;
  readonly chunk: Chunk;
  readonly mark?: DecimalMark;
}

/** 0, 1, 2… All pages share one list, which none of them changes. */
let counting = new Int32Array(0);

function upTo(count: number): Int32Array {
  if (counting.length < count) counting = new Int32Array(count).map((_, i) => i);
  return counting.subarray(0, count);
}

/** Fills `values` from the runs of `width` bits at the start of the bytes. */
function readRuns<Values extends Uint8Array | Int32Array>(bytes: Uint8Array, width: number, values: Values): Values {
  checkRuns(bytes, width, values.length);
  readRleBitPackedHybrid({ view: viewOf(bytes), offset: 0 }, width, values, bytes.length);
  return values;
}

/**
 * Byte strings where they lie: each after its length, or all of one length. The library would make an object of each.
 */
function plainBytes(bytes: Uint8Array, count: number, { type, type_length = 0 }: SchemaElement): Texts {
  const view = viewOf(bytes);
  const [from, to] = [new Int32Array(count), new Int32Array(count)];
  const hasLengths = type === 'BYTE_ARRAY';
  let at = 0;
  for (let i = 0; i < count; i++) {
    from[i] = hasLengths ? at + LENGTH_BYTES : at;
    at = from[i] + (hasLengths ? view.getUint32(at, true) : type_length >>> 0);
    if (at > bytes.length) throw damaged('a value lies outside its page');
    to[i] = at;
  }
  return { bytes: bytes.subarray(0, at), from, to };
}

/** How many bytes the values repeat of those before them. */
function sharedPrefixes(bytes: Uint8Array, count: number): number {
  const lengths = new Int32Array(count);
  const reader = { view: viewOf(bytes), offset: 0 };
  deltaBinaryUnpack(reader, count, lengths);
  checkDeltas(bytes.subarray(reader.offset));
  return lengths.reduce((sum, length) => sum + Math.abs(length), 0);
}

function textsOf(bytes: Uint8Array, count: number, encoding: Encoding, source: ColumnSource): Texts {
  const { column, mark, reader } = source;
  const { type = 'BYTE_ARRAY' } = column.element;
  const holdsBytes = type.endsWith('BYTE_ARRAY');
  if (count === 0) return new TextList().texts();
  if (holdsBytes && encoding === 'PLAIN')
    return spellBytes(plainBytes(bytes, count, column.element), column.element, mark);
  if (encoding === 'RLE')
    return spellScalars(readRuns(bytes.subarray(LENGTH_BYTES), 1, new Uint8Array(count)), column.element);
  if (encoding.startsWith('DELTA')) checkDeltas(bytes);
  if (encoding === 'DELTA_BYTE_ARRAY') reader.allow(sharedPrefixes(bytes, count));
  // The levels are read already, so the library is told of a column that has none. It gets a copy, whose end it
  // respects.
  const element = { ...column.element, repetition_type: 'REQUIRED' } as const;
  const schemaPath = [{ element }, { element }] as SchemaTree[];
  const header = { num_values: count, encoding } as Parameters<typeof readDataPage>[1];
  const decoder = { type, element, schemaPath } as Parameters<typeof readDataPage>[2];
  const { dataPage: values } = readDataPage(new Uint8Array(bytes), header, decoder);
  if (!holdsBytes) return spellScalars(values as ArrayLike<Scalar>, element, mark);
  const list = new TextList();
  for (const value of values as Uint8Array[]) list.writeBytes(value, 0, value.length).end();
  return spellBytes(list.texts(), element, mark);
}

function dictionaryCodes(bytes: Uint8Array, count: number, dictionary: Texts): Int32Array {
  const codes = new Int32Array(count);
  const [width = 0] = bytes;
  if (width > MAX_CODE_BITS)
    throw tooLarge(`found a Parquet dictionary of 2^${width} entries: write smaller row groups`);
  if (width > 0) readRuns(bytes.subarray(1), width, codes);
  for (let i = 0; i < count; i++)
    if (codes[i] >= dictionary.from.length) throw damaged('a value is not in its dictionary');
  return codes;
}

/** The levels of a page of `count` values, and the bytes of those that are there. */
function levelsOf({ header, levels, body }: Page, count: number, { shape, maxDefinition }: ParquetColumn) {
  const second = header.data_page_header_v2;
  let rest = second ? levels : body;
  const read = (most: number, stated: number | undefined): Uint8Array | undefined => {
    if (most === 0 && stated === undefined) return undefined;
    if (header.data_page_header?.definition_level_encoding === 'BIT_PACKED')
      throw mismatch('levels in the retired encoding BIT_PACKED', 'Parquet from a newer writer');
    const [from, length] = stated === undefined ? [LENGTH_BYTES, viewOf(rest).getUint32(0, true)] : [0, stated];
    const runs = rest.subarray(from);
    rest = runs.subarray(length);
    return most === 0 ? undefined : readRuns(runs, 32 - Math.clz32(most), new Uint8Array(count));
  };
  const repetition = read(shape === 'list' ? 1 : 0, second?.repetition_levels_byte_length);
  const definition = read(maxDefinition, second?.definition_levels_byte_length);
  return { repetition, definition, bytes: second ? body : rest };
}

function valuesOf(page: Page, count: number, dictionary: Texts | undefined, source: ColumnSource): Values {
  const { maxDefinition } = source.column;
  const { encoding } = (page.header.data_page_header ?? page.header.data_page_header_v2) as { encoding: Encoding };
  const { repetition, definition = new Uint8Array(0), bytes } = levelsOf(page, count, source.column);
  let present = count;
  for (let i = 0; i < definition.length; i++) if (definition[i] !== maxDefinition) present--;
  const isDictionary = encoding.endsWith('_DICTIONARY') && present > 0;
  const texts = isDictionary ? dictionary : textsOf(bytes, present, encoding, source);
  if (!texts) throw damaged('a page has no dictionary');
  const dense = isDictionary ? dictionaryCodes(bytes, present, texts) : upTo(present);
  if (present === count) return { texts, codes: dense, isDictionary, repetition };
  const codes = new Int32Array(count);
  for (let i = 0, next = 0; i < count; i++) codes[i] = definition[i] === maxDefinition ? dense[next++] : NULL;
  return { texts, codes, isDictionary, repetition };
}

function checkValueCount(count: number, most: number): void {
  if (!(Number.isInteger(count) && count >= 0 && count <= most))
    throw damaged('a page has more values than its column');
  if (count > MAX_PAGE_VALUES) throw tooLarge(`found a Parquet page of ${count} values: write smaller row groups`);
}

async function* pagesOfValues(source: ColumnSource): AsyncGenerator<Values> {
  let dictionary: Texts | undefined;
  let left = source.chunk.values;
  for await (const page of source.reader.pages(source.chunk)) {
    const { dictionary_page_header: entries, data_page_header: first, data_page_header_v2: second } = page.header;
    if (entries) {
      checkValueCount(entries.num_values, 8 * page.body.length);
      dictionary = decoding('a dictionary', () => textsOf(page.body, entries.num_values, 'PLAIN', source));
    }
    const count = (first ?? second)?.num_values ?? 0;
    checkValueCount(count, left);
    left -= count;
    if (count > 0) yield decoding('a page', () => valuesOf(page, count, dictionary, source));
    if (left === 0) return;
  }
}

/** Each row's list as one cell, without its NULLs. A list may go on in the next page. */
async function* listsOf(pages: AsyncIterable<Values>): AsyncGenerator<Cells> {
  const cellsOf = (list: TextList): Cells => ({ texts: list.texts(), codes: upTo(list.count), isDictionary: false });
  let list: TextList | undefined;
  for await (const { texts, codes, repetition = [] } of pages) {
    const { bytes, from, to } = texts;
    const mayHoldMark = bytes.includes(ITEM_BYTE);
    for (let i = 0; i < codes.length; i++) {
      if (repetition[i] === 0) list?.end();
      if (repetition[i] === 0 && list && list.length >= LIST_BYTES) {
        yield cellsOf(list);
        list = undefined;
      }
      list ??= new TextList();
      const code = codes[i];
      if (code === NULL) continue;
      if (mayHoldMark && bytes.subarray(from[code], to[code]).includes(ITEM_BYTE)) throw itemWithMark();
      list.writeByte(ITEM_BYTE).writeBytes(bytes, from[code], to[code]);
    }
  }
  list?.end();
  if (list) yield cellsOf(list);
}

export const cellsOf = (source: ColumnSource): AsyncGenerator<Cells> =>
  source.column.shape === 'list' ? listsOf(pagesOfValues(source)) : pagesOfValues(source);
