// The pages of a column's chunk, fetched and unpacked one at a time, so that a large row group takes no more memory.
import zlib from 'node:zlib';
import type { CompressionCodec } from 'hyparquet';
import { parquetHeader } from 'hyparquet/src/column.js';
import { readVarInt } from 'hyparquet/src/thrift.js';
import { snappyUncompressor } from 'hysnappy';
import { viewOf } from '../../model/name-table.ts';
import { mismatch } from '../faults.ts';
import { bytesAt, type StoredFile } from '../input/stored.ts';
import { FREE_UNPACKED_BYTES, MAX_EXPANSION, MAX_PAGE_BYTES, tooLarge } from '../limits.ts';
import { checkStruct } from './claims.ts';
import { damaged, decoding } from './faults.ts';
import type { Chunk } from './footer.ts';

/** How much of a chunk is fetched at once, unless a page is longer. */
const WINDOW_BYTES = 2 ** 23;
const MAX_HEADER_BYTES = 2 ** 20;

type Unpack = (packed: Uint8Array, size: number) => Uint8Array;

export interface Page {
  readonly header: ReturnType<typeof parquetHeader>;
  /** In a page of version 2, the levels, which are never packed. */
  readonly levels: Uint8Array;
  readonly body: Uint8Array;
}

let snappy: Unpack | undefined;

/** The decoder trusts the length that the data starts with. */
function unsnappy(packed: Uint8Array, size: number): Uint8Array {
  if (readVarInt({ view: viewOf(packed), offset: 0 }) !== size) throw damaged('a page has another length than it says');
  snappy ??= snappyUncompressor();
  return snappy(packed, size);
}

async function unpackerFor(codec: CompressionCodec): Promise<Unpack> {
  if (codec === 'UNCOMPRESSED') return (bytes) => bytes;
  if (codec === 'SNAPPY') return unsnappy;
  if (codec === 'GZIP') return (packed, size) => zlib.gunzipSync(packed, { maxOutputLength: size });
  if (codec === 'BROTLI') return (packed, size) => zlib.brotliDecompressSync(packed, { maxOutputLength: size });
  if (codec !== 'ZSTD') throw mismatch(`Parquet packed with ${codec ?? 'an unknown codec'}`, 'Snappy, gzip or zstd');
  const decoder = await (await import('../input/zstd.ts')).zstdDecoder();
  return (packed, size) => decoder.decode(packed, size);
}

function pageOf(header: Page['header'], stored: Uint8Array, unpack: Unpack): Page {
  // Node has this checksum from 20.15 on.
  if (header.crc !== undefined && (zlib.crc32?.(stored) ?? header.crc) >>> 0 !== header.crc >>> 0)
    throw damaged('a page fails its checksum');
  const second = header.data_page_header_v2;
  const levelBytes = second ? second.repetition_levels_byte_length + second.definition_levels_byte_length : 0;
  const size = header.uncompressed_page_size - levelBytes;
  const rest = stored.subarray(levelBytes);
  const body = size === 0 ? rest.subarray(0, 0) : second?.is_compressed === false ? rest : unpack(rest, size);
  if (body.length !== size) throw damaged('a page has another length than it says');
  return { header, levels: stored.subarray(0, levelBytes), body };
}

/** Reads the pages of one file, and holds them all together to the limit on expansion. */
export class PageReader {
  private readonly file: StoredFile;
  private unpackedBytes = 0;

  constructor(file: StoredFile) {
    this.file = file;
  }

  async *pages(chunk: Chunk): AsyncGenerator<Page> {
    const unpack = await unpackerFor(chunk.codec);
    let window: Uint8Array = new Uint8Array(0);
    let at = chunk.from;
    /** Makes the window, which starts at `at`, at least this long, or else all that is left. */
    const reach = async (length: number): Promise<void> => {
      const end = at + window.length;
      if (window.length >= length || end === chunk.to) return;
      const more = await bytesAt(this.file, end, Math.min(chunk.to, at + length + WINDOW_BYTES));
      window = window.length > 0 ? Buffer.concat([window, more]) : more;
    };
    while (at < chunk.to) {
      await reach(MAX_HEADER_BYTES);
      const reader = { view: viewOf(window), offset: 0 };
      const header = decoding("a page's header", () => {
        checkStruct(window);
        return parquetHeader(reader);
      });
      if (![header.compressed_page_size, header.uncompressed_page_size].every(Number.isInteger))
        throw damaged('a page has no length');
      const length = reader.offset + header.compressed_page_size;
      if (!(length >= reader.offset && at + length <= chunk.to)) throw damaged('a page lies outside its column');
      this.allow(header.uncompressed_page_size);
      this.checkPageSize(length);
      await reach(length);
      const stored = window.subarray(reader.offset, length);
      window = window.subarray(length);
      at += length;
      yield decoding('a page', () => pageOf(header, stored, unpack));
    }
  }

  /** Call before a page is made into this many bytes. */
  allow(size: number): void {
    if (!(size >= 0)) throw damaged('a page has no length');
    this.unpackedBytes += size;
    if (this.unpackedBytes > FREE_UNPACKED_BYTES + MAX_EXPANSION * this.file.size) {
      const remedy = 'if that is right, write it without compression';
      throw tooLarge(`the Parquet data expands more than ${MAX_EXPANSION} times: ${remedy}`);
    }
    this.checkPageSize(size);
  }

  private checkPageSize(size: number): void {
    if (size <= MAX_PAGE_BYTES) return;
    throw tooLarge(
      `found a Parquet page of ${size} bytes, expected at most ${MAX_PAGE_BYTES}: write smaller row groups`,
    );
  }
}
