// Data that can be read from any place, and again: a file on disk, an object in a bucket, or a folder of either.

/** Gives a file's bytes from `from` up to `to`. It is never asked for none, nor for any past the end. */
export type Fetch = (from: number, to: number) => AsyncIterable<Uint8Array>;

export interface StoredFile {
  /** What errors call it. */
  readonly name: string;
  readonly size: number;
  readonly fetch: Fetch;
}

/** A file in a folder. Its id is its path from there. */
export interface Part extends StoredFile {
  readonly id: string;
}

export interface StoredFolder {
  readonly name: string;
  /** In any order, with the markers that a tool has left among them. */
  readonly files: readonly Part[];
}

export type Stored = StoredFile | StoredFolder;

export const isFolder = (value: unknown): value is StoredFolder => Array.isArray(Object(value).files);
export const isStoredFile = (value: unknown): value is StoredFile => typeof Object(value).fetch === 'function';

export function storedBytes(bytes: Uint8Array, name: string): StoredFile {
  return {
    name,
    size: bytes.length,
    async *fetch(from, to) {
      yield bytes.subarray(from, to);
    },
  };
}

/** A copy of the bytes from `from` up to `to`; fewer if the file has become shorter. */
export async function bytesAt({ fetch }: Pick<StoredFile, 'fetch'>, from: number, to: number): Promise<Buffer> {
  const bytes = Buffer.allocUnsafeSlow(to - from);
  let length = 0;
  for await (const chunk of to > from ? fetch(from, to) : []) {
    bytes.set(chunk, length);
    length += chunk.length;
  }
  return bytes.subarray(0, length);
}

export const sizeOf = (files: readonly Pick<StoredFile, 'size'>[]): number =>
  files.reduce((sum, { size }) => sum + size, 0);

export const filesOf = (stored: Stored): readonly StoredFile[] => (isFolder(stored) ? stored.files : [stored]);

/** The same data, which calls `onChunk` with the length of each chunk that it gives. */
export function watched<Data extends Stored>(stored: Data, onChunk: (bytes: number) => void): Data {
  if (isFolder(stored)) return { ...stored, files: stored.files.map((file) => watched(file, onChunk)) };
  const { fetch } = stored;
  async function* watching(from: number, to: number): AsyncIterable<Uint8Array> {
    for await (const chunk of fetch(from, to)) {
      yield chunk;
      onChunk(chunk.length);
    }
  }
  return { ...stored, fetch: watching };
}

/** Tells `onRead` how much of `total` bytes have been fetched. A look ahead counts too, so it stops short of all. */
export function metered<Data extends Stored>(stored: Data, total: number, onRead?: (share: number) => void): Data {
  let bytes = 0;
  const count = (more: number): void => {
    bytes += more;
    onRead?.(Math.min(0.99, bytes / total));
  };
  return onRead ? watched(stored, count) : stored;
}
