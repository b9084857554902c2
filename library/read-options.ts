import type { Problem } from '../core/model/instance.ts';

/** A file's path or `file:` URL, its bytes, or a stream. */
export type Source = string | URL | Uint8Array | AsyncIterable<Uint8Array | string>;

/** How to read a file. An ordinary one needs none of these. */
export interface ReadOptions {
  /** Such as `'orlib'` or `'csv'`. Without it, the content tells. */
  readonly format?: string;
  /** What to solve, where the format allows more than one reading. */
  readonly problem?: Problem;
  /** What errors call the input. By default, its path. */
  readonly name?: string;
  /** Where the text is not UTF-8, UTF-16, UTF-32 or Windows-1252. */
  readonly encoding?: string;
  /** A table of id and weight, which replaces the weights of the sets that it names. */
  readonly weights?: string | Uint8Array | AsyncIterable<Uint8Array>;
  /** Sets that the cover must hold. */
  readonly required?: readonly (string | number)[];
  /** Sets that it may not hold. */
  readonly forbidden?: readonly (string | number)[];
  /** The only elements that need a cover. */
  readonly universe?: readonly (string | number)[];
  /** The decimal mark of a table's weights. */
  readonly decimal?: 'point' | 'comma';
  /** The header of a table's column of sets; the next four are alike. */
  readonly setColumn?: string;
  readonly elementColumn?: string;
  readonly weightColumn?: string;
  readonly sourceColumn?: string;
  readonly targetColumn?: string;
}
