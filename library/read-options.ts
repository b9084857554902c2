import type { Problem } from '../core/model/instance.ts';
import type { Rules } from './types.ts';

/** A file's path or `file:` URL, its bytes, or a stream. */
export type Source = string | URL | Uint8Array | AsyncIterable<Uint8Array | string>;

/** How to read a file. An ordinary one needs none of these. */
export interface ReadOptions extends Omit<Rules, 'groups'> {
  /** Such as `'orlib'` or `'csv'`. Without it, the content tells. */
  readonly format?: string;
  /** What to solve, where the format allows more than one reading. */
  readonly problem?: Problem;
  /** Refuse to guess, or to leave out or fill in anything that no option asks for. */
  readonly strict?: boolean;
  /** Read the tables exactly as this says: a result's `schema`, or a file that `inspect --schema` wrote. */
  readonly schema?: object | string;
  /** Whether a folder's files are the parts of one table, or a set each. */
  readonly folder?: 'parts' | 'sets';
  /** What separates a table's cells: one character, or `'tab'`. */
  readonly delimiter?: string;
  /** With `false`, the table has no header, and its columns are called `'1'`, `'2'`, `'3'`. */
  readonly header?: boolean;
  /** The same as `header: false`. */
  readonly noHeader?: boolean;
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
  /** Leave out the elements that no set holds. A note names them. */
  readonly skipUncoverable?: boolean;
  /** A site serves the places that are at most this far away: a number, or text with a unit such as `'5km'`. */
  readonly within?: number | string;
  /** A table's pair counts where its number, such as a count or a score, is at least this. */
  readonly atLeast?: number;
  /** With coordinates: a table of the places to serve. Without it, the sites serve each other. */
  readonly places?: string | Uint8Array | AsyncIterable<Uint8Array>;
  /** How many chosen sets must hold each element. */
  readonly demand?: number;
  /** An element needs no more sets than hold it. A note names those whose demand is lowered. */
  readonly capDemands?: boolean;
  /** A table of element and demand. */
  readonly demandFile?: string | Uint8Array | AsyncIterable<Uint8Array>;
  /** A table of element and what covering it is worth. */
  readonly values?: string | Uint8Array | AsyncIterable<Uint8Array>;
  /** The share of the total value to cover: `0.95` or `'95%'`. */
  readonly cover?: number | string;
  /** The most that the chosen sets may weigh. */
  readonly budget?: number;
  /** In coverage data, the branches taken are elements too. */
  readonly branches?: boolean;
  /** Whether a vertex dominates only those that it points to. It overrides what the file says. */
  readonly directed?: boolean;
  /** A workbook's sheet, where several could be meant. */
  readonly sheet?: string;
  /** What a matrix's rows stand for. */
  readonly rows?: 'sets' | 'elements';
  /** What separates the elements in a cell that lists several. */
  readonly listSeparator?: 'comma' | 'semicolon' | 'bar' | 'space' | 'none';
  /** The decimal mark of a table's numbers. */
  readonly decimal?: 'point' | 'comma';
  /** The header of a table's column of sets; the next eleven are alike. */
  readonly setColumn?: string;
  readonly elementColumn?: string;
  readonly weightColumn?: string;
  readonly sourceColumn?: string;
  readonly targetColumn?: string;
  readonly distanceColumn?: string;
  readonly demandColumn?: string;
  readonly valueColumn?: string;
  readonly mostColumn?: string;
  readonly amountColumn?: string;
  readonly capacityColumn?: string;
  readonly groupColumn?: string;
  /** How many of each group are chosen: `'1..3'`, `'1..'`, `'..3'` or a number. */
  readonly perGroup?: number | string;
  /** The header of a column of yes and no that says which rows count, or `'header=value'`, or several of those. */
  readonly filterColumn?: string | readonly string[];
  /** The same, for the column that says which sets must be chosen. */
  readonly requiredColumn?: string | readonly string[];
  /** The same, for the column that says which sets may not be chosen. */
  readonly forbiddenColumn?: string | readonly string[];
  /** The headers of columns that say nothing of the problem. */
  readonly ignoreColumns?: readonly string[];
}
