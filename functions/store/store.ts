export interface ObjectInfo {
  readonly etag: string;
  readonly size: number;
  /** In epoch milliseconds. S3 gives whole seconds. */
  readonly modified: number;
  readonly versionId?: string;
  readonly metadata: Readonly<Record<string, string>>;
}

/** The ETag that an object must have for a request to go through; `null` if it must not exist. */
export type Expected = string | null;

export interface ReadRange {
  readonly from?: number;
  /** Exclusive. */
  readonly to?: number;
  readonly expected?: string;
}

export interface Opened {
  readonly etag: string;
  readonly chunks: AsyncIterable<Uint8Array>;
}

export interface WriteOptions {
  readonly expected?: Expected;
  /** How many parts of a stream go up at once, each taking 5 MiB of memory. One by default. */
  readonly partsAtOnce?: number;
  readonly contentType?: string;
  readonly metadata?: Readonly<Record<string, string>>;
}

/** A stream is uploaded in parts, so it may be of any size. */
export type Body = string | Uint8Array | Iterable<Uint8Array> | AsyncIterable<Uint8Array>;

/** The object was not the expected one. */
export class ConditionFailed extends Error {
  override readonly name = 'ConditionFailed';
}

/** All that the pipeline asks of a bucket. Only a missing object gives `undefined`; every other failure throws. */
export interface Store {
  /** The billed requests so far. */
  readonly requests: { readonly reads: number; readonly writes: number };
  head(key: string): Promise<ObjectInfo | undefined>;
  open(key: string, range?: ReadRange): Promise<Opened | undefined>;
  /** Returns the new ETag. */
  put(key: string, body: Body, options?: WriteOptions): Promise<string>;
  remove(key: string, expected?: string): Promise<void>;
  /** Removes every object whose key starts with `prefix`. Each thousand costs one write, to list them. */
  removeAll(prefix: string): Promise<void>;
}
