import { type InputError, SncCoverError } from '../../base/errors.ts';
import { mismatch, quote } from '../faults.ts';
import type { Sample } from '../numeric/sample.ts';
import type { ReadOptions } from '../options.ts';
import {
  COUNTER_NAMES,
  ELEMENT_NAMES,
  END_NAMES,
  findColumn,
  findWeightColumn,
  ID_NAMES,
  NOTE_NAMES,
  namedColumn,
  SET_NAMES,
} from './columns.ts';
import type { Cells, Opening } from './rows.ts';
import { isWeightCell } from './weight-cells.ts';

/** Which column holds what, by position; -1 for none. */
export type Columns =
  | { readonly kind: 'memberships'; readonly set: number; readonly element: number; readonly weight: number }
  | { readonly kind: 'edges'; readonly source: number; readonly target: number }
  /** A row for each set, or for each element. The other columns hold 0 or 1. */
  | {
      readonly kind: 'matrix';
      readonly rowsAre: 'sets' | 'elements';
      readonly id: number;
      readonly weight: number;
      readonly note: number;
    };

export const isOne = (cell: string): boolean => cell === '1' || /^(1[.,]0*|x|y|yes|true)$/i.test(cell);
export const isZero = (cell: string): boolean => cell === '0' || /^(0[.,]0*|n|no|false|)$/i.test(cell);

/** What `--weight-column` is given where there is none. */
const NO_COLUMN = 'none';

const columnFor = (cells: Cells, named: string | undefined, names: readonly string[]): number =>
  named === undefined ? findColumn(cells, names) : namedColumn(cells, named);

function weightColumn(opening: Opening, taken: readonly number[], options: ReadOptions): number {
  if (options.weightColumn === undefined) return findWeightColumn(opening, taken);
  const column = namedColumn(opening.cells, options.weightColumn);
  if (column >= 0 || options.weights !== undefined || options.weightColumn === NO_COLUMN) return column;
  throw mismatch(quote(opening.cells.join(', ')), `the column ${quote(options.weightColumn)}`, opening.line);
}

/** The cells of the first rows that would be a matrix's zeros and ones. */
const matrixCells = (opening: Opening, taken: readonly number[]): string[] =>
  opening.preview().flatMap((row) => row.filter((_, i) => opening.cells[i] && !taken.includes(i)));

const otherColumns = ({ cells }: Opening, taken: readonly number[]): number[] =>
  [...cells.keys()].filter((column) => cells[column] && !taken.includes(column));

/** A title may hold the words of a header, but it is not as wide as the rows below. */
const isAsWideAsItsRows = (opening: Opening): boolean => opening.preview()[0]?.length === opening.cells.length;

function holdsNumbers(opening: Opening, column: number): boolean {
  const cells = opening.preview().flatMap((row) => row[column] || []);
  return cells.length > 0 && cells.every(isWeightCell);
}

/** To ignore what may be the weights would give a wrong answer in silence. */
function refuseStrayNumbers(opening: Opening, taken: readonly number[]): void {
  const isCounter = (column: number): boolean => findColumn([opening.cells[column]], COUNTER_NAMES) === 0;
  const stray = otherColumns(opening, taken).find((column) => !isCounter(column) && holdsNumbers(opening, column));
  if (stray === undefined) return;
  const header = quote(opening.cells[stray]);
  const remedy = `--weight-column ${header} if they are the weights, or --weight-column ${NO_COLUMN}`;
  throw mismatch(`numbers under ${header}`, remedy, opening.line);
}

function refuseLists(opening: Opening, element: number): void {
  const header = opening.cells[element];
  const list = opening.preview().find((row) => /[,;| ]/.test(row[element] ?? ''));
  if (!list || !/s$/i.test(header)) return;
  const remedy = `one element a row; if that is one, say --element-column ${quote(header)}`;
  throw mismatch(`${quote(list[element])} under ${quote(header)}`, remedy, opening.line);
}

function asMemberships(opening: Opening, options: ReadOptions): Columns | undefined {
  const { cells } = opening;
  const element = columnFor(cells, options.elementColumn, ELEMENT_NAMES);
  const others = cells.map((cell, i) => (i === element ? '' : cell));
  const set = columnFor(others, options.setColumn, [...SET_NAMES, ...ID_NAMES]);
  if (set < 0 || element < 0) return undefined;
  const weight = weightColumn(opening, [set, element], options);
  if (options.elementColumn === undefined) {
    // A matrix may have an element that is called "item".
    const hasMoreColumns = otherColumns(opening, [set, element, weight]).length > 0;
    if (hasMoreColumns && matrixCells(opening, [set, weight]).every((cell) => /^[01]$/.test(cell))) return undefined;
    refuseLists(opening, element);
  }
  if (weight < 0 && (options.weightColumn ?? options.weights) === undefined)
    refuseStrayNumbers(opening, [set, element]);
  return { kind: 'memberships', set, element, weight };
}

/** Beside a column of sets and any of weights, a single other column can only hold the elements. */
function asSetsAndOneMore(opening: Opening, options: ReadOptions): Columns | undefined {
  const set = columnFor(opening.cells, options.setColumn, SET_NAMES);
  if (set < 0 || options.elementColumn !== undefined || !isAsWideAsItsRows(opening)) return undefined;
  const weight = weightColumn(opening, [set], options);
  const [element, ...more] = otherColumns(opening, [set, weight]);
  // Sets with only numbers beside them are more likely a table of weights.
  if (element === undefined || more.length > 0 || (weight < 0 && holdsNumbers(opening, element))) return undefined;
  refuseLists(opening, element);
  return { kind: 'memberships', set, element, weight };
}

function asEdges({ cells }: Opening, options: ReadOptions): Columns | undefined {
  const isNamed = options.sourceColumn !== undefined || options.targetColumn !== undefined;
  if (!isNamed && (options.setColumn !== undefined || findColumn(cells, SET_NAMES.slice(0, 1)) >= 0)) return undefined;
  for (const [from, to] of END_NAMES) {
    const source = columnFor(cells, options.sourceColumn, [from]);
    const target = columnFor(cells, options.targetColumn, [to]);
    if (source < 0 || target < 0 || source === target) continue;
    if ((options.weightColumn ?? NO_COLUMN) === NO_COLUMN || options.weights !== undefined)
      return { kind: 'edges', source, target };
    throw new SncCoverError(
      'BAD_OPTION',
      "--weight-column would weigh edges: give the vertices' weights with --weights",
    );
  }
  return undefined;
}

/** A matrix's column of remarks, unless that is an element's name. */
function noteColumn(opening: Opening): number {
  const note = findColumn(opening.cells, NOTE_NAMES);
  return note >= 0 && opening.preview().some((row) => /^[01]$/.test(row[note])) ? -1 : note;
}

function asMatrix(opening: Opening, options: ReadOptions): Columns | undefined {
  const { cells } = opening;
  const set = columnFor(cells, options.setColumn, [...SET_NAMES, ...ID_NAMES]);
  const isTransposed = set < 0 && options.setColumn === undefined;
  if (!isTransposed && options.elementColumn !== undefined) return undefined;
  const id = isTransposed ? columnFor(cells, options.elementColumn, ELEMENT_NAMES) : set;
  if (id < 0) return undefined;
  const weight = isTransposed ? -1 : weightColumn(opening, [id], options);
  const note = noteColumn(opening);
  const marks = matrixCells(opening, [id, weight, note]);
  const sound = marks.filter((cell) => isOne(cell) || isZero(cell));
  // Letters alone, as in "set,thing" over "A,x", are more likely ids under a header that we do not know.
  const hasOneColumn = cells.filter(Boolean).length === (weight < 0 ? 2 : 3);
  if (2 * sound.length <= marks.length || (hasOneColumn && marks.some((cell) => !/^[01]$/.test(cell))))
    return undefined;
  return { kind: 'matrix', rowsAre: isTransposed ? 'elements' : 'sets', id, weight, note };
}

function noHeader(found: string, line: number, options: ReadOptions): InputError {
  const named = [options.setColumn, options.elementColumn, options.sourceColumn, options.targetColumn].filter(Boolean);
  const expected =
    named.length > 0
      ? `a header with the columns ${named.map((name) => quote(String(name))).join(' and ')}`
      : 'a header such as "set,element,weight" or "source,target": name other columns with --set-column and ' +
        '--element-column, or a format that is no table with --format';
  return mismatch(quote(found), expected, line);
}

/** The table's header, below any title. */
export function findHeader(openings: Iterable<Opening>, sample: Sample, options: ReadOptions): [Opening, Columns] {
  const wantsEdges = options.sourceColumn !== undefined || options.targetColumn !== undefined;
  const passes = wantsEdges ? [[asEdges]] : [[asMemberships, asEdges, asMatrix], [asSetsAndOneMore]];
  for (const kinds of passes) {
    for (const opening of openings) {
      for (const asKind of opening.delimiter !== ' ' || isAsWideAsItsRows(opening) ? kinds : []) {
        const columns = asKind(opening, options);
        if (columns) return [opening, columns];
      }
    }
  }
  for (const opening of openings) {
    const { delimiter, cells, line } = opening;
    const isHeader = delimiter !== ' ' && cells.filter(Boolean).length > 1 && isAsWideAsItsRows(opening);
    if (isHeader) throw noHeader(cells.join(delimiter), line, options);
  }
  throw noHeader(sample.words.join(' '), sample.line, options);
}
