// What people call a table's columns. In each list, an earlier name wins over a later one.
import { InputError } from '../../base/errors.ts';
import { quote } from '../faults.ts';
import type { Cells, Opening } from './rows.ts';

export const SET_NAMES = [
  'set',
  'subset',
  'test',
  'testcase',
  'candidate',
  'site',
  'facility',
  'sensor',
  'role',
  'group',
];
export const ELEMENT_NAMES = ['element', 'item', 'member', 'cover', 'requirement', 'customer', 'permission'];
/** These name the sets only where nothing else does. */
export const ID_NAMES = ['id', 'name', 'location'];
/** Numbers under these are no weights. */
export const COUNTER_NAMES = ['id', 'row', 'index', 'no', 'number', 'year'];
const WEIGHT_NAMES = ['weight', 'cost', 'price', 'duration', 'runtime', 'second', 'setweight', 'setcost'];
export const NOTE_NAMES = ['note', 'remark', 'comment', 'description'];
export const END_NAMES = [
  ['source', 'target'],
  ['from', 'to'],
  ['src', 'dst'],
  ['source', 'destination'],
  ['u', 'v'],
  ['node1', 'node2'],
  ['vertex1', 'vertex2'],
];

const fold = (header: string): string => header.normalize('NFKC').trim().toLowerCase();

/** A header without its case, its unit, its punctuation, and an ending as in `set_id` or `sets`. */
const stemOf = (header: string): string =>
  fold(header)
    .replace(/[([].*|[^\p{L}\p{N}]/gu, '')
    .replace(/(?<=...)(id|name|s)$/, '');

/** The position of the first of `names` among the headers, or -1. */
export function findColumn(headers: Cells, names: readonly string[]): number {
  const stems = headers.map(stemOf);
  return names.map((name) => stems.indexOf(name)).find((column) => column >= 0) ?? -1;
}

/** The position of a header that the user named, or -1. */
export function namedColumn(headers: Cells, name: string): number {
  return headers.includes(name) ? headers.indexOf(name) : headers.map(fold).indexOf(fold(name));
}

/** Whether a header such as "Annual cost" or `durationMs` holds a word for a weight. */
const mentionsWeight = (header: string): boolean =>
  header.split(/[^\p{L}]+|(?<=\p{Ll})(?=\p{Lu})/u).some((word) => WEIGHT_NAMES.includes(stemOf(word)));

/** The one column, besides those `taken`, whose header speaks of weights; or -1. */
export function findWeightColumn(opening: Opening, taken: readonly number[]): number {
  const { cells, line } = opening;
  const free = [...cells.keys()].filter((column) => !taken.includes(column));
  const exact = free.filter((column) => WEIGHT_NAMES.includes(stemOf(cells[column])));
  // Under a longer header, zeros and ones are an element's: "low cost housing".
  const holdsAmounts = (column: number): boolean =>
    opening.preview().some((row) => /[2-9]|\d\d/.test(row[column] ?? ''));
  const columns =
    exact.length > 0 ? exact : free.filter((column) => mentionsWeight(cells[column]) && holdsAmounts(column));
  if (columns.length < 2) return columns[0] ?? -1;
  const found = columns.map((column) => quote(cells[column])).join(' and ');
  throw new InputError(`found the columns ${found}, expected one of weights: choose with --weight-column`, { line });
}
