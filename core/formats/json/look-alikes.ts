// Lists of lists that are read as sets, and may be something else: a matrix, a graph's edges, or its neighbours.
import { IntList } from '../../base/arrays.ts';
import { InputError } from '../../base/errors.ts';
import { guess, type Note } from '../../base/notes.ts';
import { option, phrase } from '../../base/phrase.ts';
import type { Rows } from '../../base/rows.ts';
import { nameOf } from '../../model/names.ts';
import { quote } from '../faults.ts';
import { type Lists, MATRIX_FLAGS } from './lists.ts';

const GRAPH_FLAGS = phrase`${option('problem', 'vertex-cover')} or ${option('problem', 'dominating-set')}`;

/** The length that all of the lists have, or -1. */
function commonWidth({ start }: Rows): number {
  const width = start.length > 1 ? start[1] : -1;
  return start.every((at, row) => at === row * width) ? width : -1;
}

const memberNumber = ({ mentioned }: Lists, member: number): number =>
  Number(nameOf(mentioned.names(), member) || Number.NaN);

/** The value of each distinct member, if each is 0 or 1. */
function cellValues(lists: Lists): number[] | undefined {
  const values = Array.from({ length: Math.min(lists.mentioned.size, 5) }, (_, member) => memberNumber(lists, member));
  return values.length < 5 && values.every((value) => value === 0 || value === 1) ? values : undefined;
}

/** For each row of a 0/1 matrix, the columns of its ones. */
export function onesOf(lists: Lists, rows: Rows): { readonly ones: Rows; readonly width: number } {
  const width = rows.start[1] ?? 0;
  const values = Array.from({ length: lists.mentioned.size }, (_, member) => memberNumber(lists, member));
  const [start, items] = [new IntList(), new IntList()];
  start.push(0);
  for (let row = 0; row < lists.sets.count; row++) {
    const cells = rows.items.subarray(rows.start[row], rows.start[row + 1]);
    if (cells.length !== width)
      lists.sets.refuse(row, `found ${cells.length} cells, expected ${width}, as in the first row`);
    cells.forEach((member, column) => {
      if (values[member] === 1) items.push(column);
      else if (values[member] !== 0)
        lists.sets.refuse(
          row,
          phrase`found ${quote(nameOf(lists.mentioned.names(), member))}, expected 0 or 1 with ${option('rows')}`,
        );
    });
    start.push(items.length);
  }
  return { ones: { start: start.view(), items: items.view() }, width };
}

/** Whether every member is the id of another set. */
function areNeighbours({ sets, mentioned }: Lists, { start, items }: Rows): boolean {
  if (mentioned.size === 0 || mentioned.size > sets.count || sets.ids.names().kind !== 'text') return false;
  const names = mentioned.names();
  for (let set = 0; set < sets.count; set++) {
    for (let i = start[set]; i < start[set + 1]; i++) {
      const named = sets.ids.find(nameOf(names, items[i]));
      if (named < 0 || named === set) return false;
    }
  }
  return true;
}

/** Whether the first few lists hold only numbers, with a fraction, a repeat or a diagonal of 0, as distances do. */
function areMeasurements(lists: Lists, { items }: Rows, width: number): boolean {
  const rows = [0, 1, 2].map((row) =>
    Array.from(items.subarray(row * width, (row + 1) * width), (member) => memberNumber(lists, member)),
  );
  const isOdd = (row: number[]): boolean => !row.every(Number.isInteger) || new Set(row).size < row.length;
  const hasZeroDiagonal = lists.sets.count === width && rows.every((row, i) => row[i] === 0);
  return !rows.flat().some(Number.isNaN) && (rows.some(isOdd) || hasZeroDiagonal);
}

/** Refuses what is surely a matrix, and returns notes on the rest. `isAsked` says that a problem was named. */
export function checkLookAlikes(lists: Lists, rows: Rows, isAsked: boolean): Note[] {
  const { count } = lists.sets;
  const width = commonWidth(rows);
  if ((width > 2 || (width === 2 && count > 1)) && cellValues(lists)) {
    throw new InputError(phrase`found a matrix of zeros and ones, expected ${MATRIX_FLAGS}`, {
      line: lists.sets.lineOf(0),
    });
  }
  if (width > 2 && count > 1 && areMeasurements(lists, rows, width)) {
    return [
      guess(
        'numbers-as-ids',
        phrase`The numbers in each list are read as ids. If they are distances, write them as CSV and add ${option('within')}.`,
      ),
    ];
  }
  if (isAsked || count < 2 || lists.sets.firstWith('weight') >= 0) return [];
  if (width === 2 && lists.sets.ids.names().kind !== 'text')
    return [
      guess('pairs-as-sets', phrase`Each pair is read as a set. If they are a graph's edges, add ${GRAPH_FLAGS}.`),
    ];
  if (!areNeighbours(lists, rows)) return [];
  return [
    guess(
      'lists-as-sets',
      phrase`Each list is read as a set. If they are the neighbours of a graph's vertices, add ${GRAPH_FLAGS}.`,
    ),
  ];
}
