import { type FileHandle, open } from 'node:fs/promises';
import { bytesOf } from '../../base/arrays.ts';
import { InputError } from '../../base/errors.ts';
import { tooLarge } from '../limits.ts';
import type { Source } from '../options.ts';
import { isFolder, isStoredFile, type StoredFile } from './stored.ts';

const CHUNK_BYTES = 2 ** 20;
const FIRST_FETCH_BYTES = 2 ** 18;

/** Bytes in pieces. A piece may be overwritten once the next is asked for. */
export type Chunks = AsyncIterable<Buffer>;

/** Some output of a decoder, which is the reader's to keep, and how much input all output so far has taken. */
export interface Unpacked {
  readonly bytes: Buffer;
  readonly packedBytes: number;
}

const FILE_FAULTS: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file',
  ENOTDIR: 'there is no such file',
  ENAMETOOLONG: 'there is no such file',
  EISDIR: 'found a folder, expected a file',
  EACCES: 'there is no permission to read this file',
};

/** The bytes of a file from `from` up to `to`. Without them it may also be a pipe. */
export async function* fileChunks(path: string, from?: number, to = Number.POSITIVE_INFINITY): Chunks {
  let file: FileHandle | undefined;
  try {
    file = await open(path);
    const buffer = Buffer.allocUnsafeSlow(CHUNK_BYTES);
    for (let at = from ?? 0; at < to; ) {
      const { bytesRead } = await file.read(buffer, 0, Math.min(CHUNK_BYTES, to - at), from === undefined ? null : at);
      if (bytesRead === 0) return;
      at += bytesRead;
      yield buffer.subarray(0, bytesRead);
    }
  } catch (error) {
    const fault = FILE_FAULTS[(error as NodeJS.ErrnoException).code ?? ''];
    throw fault ? new InputError(fault) : error;
  } finally {
    await file?.close();
  }
}

/** Many readers look only at a file's start. So the requests start small, and grow. */
async function* fetchedInTurn({ size, fetch }: StoredFile): AsyncIterable<Uint8Array> {
  for (let from = 0, to = FIRST_FETCH_BYTES; from < size; from = to, to *= 16) yield* fetch(from, Math.min(size, to));
}

export async function* chunksOf(source: Source): Chunks {
  if (typeof source === 'string') return yield* fileChunks(source);
  if (isFolder(source)) throw new InputError(FILE_FAULTS.EISDIR);
  const pieces = source instanceof Uint8Array ? [source] : isStoredFile(source) ? fetchedInTurn(source) : source;
  for await (const piece of pieces) {
    // A stream with an encoding set gives strings.
    const bytes = typeof piece === 'string' ? Buffer.from(piece) : bytesOf(piece);
    for (let at = 0; at < bytes.length; at += CHUNK_BYTES) yield bytes.subarray(at, at + CHUNK_BYTES);
  }
}

/** The same chunks, for a consumer that keeps them. */
export async function* copies(chunks: Chunks): Chunks {
  for await (const chunk of chunks) yield Buffer.from(chunk);
}

/** All of the bytes, for a format that cannot be read as a stream. `noun` names it in an error. */
export async function allBytes(chunks: Chunks, maxBytes: number, noun: string): Promise<Buffer> {
  const pieces: Buffer[] = [];
  let total = 0;
  for await (const piece of copies(chunks)) {
    total += piece.length;
    if (total > maxBytes) throw tooLarge(`found ${noun} of more than ${maxBytes / 2 ** 20} MiB, which is the limit`);
    pieces.push(piece);
  }
  return Buffer.concat(pieces);
}

/** Chunks whose start can be looked at before they are read. */
export class Lookahead implements Chunks {
  private readonly rest: AsyncIterator<Buffer>;
  private held: Buffer = Buffer.alloc(0);
  private ended = false;

  constructor(chunks: Chunks) {
    this.rest = chunks[Symbol.asyncIterator]();
  }

  /** The first `length` bytes; fewer only if there are no more. */
  async peek(length: number): Promise<Buffer> {
    const pieces = [this.held];
    let total = this.held.length;
    while (total < length && !this.ended) {
      const next = await this.rest.next();
      if (next.done) this.ended = true;
      else total += pieces[pieces.push(Buffer.from(next.value)) - 1].length;
    }
    if (pieces.length > 1) this.held = Buffer.concat(pieces);
    return this.held.subarray(0, length);
  }

  async *[Symbol.asyncIterator](): AsyncIterator<Buffer> {
    try {
      if (this.held.length > 0) yield this.held;
      for (let next = await this.rest.next(); !next.done; next = await this.rest.next()) yield next.value;
    } finally {
      await this.close();
    }
  }

  /** Lets go of the source, read or not. */
  async close(): Promise<void> {
    await this.rest.return?.();
  }
}
